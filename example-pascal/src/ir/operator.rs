//! The operators and what they compute. A real is passed as its bits.

use super::Class;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    Abs,
    Trunc,
    Round,
    ToReal,
    RealNegate,
    RealAbs,
    Sqrt,
}

/// Unchecked integer operators wrap. Dividing needs a divisor that an earlier check has allowed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    Add,
    Sub,
    Mul,
    /// Truncates towards zero.
    Div,
    /// Never negative; the divisor is positive.
    Mod,
    /// These four stop the program on overflow.
    CheckedAdd,
    CheckedSub,
    CheckedMul,
    CheckedDiv,
    /// `Div` and `Mod` where neither operand is negative.
    NaturalDiv,
    NaturalMod,
    And,
    Or,
    Xor,
    /// Shifts count modulo 64.
    ShiftLeft,
    ShiftRight,
    ShiftRightSigned,
    RealAdd,
    RealSub,
    RealMul,
    RealDiv,
}

/// Compares two integers or two reals. `Below` and `Above` take integers as unsigned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cond {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Below,
    BelowOrEqual,
    Above,
    AboveOrEqual,
}

fn real(bits: i64) -> f64 {
    f64::from_bits(bits as u64)
}

fn bits(value: f64) -> i64 {
    value.to_bits() as i64
}

impl UnaryOp {
    /// Of the operand, then of the result.
    pub fn classes(self) -> (Class, Class) {
        match self {
            UnaryOp::Abs => (Class::Integer, Class::Integer),
            UnaryOp::Trunc | UnaryOp::Round => (Class::Real, Class::Integer),
            UnaryOp::ToReal => (Class::Integer, Class::Real),
            _ => (Class::Real, Class::Real),
        }
    }

    pub fn apply(self, a: i64) -> i64 {
        match self {
            UnaryOp::Abs => a.wrapping_abs(),
            UnaryOp::Trunc => real(a) as i64,
            UnaryOp::Round => real(a).round() as i64,
            UnaryOp::ToReal => bits(a as f64),
            UnaryOp::RealNegate => bits(-real(a)),
            UnaryOp::RealAbs => bits(real(a).abs()),
            UnaryOp::Sqrt => bits(real(a).sqrt()),
        }
    }
}

impl BinaryOp {
    pub fn class(self) -> Class {
        use BinaryOp::*;
        if matches!(self, RealAdd | RealSub | RealMul | RealDiv) {
            Class::Real
        } else {
            Class::Integer
        }
    }

    pub fn unchecked(self) -> BinaryOp {
        use BinaryOp::*;
        match self {
            CheckedAdd => Add,
            CheckedSub => Sub,
            CheckedMul => Mul,
            CheckedDiv => Div,
            other => other,
        }
    }

    pub fn is_checked(self) -> bool {
        self != self.unchecked()
    }

    pub fn is_commutative(self) -> bool {
        use BinaryOp::*;
        matches!(self.unchecked(), Add | Mul | And | Or | Xor | RealAdd | RealMul)
    }

    pub fn divides(self) -> bool {
        use BinaryOp::*;
        matches!(self.unchecked(), Div | Mod | NaturalDiv | NaturalMod)
    }

    /// `None` where the operation fails.
    pub fn apply(self, a: i64, b: i64) -> Option<i64> {
        use BinaryOp::*;
        Some(match self {
            Add => a.wrapping_add(b),
            Sub => a.wrapping_sub(b),
            Mul => a.wrapping_mul(b),
            CheckedAdd => a.checked_add(b)?,
            CheckedSub => a.checked_sub(b)?,
            CheckedMul => a.checked_mul(b)?,
            Div | CheckedDiv | NaturalDiv => a.checked_div(b)?,
            Mod | NaturalMod => a.checked_rem_euclid(b)?,
            And => a & b,
            Or => a | b,
            Xor => a ^ b,
            ShiftLeft => a.wrapping_shl(b as u32),
            ShiftRight => (a as u64).wrapping_shr(b as u32) as i64,
            ShiftRightSigned => a.wrapping_shr(b as u32),
            RealAdd => bits(real(a) + real(b)),
            RealSub => bits(real(a) - real(b)),
            RealMul => bits(real(a) * real(b)),
            RealDiv => bits(real(a) / real(b)),
        })
    }
}

impl Cond {
    /// Exact for reals too, since only an erroneous program makes a NaN.
    pub fn negated(self) -> Cond {
        use Cond::*;
        match self {
            Equal => NotEqual,
            NotEqual => Equal,
            Less => GreaterOrEqual,
            LessOrEqual => Greater,
            Greater => LessOrEqual,
            GreaterOrEqual => Less,
            Below => AboveOrEqual,
            BelowOrEqual => Above,
            Above => BelowOrEqual,
            AboveOrEqual => Below,
        }
    }

    /// The same condition, for the operands in the other order.
    pub fn swapped(self) -> Cond {
        use Cond::*;
        match self {
            Equal | NotEqual => self,
            Less => Greater,
            LessOrEqual => GreaterOrEqual,
            Greater => Less,
            GreaterOrEqual => LessOrEqual,
            Below => Above,
            BelowOrEqual => AboveOrEqual,
            Above => Below,
            AboveOrEqual => BelowOrEqual,
        }
    }

    pub fn holds(self, class: Class, a: i64, b: i64) -> bool {
        use Cond::*;
        let order = match (class, self) {
            (Class::Real, _) => real(a).partial_cmp(&real(b)).unwrap_or(std::cmp::Ordering::Less),
            (_, Below | BelowOrEqual | Above | AboveOrEqual) => (a as u64).cmp(&(b as u64)),
            _ => a.cmp(&b),
        };
        match self {
            Equal => order.is_eq(),
            NotEqual => order.is_ne(),
            Less | Below => order.is_lt(),
            LessOrEqual | BelowOrEqual => order.is_le(),
            Greater | Above => order.is_gt(),
            GreaterOrEqual | AboveOrEqual => order.is_ge(),
        }
    }
}
