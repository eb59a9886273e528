//! Expressions with scalar values.

use super::Lowerer;
use crate::check::tree::{Expr, ExprKind, Unary};
use crate::check::types::{INTEGER, REAL, TypeId};
use crate::ir::{BinaryOp, Checks, Class, Cond, Fault, Routine, UnaryOp, Value};
use crate::syntax::ast::Arithmetic;

impl Lowerer<'_> {
    /// The result may be a variable's own temporary. No expression can assign to that.
    pub fn value(&mut self, expr: &Expr) -> Value {
        match &expr.kind {
            &ExprKind::Ordinal(value) => Value::Int(value),
            &ExprKind::Real(value) => Value::real(value),
            ExprKind::Place(place) => {
                let location = self.place(place);
                self.read(location, self.width_in(place.packing, place.ty))
            }
            ExprKind::Call(call) => {
                self.at(expr.span);
                let call = self.call(call);
                self.code.compute(self.width(expr.ty).class(), call)
            }
            ExprKind::File(function, file) => {
                self.at(expr.span);
                self.file_function(*function, file)
            }
            ExprKind::Unary(operator, operand) => {
                let value = self.value(operand);
                self.at(expr.span);
                if operand.ty == REAL {
                    self.real_function(*operator, value)
                } else {
                    self.ordinal_function(*operator, value, expr.ty)
                }
            }
            ExprKind::Arithmetic(first, rest) => {
                let first = self.value(first);
                rest.iter().fold(first, |left, (operator, span, operand)| {
                    let right = self.value(operand);
                    self.at(*span);
                    self.arithmetic(*operator, left, right)
                })
            }
            ExprKind::Compare(relation, operands) => {
                let (cond, a, b) = self.comparison(*relation, operands);
                self.code.compare(cond, a, b)
            }
            ExprKind::And(_) | ExprKind::Or(_) | ExprKind::In(_) => self.truth_value(expr),
            ExprKind::String(_) | ExprKind::Set(_) => {
                unreachable!("strings and sets are not scalars")
            }
        }
    }

    /// Applies a checked operator, or without checks its unchecked twin.
    pub fn checked(&mut self, operator: BinaryOp, a: Value, b: Value) -> Value {
        self.code.binary(
            if self.checks == Checks::On { operator } else { operator.unchecked() },
            a,
            b,
        )
    }

    fn arithmetic(&mut self, operator: Arithmetic, a: Value, b: Value) -> Value {
        let class = self.code.function.class(a);
        match (operator, b) {
            (_, Value::Int(1..)) => {}
            (Arithmetic::Divide | Arithmetic::Div, _) => {
                self.check(Cond::NotEqual, b, Value::zero(class), Fault::DivisionByZero)
            }
            (Arithmetic::Mod, _) => self.check(Cond::Greater, b, Value::Int(0), Fault::Modulus),
            _ => {}
        }
        let operator = match (operator, class) {
            (Arithmetic::Add, Class::Integer) => BinaryOp::CheckedAdd,
            (Arithmetic::Subtract, Class::Integer) => BinaryOp::CheckedSub,
            (Arithmetic::Multiply, Class::Integer) => BinaryOp::CheckedMul,
            (Arithmetic::Div, _) if matches!(b, Value::Int(1..)) => BinaryOp::Div,
            (Arithmetic::Div, _) => BinaryOp::CheckedDiv,
            (Arithmetic::Mod, _) => BinaryOp::Mod,
            (Arithmetic::Add, _) => BinaryOp::RealAdd,
            (Arithmetic::Subtract, _) => BinaryOp::RealSub,
            (Arithmetic::Multiply, _) => BinaryOp::RealMul,
            (Arithmetic::Divide, _) => BinaryOp::RealDiv,
        };
        self.checked(operator, a, b)
    }

    pub fn narrow(&mut self, value: Value, ty: TypeId) -> Value {
        self.types
            .range(ty)
            .into_iter()
            .for_each(|range| self.check_range(value, range, Fault::Range));
        value
    }

    fn ordinal_function(&mut self, function: Unary, value: Value, result: TypeId) -> Value {
        match function {
            Unary::Ord => value,
            Unary::Narrow => self.narrow(value, result),
            Unary::ToReal => self.code.unary(UnaryOp::ToReal, value),
            Unary::Not => self.code.compare(Cond::Equal, value, Value::Int(0)),
            Unary::Odd => self.code.binary(BinaryOp::And, value, Value::Int(1)),
            Unary::Negate => self.checked(BinaryOp::CheckedSub, Value::Int(0), value),
            Unary::Sqr => self.checked(BinaryOp::CheckedMul, value, value),
            Unary::Abs => {
                let result = self.code.unary(UnaryOp::Abs, value);
                self.check(Cond::GreaterOrEqual, result, Value::Int(0), Fault::Overflow);
                result
            }
            Unary::Succ | Unary::Pred => {
                let operator = if result == INTEGER { BinaryOp::CheckedAdd } else { BinaryOp::Add };
                let next = self.checked(
                    operator,
                    value,
                    Value::Int(if function == Unary::Succ { 1 } else { -1 }),
                );
                self.narrow(next, result)
            }
            _ => unreachable!("the checker converts the operand of any other function to a real"),
        }
    }

    fn real_function(&mut self, function: Unary, value: Value) -> Value {
        let mut library = |routine| self.code.library_value(Class::Real, routine, &[value]);
        let result = match function {
            Unary::Sin => library(Routine::Sin),
            Unary::Cos => library(Routine::Cos),
            Unary::Arctan => library(Routine::Arctan),
            Unary::Exp => library(Routine::Exp),
            Unary::Negate => self.code.unary(UnaryOp::RealNegate, value),
            Unary::Abs => self.code.unary(UnaryOp::RealAbs, value),
            Unary::Sqr => self.code.binary(BinaryOp::RealMul, value, value),
            Unary::Ln => {
                self.check(Cond::Greater, value, Value::real(0.0), Fault::Logarithm);
                self.code.library_value(Class::Real, Routine::Ln, &[value])
            }
            Unary::Sqrt => {
                self.check(Cond::GreaterOrEqual, value, Value::real(0.0), Fault::SquareRoot);
                self.code.unary(UnaryOp::Sqrt, value)
            }
            Unary::Trunc | Unary::Round => {
                let least = i64::MIN as f64;
                self.check(Cond::GreaterOrEqual, value, Value::real(least), Fault::Overflow);
                self.check(Cond::Less, value, Value::real(-least), Fault::Overflow);
                self.code.unary(
                    if function == Unary::Trunc { UnaryOp::Trunc } else { UnaryOp::Round },
                    value,
                )
            }
            _ => unreachable!("no other function takes a real"),
        };
        if matches!(function, Unary::Exp | Unary::Sqr) {
            self.check(Cond::Less, result, Value::real(f64::INFINITY), Fault::RealOverflow);
        }
        result
    }
}
