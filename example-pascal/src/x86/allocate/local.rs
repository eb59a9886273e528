//! The simple allocator of `-O0` (Dragon Book, 2nd edition, 8.6): `getReg`, with register and address
//! descriptors and next-use information, one block at a time.

use crate::ir::{Class, SlotId};
use crate::x86::machine::{
    CALLEE_SAVED, Code, Inst, Operand, PHYSICAL, Reg, RegSet, Role, members,
};
use support::{Idx, IndexVec};

/// The registers that no instruction and no argument insists on: `r10`, `r11`, the saved ones, and
/// `xmm8` to `xmm15`.
const INTEGERS: RegSet = 0x0c00 | CALLEE_SAVED;
const REALS: RegSet = 0xff00_0000;

/// When a value is next wanted. A later one is the better to evict.
#[derive(Clone, Copy, PartialEq, PartialOrd, Ord, Eq)]
enum NextUse {
    At(u32),
    /// Perhaps in another block.
    Later,
    Never,
}

/// The address descriptor of a virtual register.
#[derive(Clone, Copy)]
struct Name {
    register: Option<Reg>,
    slot: Option<SlotId>,
    /// Its slot is out of date.
    is_dirty: bool,
    next_use: NextUse,
}

struct Allocator<'a> {
    classes: &'a IndexVec<Reg, Class>,
    slots: &'a mut IndexVec<SlotId, i64>,
    names: IndexVec<Reg, Name>,
    /// The register descriptors: the names whose value each register holds.
    holds: [Vec<Reg>; PHYSICAL],
    out: Vec<Inst>,
}

pub fn allocate(code: &mut Code) {
    let at_exit = liveness_at_exit(code);
    let names =
        at_exit.map(|&next_use| Name { register: None, slot: None, is_dirty: false, next_use });
    let mut allocator = Allocator {
        classes: &code.classes,
        slots: &mut code.slots,
        names,
        holds: Default::default(),
        out: Vec::new(),
    };
    let mut upcoming = at_exit.clone();
    for &id in &code.order {
        let mut instructions = std::mem::take(&mut code.blocks[id].instructions);
        let mut next_uses = next_uses(&mut instructions, &mut upcoming, &at_exit);
        instructions
            .into_iter()
            .for_each(|instruction| allocator.instruction(instruction, &mut next_uses));
        allocator.vacate(INTEGERS | REALS);
        code.blocks[id].instructions = std::mem::take(&mut allocator.out);
    }
}

/// A name that some block reads before writing is taken to be live at the end of every block.
fn liveness_at_exit(code: &mut Code) -> IndexVec<Reg, NextUse> {
    let (mut at_exit, mut defined_in) =
        (code.classes.map(|_| NextUse::Never), code.classes.map(|_| None));
    for &id in &code.order {
        for instruction in &mut code.blocks[id].instructions {
            instruction.registers(|&mut reg, role| match role {
                Role::Define => defined_in[reg] = Some(id),
                _ if defined_in[reg] != Some(id) => at_exit[reg] = NextUse::Later,
                _ => {}
            });
        }
    }
    at_exit
}

/// Algorithm 8.7. For each mention of a name, its next use after that instruction; the first mention last.
fn next_uses(
    instructions: &mut [Inst],
    upcoming: &mut IndexVec<Reg, NextUse>,
    at_exit: &IndexVec<Reg, NextUse>,
) -> Vec<NextUse> {
    let (mut all, mut mentions) = (Vec::new(), Vec::new());
    for (at, instruction) in instructions.iter_mut().enumerate().rev() {
        let first = mentions.len();
        instruction.registers(|&mut reg, role| {
            mentions.extend((!reg.is_physical()).then_some((reg, role)))
        });
        for &(reg, role) in mentions[first..].iter().rev() {
            all.push(upcoming[reg]);
            if role == Role::Define {
                upcoming[reg] = NextUse::Never;
            }
        }
        mentions[first..]
            .iter()
            .filter(|(_, role)| *role != Role::Define)
            .for_each(|&(reg, _)| upcoming[reg] = NextUse::At(at as u32));
    }
    mentions.into_iter().for_each(|(reg, _)| upcoming[reg] = at_exit[reg]);
    all
}

