//! What the actions of `rules.brg` write instructions with. Each result gets a fresh virtual register.

use super::machine::{Address, Anchor, Code, Flags, Form, Inst, Operand, PHYSICAL, RCX, Reg, Role};
use crate::ir::{Access, Class, Cond, Fault, Line, Temp, Width};
use rustc_hash::FxHashMap;
use support::Idx;

pub struct Emitter {
    pub code: Code,
    /// Those of the current block.
    pub instructions: Vec<Inst>,
    /// The first register that stands for no temporary.
    first_fresh: Reg,
    real_numbers: FxHashMap<i64, u32>,
}

/// A comparison that has yet to be made.
pub struct Test {
    instruction: Inst,
    flags: Flags,
}

pub fn is_immediate(value: i64) -> bool {
    i32::try_from(value).is_ok()
}

pub fn is_displacement(value: i64) -> bool {
    Access::displacement(value).is_some()
}

pub fn is_scale(value: i64) -> bool {
    matches!(value, 2 | 4 | 8)
}

pub fn is_power_of_two(value: i64) -> bool {
    value > 1 && value.count_ones() == 1
}

pub fn flags(cond: Cond) -> Flags {
    match cond {
        Cond::Less => Flags::Less,
        Cond::LessOrEqual => Flags::LessOrEqual,
        Cond::Greater => Flags::Greater,
        Cond::GreaterOrEqual => Flags::GreaterOrEqual,
        _ => real_flags(cond),
    }
}

/// Reals set the flags as unsigned integers do.
pub fn real_flags(cond: Cond) -> Flags {
    match cond {
        Cond::Equal => Flags::Equal,
        Cond::NotEqual => Flags::NotEqual,
        Cond::Less | Cond::Below => Flags::Below,
        Cond::LessOrEqual | Cond::BelowOrEqual => Flags::BelowOrEqual,
        Cond::Greater | Cond::Above => Flags::Above,
        Cond::GreaterOrEqual | Cond::AboveOrEqual => Flags::AboveOrEqual,
    }
}

