//! Constant folding and algebraic identities, for one operation at a time.

use crate::ir::{Access, BinaryOp, Class, Cond, Op, Temp, Value};
use support::IndexVec;

/// The definitions that an identity may look into.
#[derive(Clone, Copy)]
pub enum Shape {
    Other,
    /// An unchecked sum.
    Offset(Value, i64),
    Comparison(Cond, Value, Value),
}

pub type Shapes = IndexVec<Temp, Shape>;

impl Shape {
    pub fn of(op: &Op) -> Shape {
        match *op {
            Op::Binary(BinaryOp::Add, base, Value::Int(offset)) => Shape::Offset(base, offset),
            Op::Compare(cond, a, b) => Shape::Comparison(cond, a, b),
            _ => Shape::Other,
        }
    }
}

fn shape(value: Value, shapes: &Shapes) -> Shape {
    value.temp().map_or(Shape::Other, |temp| shapes[temp])
}

fn constant(value: Value) -> Option<i64> {
    match value {
        Value::Int(value) => Some(value),
        Value::Real(bits) => Some(bits as i64),
        _ => None,
    }
}

fn folded(class: Class, bits: i64) -> Op {
    Op::Copy(if class == Class::Real { Value::Real(bits as u64) } else { Value::Int(bits) })
}

/// The outcome of a comparison, if its operands alone give it away.
pub fn decide(cond: Cond, a: Value, b: Value) -> Option<bool> {
    let class = if matches!(a, Value::Real(_)) { Class::Real } else { Class::Integer };
    if a == b {
        Some(cond.holds(class, 0, 0))
    } else {
        Some(cond.holds(class, constant(a)?, constant(b)?))
    }
}

/// Puts an integer constant second, and tests a comparison's operands in place of its result.
pub fn condition(cond: Cond, a: Value, b: Value, shapes: &Shapes) -> (Cond, Value, Value) {
    match (cond, shape(a, shapes), b) {
        _ if matches!((a, b), (Value::Int(_), Value::Temp(_))) => {
            condition(cond.swapped(), b, a, shapes)
        }
        (Cond::NotEqual, Shape::Comparison(inner, x, y), Value::Int(0)) => (inner, x, y),
        (Cond::Equal, Shape::Comparison(inner, x, y), Value::Int(0)) => (inner.negated(), x, y),
        _ => (cond, a, b),
    }
}

/// An equal operation that is no dearer. It is a copy if the result is a value that exists already.
pub fn operation(op: &mut Op, shapes: &Shapes) {
    match op {
        &mut Op::Unary(operator, a) if let Some(a) = constant(a) => {
            *op = folded(operator.classes().1, operator.apply(a))
        }
        &mut Op::Binary(operator, a, b) => *op = binary(operator, a, b, shapes),
        Op::Compare(cond, a, b) | Op::Check(cond, a, b, _) => {
            (*cond, *a, *b) = condition(*cond, *a, *b, shapes)
        }
        &mut Op::Select(Value::Int(flag), yes, no) => {
            *op = Op::Copy(if flag != 0 { yes } else { no })
        }
        &mut Op::Select(_, yes, no) if yes == no => *op = Op::Copy(yes),
        Op::Load(access) | Op::Store(access, _) => {
            if let Shape::Offset(base, offset) = shape(access.base, shapes)
                && let Some(offset) =
                    Access::displacement(offset.wrapping_add(access.offset.into()))
            {
                *access = Access { base, offset, ..*access };
            }
        }
        _ => {}
    }
}

fn binary(operator: BinaryOp, a: Value, b: Value, shapes: &Shapes) -> Op {
    use {BinaryOp::*, Value::Int};
    match (constant(a), constant(b)) {
        (Some(a), Some(b)) if let Some(result) = operator.apply(a, b) => {
            return folded(operator.class(), result);
        }
        (Some(_), None) if operator.is_commutative() => return binary(operator, b, a, shapes),
        _ => {}
    }
    match (operator.unchecked(), b) {
        (Add | Sub | Or | Xor | ShiftLeft | ShiftRight | ShiftRightSigned, Int(0))
        | (Mul | Div | NaturalDiv, Int(1))
        | (And, Int(-1)) => Op::Copy(a),
        (Mul | And, Int(0)) | (Or, Int(-1)) => Op::Copy(b),
        (Mod | NaturalMod, Int(1)) => Op::Copy(Int(0)),
        (Sub | Xor, _) if a == b => Op::Copy(Int(0)),
        (And | Or, _) if a == b => Op::Copy(a),
        (Sub, Int(c)) if c != i64::MIN => {
            binary(if operator == Sub { Add } else { CheckedAdd }, a, Int(-c), shapes)
        }
        (Add, Int(c)) if let (Add, Shape::Offset(base, offset)) = (operator, shape(a, shapes)) => {
            binary(Add, base, Int(c.wrapping_add(offset)), shapes)
        }
        (Div, Int(-1)) => Op::Binary(if operator == Div { Sub } else { CheckedSub }, Int(0), a),
        (Div, Int(_)) => Op::Binary(Div, a, b),
        (RealMul | RealDiv, _) if b == Value::real(1.0) => Op::Copy(a),
        (RealDiv, Value::Real(bits)) if has_exact_reciprocal(bits) => {
            Op::Binary(RealMul, a, Value::real(1.0 / f64::from_bits(bits)))
        }
        _ => Op::Binary(operator, a, b),
    }
}

/// True of the powers of two, apart from the extreme ones.
fn has_exact_reciprocal(bits: u64) -> bool {
    let value = f64::from_bits(bits);
    bits << 12 == 0 && value.is_normal() && value.recip().is_normal()
}
