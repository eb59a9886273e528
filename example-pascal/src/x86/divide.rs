//! The sequences that the rules for division expand to. Division by a constant follows Granlund and
//! Montgomery, "Division by Invariant Integers using Multiplication" (1994).

use super::emitter::Emitter;
use super::machine::{Flags, Form, Inst, Operand, RAX, RDX, Reg};
use crate::ir::{Fault, Line};

const ADD: (&str, Form) = ("addq", Form::Sum);
const SUB: (&str, Form) = ("subq", Form::Ordered);
const XOR: (&str, Form) = ("xorq", Form::Commutative);

/// `m` and `s` such that `n / divisor` is `n * m >> 64 + s` for any `n` below 2⁶³. The top bit of `m` is set.
fn reciprocal(divisor: i64) -> (i64, i64) {
    let shift = (divisor - 1).ilog2();
    (((1u128 << (64 + shift)) / divisor as u128 + 1) as i64, shift.into())
}

impl Emitter {
    /// -1 if the value is negative, else 0.
    fn sign(&mut self, value: Reg) -> Reg {
        self.shift("sarq", value, 63)
    }

    fn high_product(&mut self, name: &'static str, value: Reg, factor: i64) -> Reg {
        self.emit(Inst::Move { to: Operand::Reg(RAX), from: Operand::Imm(factor) });
        self.emit(Inst::Fixed {
            name,
            operand: Some(value),
            uses: RAX.bit(),
            defines: RAX.bit() | RDX.bit(),
        });
        self.integer(Operand::Reg(RDX))
    }

    pub fn divide_by_power(&mut self, value: Reg, divisor: i64) -> Reg {
        let bits = i64::from(divisor.ilog2());
        let sign = if bits == 1 { value } else { self.sign(value) };
        let bias = self.shift("shrq", sign, 64 - bits);
        let biased = self.binary(ADD, bias, Operand::Reg(value));
        self.shift("sarq", biased, bits)
    }

    pub fn divide_natural_by(&mut self, value: Reg, divisor: i64) -> Reg {
        let (factor, shift) = reciprocal(divisor);
        let high = self.high_product("mulq", value, factor);
        self.shift("shrq", high, shift)
    }

    pub fn divide_by(&mut self, value: Reg, divisor: i64) -> Reg {
        let (factor, shift) = reciprocal(divisor);
        let high = self.high_product("imulq", value, factor);
        let high = self.binary(ADD, high, Operand::Reg(value));
        let (floor, sign) = (self.shift("sarq", high, shift), self.sign(value));
        self.binary(SUB, floor, Operand::Reg(sign))
    }

    /// Rounds down, as `mod` needs: for a negative `n`, that is `!(!n / divisor)`.
    pub fn floor_divide_by(&mut self, value: Reg, divisor: i64) -> Reg {
        let sign = Operand::Reg(self.sign(value));
        let natural = self.binary(XOR, value, sign);
        let quotient = self.divide_natural_by(natural, divisor);
        self.binary(XOR, quotient, sign)
    }

    pub fn remainder(&mut self, value: Reg, quotient: Reg, divisor: i64) -> Reg {
        let divisor = self.constant(divisor);
        let whole = self.binary(("imulq", Form::Product), quotient, divisor);
        self.binary(SUB, value, Operand::Reg(whole))
    }

    /// The quotient and the remainder.
    pub fn divide(&mut self, value: Reg, divisor: Reg) -> (Reg, Reg) {
        let both = RAX.bit() | RDX.bit();
        self.emit(Inst::copy(RAX, value));
        self.emit(Inst::Fixed { name: "cqto", operand: None, uses: RAX.bit(), defines: RDX.bit() });
        self.emit(Inst::Fixed { name: "idivq", operand: Some(divisor), uses: both, defines: both });
        (self.integer(Operand::Reg(RAX)), self.integer(Operand::Reg(RDX)))
    }

    pub fn modulo(&mut self, value: Reg, divisor: Reg) -> Reg {
        let (_, remainder) = self.divide(value, divisor);
        let sign = self.sign(remainder);
        let correction = self.binary(("andq", Form::Commutative), sign, Operand::Reg(divisor));
        self.binary(ADD, correction, Operand::Reg(remainder))
    }

    /// Only the least integer, divided by -1, overflows.
    pub fn check_quotient(&mut self, value: Reg, divisor: Reg, blame: (Fault, Line)) {
        let least = self.constant(i64::MIN);
        let [a, b] = [(XOR, value, least), (ADD, divisor, Operand::Imm(1))]
            .map(|(name, left, right)| self.binary(name, left, right));
        self.binary(("orq", Form::Commutative), a, Operand::Reg(b));
        self.fail_if(Flags::Equal, blame);
    }
}