/// An instruction on 1, 2 or 4 bytes of memory. An immediate is cut to that size.
fn narrow(names: [&'static str; 3], width: Width, address: Address, source: Operand) -> Inst {
    let spare = 64 - 8 * width.bytes();
    let source = if let Operand::Imm(value) = source {
        Operand::Imm(value << spare >> spare)
    } else {
        source
    };
    Inst::Effect {
        name: names[width.bytes().ilog2() as usize],
        size: width.bytes() as u8,
        source,
        target: Operand::Mem(address),
    }
}

impl Test {
    pub fn new(name: &'static str, left: Operand, right: Operand, flags: Flags) -> Test {
        Test { instruction: Inst::Effect { name, size: 8, source: right, target: left }, flags }
    }

    pub fn fits(width: Width, value: i64) -> bool {
        (width.range().0..=width.range().1).contains(&value)
    }

    pub fn narrow(width: Width, address: Address, value: i64, flags: Flags) -> Test {
        Test {
            instruction: narrow(["cmpb", "cmpw", "cmpl"], width, address, Operand::Imm(value)),
            flags,
        }
    }
}

impl Emitter {
    pub fn new(code: Code) -> Emitter {
        Emitter {
            first_fresh: code.classes.next_id(),
            code,
            instructions: Vec::new(),
            real_numbers: FxHashMap::default(),
        }
    }

    pub fn emit(&mut self, instruction: Inst) {
        self.instructions.push(instruction);
    }

    pub fn temp(&self, temp: Temp) -> Reg {
        Reg::new(PHYSICAL + temp.index())
    }

    fn define(&mut self, class: Class, instruction: impl FnOnce(Reg) -> Inst) -> Reg {
        let to = self.code.classes.push(class);
        self.emit(instruction(to));
        to
    }

    /// If the last instruction made the value, it is told to put it in the temporary instead.
    pub fn assign(&mut self, temp: Temp, from: Operand) {
        let to = self.temp(temp);
        let last = self
            .instructions
            .iter_mut()
            .rfind(|instruction| !matches!(instruction, Inst::FailIf { .. }));
        if let (Operand::Reg(fresh), Some(last)) =
            (from, last.filter(|_| matches!(from, Operand::Reg(reg) if reg >= self.first_fresh)))
        {
            let (mut changed, mut is_read_late, mut defines_it) = (*last, false, false);
            changed.registers(|reg, role| match role {
                Role::Define => defines_it = std::mem::replace(reg, to) == fresh,
                role => is_read_late |= role == Role::LateUse && *reg == to,
            });
            if defines_it && !is_read_late {
                *last = changed;
                return;
            }
        }
        self.emit(Inst::Move { to: Operand::Reg(to), from });
    }

    pub fn integer(&mut self, from: Operand) -> Reg {
        self.define(Class::Integer, |to| Inst::Move { to: Operand::Reg(to), from })
    }

    /// An immediate if it can be one, else a register.
    pub fn constant(&mut self, value: i64) -> Operand {
        if is_immediate(value) {
            Operand::Imm(value)
        } else {
            Operand::Reg(self.integer(Operand::Imm(value)))
        }
    }

    pub fn address(&mut self, address: Address) -> Reg {
        self.define(Class::Integer, |to| Inst::Unary {
            name: "leaq",
            size: 8,
            to,
            from: Operand::Mem(address),
        })
    }

    pub fn load_narrow(&mut self, width: Width, address: Address) -> Reg {
        let (name, size) = match width {
            Width::U8 => ("movzbl", 4),
            Width::I8 => ("movsbq", 8),
            Width::U16 => ("movzwl", 4),
            Width::I16 => ("movswq", 8),
            Width::U32 => ("movl", 4),
            _ => ("movslq", 8),
        };
        self.define(Class::Integer, |to| Inst::Unary {
            name,
            size,
            to,
            from: Operand::Mem(address),
        })
    }

    pub fn store(&mut self, address: Address, from: Operand) {
        self.emit(Inst::Move { to: Operand::Mem(address), from });
    }

    pub fn store_narrow(&mut self, width: Width, address: Address, source: Operand) {
        self.emit(narrow(["movb", "movw", "movl"], width, address, source));
    }

    pub fn update(&mut self, name: &'static str, address: Address, source: Operand) {
        self.emit(Inst::Effect { name, size: 8, source, target: Operand::Mem(address) });
    }

    pub fn binary(&mut self, (name, form): (&'static str, Form), left: Reg, right: Operand) -> Reg {
        self.define(self.code.classes[left], |to| Inst::Binary { name, form, to, left, right })
    }

    pub fn shift(&mut self, name: &'static str, value: Reg, count: i64) -> Reg {
        self.binary((name, Form::Shift), value, Operand::Imm(count))
    }

    pub fn shift_by(&mut self, name: &'static str, value: Reg, count: Reg) -> Reg {
        self.emit(Inst::copy(RCX, count));
        self.binary((name, Form::Shift), value, Operand::Reg(RCX))
    }

    pub fn abs(&mut self, value: Reg) -> Reg {
        let zero = self.integer(Operand::Imm(0));
        let negated = self.binary(("subq", Form::Ordered), zero, Operand::Reg(value));
        self.binary(("cmov", Form::Conditional(Flags::Less)), negated, Operand::Reg(value))
    }

    /// Makes the comparison, and says which flags mean that it holds.
    pub fn test(&mut self, test: Test) -> Flags {
        self.emit(test.instruction);
        test.flags
    }

    pub fn truth(&mut self, test: Test) -> Reg {
        let flags = self.test(test);
        self.define(Class::Integer, |to| Inst::Set { flags, to })
    }

    pub fn select(&mut self, test: Test, yes: Reg, no: Reg) -> Reg {
        let flags = self.test(test);
        self.binary(("cmov", Form::Conditional(flags)), no, Operand::Reg(yes))
    }

    pub fn fail_if(&mut self, flags: Flags, (fault, line): (Fault, Line)) {
        self.emit(Inst::FailIf { flags, fault, line });
    }

    /// One unsigned comparison tests both bounds.
    pub fn check_range(&mut self, value: Reg, low: i64, high: i64, blame: (Fault, Line)) {
        let (shift, span) =
            (self.constant(low.wrapping_neg()), self.constant(high.wrapping_sub(low)));
        let position =
            if low == 0 { value } else { self.binary(("addq", Form::Sum), value, shift) };
        let outside = self.test(Test::new("cmpq", Operand::Reg(position), span, Flags::Above));
        self.fail_if(outside, blame);
    }

    /// Where a real with these bits is kept.
    pub fn real(&mut self, bits: i64) -> Address {
        Address::at(Anchor::Real(*self.real_numbers.entry(bits).or_insert_with(|| {
            self.code.reals.push(bits as u64);
            self.code.reals.len() as u32 - 1
        })))
    }

    pub fn load_real(&mut self, address: Address) -> Reg {
        self.define(Class::Real, |to| Inst::Move {
            to: Operand::Reg(to),
            from: Operand::Mem(address),
        })
    }

    pub fn real_constant(&mut self, bits: i64) -> Reg {
        let from = if bits == 0 { Operand::Imm(0) } else { Operand::Mem(self.real(bits)) };
        self.define(Class::Real, |to| Inst::Move { to: Operand::Reg(to), from })
    }

    pub fn bitwise(&mut self, name: &'static str, value: Reg, bits: i64) -> Reg {
        let mask = self.real_constant(bits);
        self.binary((name, Form::Packed), value, Operand::Reg(mask))
    }

    /// The conversion keeps half of its target, so that is cleared first, or it would wait for the old value.
    pub fn convert_to_real(&mut self, value: Reg) -> Reg {
        let cleared = self.real_constant(0);
        self.binary(("cvtsi2sdq", Form::Ordered), cleared, Operand::Reg(value))
    }

    pub fn truncate(&mut self, from: Operand) -> Reg {
        self.define(Class::Integer, |to| Inst::Unary { name: "cvttsd2siq", size: 8, to, from })
    }

    /// The standard's `trunc(x ± 0.5)`, of the exact sum. A sum of doubles is itself rounded, and a whole
    /// half would carry some values too far; the double just below a half carries exactly the right ones.
    pub fn round(&mut self, value: Reg) -> Reg {
        let sign = self.bitwise("andps", value, i64::MIN);
        let half = self.bitwise("orps", sign, 0.5f64.next_down().to_bits() as i64);
        let sum = self.binary(("addsd", Form::Commutative), half, Operand::Reg(value));
        self.truncate(Operand::Reg(sum))
    }
}
