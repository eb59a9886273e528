//! The operators that take two operands (6.7.2).

use super::expression::to_real;
use super::tree::{Expr, ExprKind};
use super::types::{BOOLEAN, ERROR, INTEGER, Kind, Layout, REAL, TypeId};
use super::{Checker, invalid};
use crate::syntax::ast::{Arithmetic, Link, Operator, Relation};
use support::{Diagnostic, Span};

impl Checker<'_> {
    pub fn binary(&mut self, left: Expr, link: &Link) -> Expr {
        if !matches!(link.operator, Operator::Relation(_) | Operator::In) {
            self.refuse_sign(&link.operand);
        }
        let right = self.expression(&link.operand);
        let (types, span) = ([left.ty, right.ty], left.span.to(link.operand.span));
        if types.contains(&ERROR) {
            return invalid(span);
        }
        let result = match link.operator {
            Operator::Arithmetic(operator) => self.arithmetic(operator, link.span, left, right),
            Operator::Relation(relation) => {
                self.comparison(relation, left, right).map(|kind| (kind, BOOLEAN))
            }
            Operator::In => match self.types()[right.ty].kind {
                Kind::Set { base, .. }
                    if self.types().is_ordinal(left.ty)
                        && base.is_none_or(|base| self.types().compatible(base, left.ty)) =>
                {
                    Some((ExprKind::In(Box::new([left, right])), BOOLEAN))
                }
                _ => None,
            },
            _ if types.map(|ty| self.types().host(ty)) != [BOOLEAN; 2] => None,
            operator => Some((logical(operator, left, right), BOOLEAN)),
        };
        let Some((kind, ty)) = result else {
            self.unfit_operands(link, types);
            return invalid(span);
        };
        Expr { kind, ty, span }
    }

    fn unfit_operands(&mut self, link: &Link, types: [TypeId; 2]) {
        let [left, right] = types.map(|ty| self.types().describe(ty));
        let mut error = Diagnostic::error(
            link.span,
            format!("`{}` cannot be applied to `{left}` and `{right}`", self.text(link.span)),
        );
        if matches!(link.operator, Operator::And | Operator::Or) {
            error = error.note("`and` and `or` take Boolean operands, and bind tighter than comparisons: `(a < b) and (c < d)`");
        }
        self.report(error);
    }

    fn arithmetic(
        &mut self,
        operator: Arithmetic,
        at: Span,
        mut left: Expr,
        mut right: Expr,
    ) -> Option<(ExprKind, TypeId)> {
        use Arithmetic::*;
        let types = self.types();
        let ty = match (operator, &types[left.ty].kind, &types[right.ty].kind) {
            (
                Add | Subtract | Multiply,
                &Kind::Set { packing: p, base: a },
                &Kind::Set { packing: q, base: b },
            ) => {
                types.compatible(left.ty, right.ty).then_some(())?;
                let kind =
                    Kind::Set { packing: p.or(q), base: a.or(b).map(|base| types.host(base)) };
                self.program.types.add(kind, Layout::plain(0, 8))
            }
            _ if operator != Divide
                && types.host(left.ty) == INTEGER
                && types.host(right.ty) == INTEGER =>
            {
                INTEGER
            }
            (Add | Subtract | Multiply | Divide, ..)
                if types.is_number(left.ty) && types.is_number(right.ty) =>
            {
                (left, right) = (to_real(left), to_real(right));
                REAL
            }
            _ => return None,
        };
        let (first, mut rest) = match left.kind {
            ExprKind::Arithmetic(first, rest) => (first, rest),
            _ => (Box::new(left), Vec::with_capacity(1)),
        };
        rest.push((operator, at, right));
        Some((ExprKind::Arithmetic(first, rest), ty))
    }

    fn comparison(&mut self, relation: Relation, left: Expr, right: Expr) -> Option<ExprKind> {
        let types = self.types();
        if (left.ty == REAL || right.ty == REAL)
            && types.is_number(left.ty)
            && types.is_number(right.ty)
        {
            return Some(ExprKind::Compare(relation, Box::new([to_real(left), to_real(right)])));
        }
        let allowed = types.is_ordinal(left.ty)
            || types.string_length(left.ty).is_some()
            || (types.is_set(left.ty) && !matches!(relation, Relation::Less | Relation::Greater))
            || (types.is_pointer(left.ty)
                && matches!(relation, Relation::Equal | Relation::NotEqual));
        (allowed && types.compatible(left.ty, right.ty))
            .then(|| ExprKind::Compare(relation, Box::new([left, right])))
    }
}

/// Extends a run of `and` or of `or`.
fn logical(operator: Operator, left: Expr, right: Expr) -> ExprKind {
    let mut operands = match (operator, left.kind) {
        (Operator::And, ExprKind::And(operands)) | (Operator::Or, ExprKind::Or(operands)) => {
            operands
        }
        (_, kind) => vec![Expr { kind, ..left }],
    };
    operands.push(right);
    if operator == Operator::And { ExprKind::And(operands) } else { ExprKind::Or(operands) }
}
