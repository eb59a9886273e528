//! Jumping code for Boolean expressions (Dragon Book, 2nd edition, 6.6). `and` and `or` stop as soon
//! as the answer is known, in every mode.

use super::Lowerer;
use super::place::pieces;
use crate::check::tree::{Expr, ExprKind, Unary};
use crate::ir::{BinaryOp, BlockId, Class, Cond, Routine, Value};
use crate::syntax::ast::Relation;

/// The longest strings that are tested for equality without a call.
const MAX_INLINE_STRING: i64 = 24;

impl Lowerer<'_> {
    /// Ends the current block, and reaches `yes` if the expression is true and otherwise `no`.
    pub fn condition(&mut self, expr: &Expr, [yes, no]: [BlockId; 2]) {
        match &expr.kind {
            ExprKind::Unary(Unary::Not, operand) => self.condition(operand, [no, yes]),
            ExprKind::In(operands) => self.membership(&operands[0], &operands[1], [yes, no]),
            ExprKind::And(operands) | ExprKind::Or(operands) => {
                let Some((last, others)) = operands.split_last() else { return };
                for operand in others {
                    let next = self.code.new_block();
                    self.condition(
                        operand,
                        if matches!(expr.kind, ExprKind::And(_)) {
                            [next, no]
                        } else {
                            [yes, next]
                        },
                    );
                    self.code.resume(next);
                }
                self.condition(last, [yes, no]);
            }
            ExprKind::Compare(relation, operands) => {
                let (cond, a, b) = self.comparison(*relation, operands);
                self.code.branch(cond, a, b, [yes, no]);
            }
            _ => {
                let value = self.value(expr);
                self.code.branch(Cond::NotEqual, value, Value::Int(0), [yes, no]);
            }
        }
    }

    /// 1 or 0, by way of jumping code.
    pub fn truth_value(&mut self, expr: &Expr) -> Value {
        let result = self.code.function.new_temp(Class::Integer);
        let [yes, no, join] = self.code.new_blocks();
        self.condition(expr, [yes, no]);
        for (block, truth) in [(yes, 1), (no, 0)] {
            self.code.resume(block);
            self.code.assign(result, Value::Int(truth));
            self.code.jump(join);
        }
        self.code.resume(join);
        Value::Temp(result)
    }

    /// Reduces any comparison to one of two scalars.
    pub fn comparison(
        &mut self,
        relation: Relation,
        [left, right]: &[Expr; 2],
    ) -> (Cond, Value, Value) {
        let cond = match relation {
            Relation::Equal => Cond::Equal,
            Relation::NotEqual => Cond::NotEqual,
            Relation::Less => Cond::Less,
            Relation::LessOrEqual => Cond::LessOrEqual,
            Relation::Greater => Cond::Greater,
            Relation::GreaterOrEqual => Cond::GreaterOrEqual,
        };
        if self.types.is_scalar(left.ty) {
            (cond, self.value(left), self.value(right))
        } else if self.types.is_set(left.ty) {
            let cond = if cond == Cond::NotEqual { cond } else { Cond::Equal };
            (cond, self.set_discrepancy(relation, left, right), Value::Int(0))
        } else {
            let (a, b, size) =
                (self.aggregate(left), self.aggregate(right), self.types.size(left.ty));
            if matches!(cond, Cond::Equal | Cond::NotEqual) && size <= MAX_INLINE_STRING {
                let difference = pieces(size).fold(Value::Int(0), |all, (offset, width)| {
                    let [a, b] = [a, b].map(|string| self.load(string.plus(offset), width));
                    let differing = self.code.binary(BinaryOp::Xor, a, b);
                    self.code.binary(BinaryOp::Or, all, differing)
                });
                return (cond, difference, Value::Int(0));
            }
            let arguments = [self.address(a), self.address(b), Value::Int(size)];
            (
                cond,
                self.code.library_value(Class::Integer, Routine::Compare, &arguments),
                Value::Int(0),
            )
        }
    }
}
