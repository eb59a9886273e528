//! Machine instructions, first over any number of virtual registers and then over the real ones.

use crate::ir::{BlockId, Class, Fault, FunctionId, GlobalId, Line, Routine, SlotId};
use support::{Idx, IndexVec, index_type};

index_type!(
    /// The machine's own come first: 16 general registers in the order of their encoding, then 16 for reals.
    pub struct Reg
);

pub const RAX: Reg = Reg(0);
pub const RCX: Reg = Reg(1);
pub const RDX: Reg = Reg(2);
pub const XMM0: Reg = Reg(16);
pub const PHYSICAL: usize = 32;

impl Reg {
    pub const fn general(number: u32) -> Reg {
        Reg(number)
    }

    pub fn is_physical(self) -> bool {
        self.index() < PHYSICAL
    }

    pub const fn bit(self) -> RegSet {
        1 << self.0
    }
}

/// A set of physical registers, one bit each.
pub type RegSet = u32;

/// All general registers but `rsp`.
pub const GENERAL: RegSet = 0xffef;
pub const REALS: RegSet = 0xffff_0000;
/// `rbx`, `rbp` and `r12` to `r15`.
pub const CALLEE_SAVED: RegSet = 0xf028;

pub fn members(mut set: RegSet) -> impl Iterator<Item = Reg> {
    std::iter::from_fn(move || {
        let first = (set != 0).then(|| Reg(set.trailing_zeros()))?;
        set &= set - 1;
        Some(first)
    })
}

/// What an address is relative to, besides its registers.
#[derive(Clone, Copy, PartialEq)]
pub enum Anchor {
    None,
    Global(GlobalId),
    Function(FunctionId),
    /// An entry of [`Code::reals`].
    Real(u32),
    /// The jump table that ends this block.
    Table(BlockId),
    Slot(SlotId),
    /// The arguments on the stack that this function was given, and those that it gives.
    Incoming,
    Outgoing,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Address {
    pub anchor: Anchor,
    pub base: Option<Reg>,
    pub index: Option<Reg>,
    pub scale: u8,
    pub offset: i32,
}

/// `register * scale + offset`.
#[derive(Clone, Copy)]
pub struct Scaled(pub Reg, pub i64, pub i64);

impl Address {
    pub fn at(anchor: Anchor) -> Address {
        Address { anchor, base: None, index: None, scale: 1, offset: 0 }
    }

    pub fn based(self, base: Reg) -> Address {
        Address { base: Some(base), ..self }
    }

    pub fn indexed(self, Scaled(index, scale, offset): Scaled) -> Address {
        Address { index: Some(index), scale: scale as u8, ..self.plus(offset) }
    }