impl Allocator<'_> {
    fn slot(&mut self, name: Reg) -> SlotId {
        *self.names[name].slot.get_or_insert_with(|| self.slots.push(8))
    }

    /// Empties registers, storing each value that is still wanted and is nowhere else.
    fn vacate(&mut self, registers: RegSet) {
        for register in members(registers) {
            while let Some(name) = self.holds[register.index()].pop() {
                if self.names[name].is_dirty && self.names[name].next_use != NextUse::Never {
                    let slot = self.slot(name);
                    self.out.push(Inst::store(slot, register));
                }
                (self.names[name].register, self.names[name].is_dirty) = (None, false);
            }
        }
    }

    fn forget(&mut self, name: Reg) {
        if let Some(register) = self.names[name].register.take() {
            self.holds[register.index()].retain(|&other| other != name);
        }
    }

    fn bind(&mut self, name: Reg, register: Reg, is_dirty: bool) {
        self.holds[register.index()].push(name);
        (self.names[name].register, self.names[name].is_dirty) = (Some(register), is_dirty);
    }

    /// `getReg`: an empty register, by preference one of those `favoured`; else the one that takes the
    /// fewest stores to empty, and of those the one whose values are wanted last.
    fn get_reg(&mut self, name: Reg, barred: RegSet, favoured: RegSet) -> Reg {
        let candidates = if self.classes[name] == Class::Real { REALS } else { INTEGERS } & !barred;
        let cost = |register: &Reg| {
            let held = || self.holds[register.index()].iter().map(|&name| self.names[name]);
            let soonest = held().map(|name| name.next_use).min().unwrap_or(NextUse::Never);
            let stores = held().filter(|name| name.is_dirty).count();
            (
                stores,
                std::cmp::Reverse(soonest),
                register.bit() & favoured == 0,
                register.bit() & CALLEE_SAVED,
            )
        };
        let register =
            members(candidates).min_by_key(cost).expect("no instruction names all the registers");
        self.vacate(register.bit());
        register
    }

    fn instruction(&mut self, mut instruction: Inst, next_uses: &mut Vec<NextUse>) {
        let copied = if let Inst::Move { from: Operand::Reg(from), .. } = instruction {
            Some(from)
        } else {
            None
        };
        let (mut used, mut read, mut read_late) = (Vec::new(), 0, 0);
        instruction.registers(|reg, role| {
            if reg.is_physical() {
                return;
            }
            let name = *reg;
            self.names[name].next_use = next_uses.pop().unwrap_or(NextUse::Never);
            if role == Role::Define {
                self.forget_dead(&mut used);
                self.forget(name);
                // A copy needs no instruction: the register simply holds both names.
                let shared = members(read)
                    .next()
                    .filter(|register| copied.is_some() && self.holds[register.index()].len() < 4);
                *reg = shared.unwrap_or_else(|| self.get_reg(name, read_late, read));
                self.bind(name, *reg, true);
                used.push(name);
                return;
            }
            *reg = self.names[name].register.unwrap_or_else(|| {
                let (register, slot) = (self.get_reg(name, read, 0), self.slot(name));
                self.out.push(Inst::load(register, slot));
                self.bind(name, register, false);
                register
            });
            used.push(name);
            read |= reg.bit();
            read_late |= if role == Role::LateUse { reg.bit() } else { 0 };
        });
        self.forget_dead(&mut used);
        if let Inst::Call { .. } = instruction {
            self.vacate((INTEGERS | REALS) & !CALLEE_SAVED);
        }
        self.out.push(instruction);
    }

    fn forget_dead(&mut self, names: &mut Vec<Reg>) {
        for name in names.drain(..) {
            if self.names[name].next_use == NextUse::Never {
                self.forget(name);
            }
        }
    }
}