    pub fn plus(self, offset: i64) -> Address {
        Address { offset: self.offset + offset as i32, ..self }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Operand {
    Reg(Reg),
    Imm(i64),
    /// The address of a global or a function, as an immediate.
    Symbol(Anchor),
    Mem(Address),
}

/// A condition on the flags. Each is next to its negation.
#[derive(Clone, Copy, PartialEq)]
pub enum Flags {
    Equal,
    NotEqual,
    Less,
    GreaterOrEqual,
    LessOrEqual,
    Greater,
    Below,
    AboveOrEqual,
    BelowOrEqual,
    Above,
    Overflow,
    NoOverflow,
}

impl Flags {
    pub fn negated(self) -> Flags {
        use Flags::*;
        [
            NotEqual,
            Equal,
            GreaterOrEqual,
            Less,
            Greater,
            LessOrEqual,
            AboveOrEqual,
            Below,
            Above,
            BelowOrEqual,
            NoOverflow,
            Overflow,
        ][self as usize]
    }

    pub fn suffix(self) -> &'static str {
        ["e", "ne", "l", "ge", "le", "g", "b", "ae", "be", "a", "o", "no"][self as usize]
    }
}

/// What may be done with the operands of a [`Inst::Binary`].
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Ordered,
    Commutative,
    /// Commutative, and nothing reads its flags, so `lea` serves too.
    Sum,
    /// Commutative, with a form of three operands for an immediate.
    Product,
    /// Ordered, and its count is named as a byte.
    Shift,
    /// Commutative, and would need 16 aligned bytes in memory.
    Packed,
    /// `right` if the condition holds, else `left`.
    Conditional(Flags),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    Function(FunctionId),
    Library(Routine),
    Named(&'static str),
    Register(Reg),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Inst {
    /// Of a whole register or eight bytes; never from memory to memory.
    Move {
        to: Operand,
        from: Operand,
    },
    /// `name from, to`, which writes `to` without reading it. `size` is that by which `to` is named.
    Unary {
        name: &'static str,
        size: u8,
        to: Reg,
        from: Operand,
    },
    /// `to = left name right`. It becomes two-address code only once registers are known.
    Binary {
        name: &'static str,
        form: Form,
        to: Reg,
        left: Reg,
        right: Operand,
    },
    /// `name source, target`, which writes only memory or flags.
    Effect {
        name: &'static str,
        size: u8,
        source: Operand,
        target: Operand,
    },
    /// One that works on particular registers.
    Fixed {
        name: &'static str,
        operand: Option<Reg>,
        uses: RegSet,
        defines: RegSet,
    },
    /// 1 if the condition holds, else 0.
    Set {
        flags: Flags,
        to: Reg,
    },
    FailIf {
        flags: Flags,
        fault: Fault,
        line: Line,
    },
    Call {
        target: Target,
        uses: RegSet,
        defines: RegSet,
    },
    /// What follows comes from this line.
    Line(Line),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Use,
    /// Read after the result has been written, so it cannot share the result's register.
    LateUse,
    Define,
}

impl Operand {
    #[inline]
    fn registers(&mut self, role: Role, visit: &mut impl FnMut(&mut Reg, Role)) {
        match self {
            Operand::Reg(reg) => visit(reg, role),
            Operand::Mem(Address { base, index, .. }) => {
                base.iter_mut().chain(index).for_each(|reg| {
                    visit(reg, if role == Role::Define { Role::Use } else { role })
                });
            }
            _ => {}
        }
    }
}

impl Inst {
    pub fn copy(to: Reg, from: Reg) -> Inst {
        Inst::Move { to: Operand::Reg(to), from: Operand::Reg(from) }
    }

    pub fn load(to: Reg, slot: SlotId) -> Inst {
        Inst::Move { to: Operand::Reg(to), from: Operand::Mem(Address::at(Anchor::Slot(slot))) }
    }

    pub fn store(slot: SlotId, from: Reg) -> Inst {
        Inst::Move { to: Operand::Mem(Address::at(Anchor::Slot(slot))), from: Operand::Reg(from) }
    }

    /// Visits the registers that it names: those read, then the one written, if any.
    #[inline]
    pub fn registers(&mut self, mut visit: impl FnMut(&mut Reg, Role)) {
        match self {
            Inst::Move { to, from } => {
                from.registers(Role::Use, &mut visit);
                to.registers(Role::Define, &mut visit);
            }
            Inst::Unary { to, from, .. } => {
                from.registers(Role::Use, &mut visit);
                visit(to, Role::Define);
            }
            Inst::Binary { form, to, left, right, .. } => {
                visit(left, Role::Use);
                right.registers(
                    if matches!(form, Form::Ordered | Form::Shift) {
                        Role::LateUse
                    } else {
                        Role::Use
                    },
                    &mut visit,
                );
                visit(to, Role::Define);
            }
            Inst::Effect { source, target, .. } => [source, target]
                .into_iter()
                .for_each(|operand| operand.registers(Role::Use, &mut visit)),
            Inst::Fixed { operand: Some(reg), .. }
            | Inst::Call { target: Target::Register(reg), .. } => visit(reg, Role::Use),
            Inst::Set { to, .. } => visit(to, Role::Define),
            _ => {}
        }
    }

    pub fn slots(&self, mut visit: impl FnMut(SlotId)) {
        let operands = match self {
            Inst::Move { to: a, from: b } | Inst::Effect { source: a, target: b, .. } => [a, b],
            Inst::Unary { from: a, .. } | Inst::Binary { right: a, .. } => [a, a],
            _ => return,
        };
        for operand in operands {
            if let &Operand::Mem(Address { anchor: Anchor::Slot(slot), .. }) = operand {
                visit(slot);
            }
        }
    }

    /// The physical registers that it reads and writes without naming them. A call also destroys all
    /// that the callee need not save.
    pub fn implicit(&self) -> (RegSet, RegSet) {
        match *self {
            Inst::Fixed { uses, defines, .. } | Inst::Call { uses, defines, .. } => (uses, defines),
            _ => (0, 0),
        }
    }
}

#[derive(Clone, Default)]
pub enum Exit {
    Jump(BlockId),
    /// To the first if the condition holds.
    Branch(Flags, [BlockId; 2]),
    /// To the address in `rax`, which is one of these.
    Table(Vec<BlockId>),
    Return,
    Fail(Fault, Line),
    #[default]
    Unreachable,
}

impl Exit {
    pub fn targets(&self) -> &[BlockId] {
        match self {
            Exit::Jump(target) => std::slice::from_ref(target),
            Exit::Branch(_, targets) => targets,
            Exit::Table(targets) => targets,
            _ => &[],
        }
    }

    pub fn targets_mut(&mut self) -> &mut [BlockId] {
        match self {
            Exit::Jump(target) => std::slice::from_mut(target),
            Exit::Branch(_, targets) => targets,
            Exit::Table(targets) => targets,
            _ => &mut [],
        }
    }
}

/// No physical register is live from one block to another.
#[derive(Clone, Default)]
pub struct Block {
    pub instructions: Vec<Inst>,
    pub exit: Exit,
    pub loop_depth: u32,
}

pub struct Code {
    pub blocks: IndexVec<BlockId, Block>,
    /// The blocks that can be reached, in the order that they are meant to have in memory.
    pub order: Vec<BlockId>,
    pub classes: IndexVec<Reg, Class>,
    pub slots: IndexVec<SlotId, i64>,
    pub reals: Vec<u64>,
    pub outgoing_bytes: i64,
}

impl Code {
    pub fn class_of_physical(reg: Reg) -> Class {
        if reg.bit() & REALS == 0 { Class::Integer } else { Class::Real }
    }
}
