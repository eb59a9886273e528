//! Expressions (6.7): factors, and the operators that take one operand.

use super::scope::Meaning;
use super::tree::{Expr, ExprKind, Role, Unary};
use super::types::{BOOLEAN, ERROR, Kind, Layout, NIL, REAL, TypeId, Types};
use super::{Checker, invalid};
use crate::syntax::ast::{self, Sign};
use support::{Diagnostic, Span};

pub fn unary(operator: Unary, operand: Expr, ty: TypeId, span: Span) -> Expr {
    Expr { kind: ExprKind::Unary(operator, Box::new(operand)), ty, span }
}

pub fn to_real(value: Expr) -> Expr {
    let span = value.span;
    if value.ty == REAL { value } else { unary(Unary::ToReal, value, REAL, span) }
}

impl Checker<'_> {
    pub fn expression(&mut self, expr: &ast::Expr) -> Expr {
        let span = expr.span;
        match &expr.kind {
            ast::ExprKind::Integer | ast::ExprKind::Real | ast::ExprKind::String => {
                let constant = self.constant(expr);
                self.constant_expr(constant, span)
            }
            ast::ExprKind::Nil => Expr { kind: ExprKind::Ordinal(0), ty: NIL, span },
            ast::ExprKind::Access(access) => self.access(access),
            ast::ExprKind::Call(name, arguments) => {
                let meaning = self.lookup(*name);
                self.function_call(*name, meaning, arguments, span)
            }
            ast::ExprKind::Set(members) => self.set_constructor(members, span),
            ast::ExprKind::Parenthesized(inner) => self.expression(inner),
            ast::ExprKind::Not(operand) => self.not(operand, span),
            ast::ExprKind::Signed(sign, operand) => self.signed(*sign, operand, span),
            ast::ExprKind::Chain(first, links) => {
                let first = self.expression(first);
                links.iter().fold(first, |left, link| self.binary(left, link))
            }
        }
    }

    /// An expression whose type must be compatible with `wanted`.
    pub fn typed(&mut self, expr: &ast::Expr, wanted: TypeId) -> Expr {
        let value = self.expression(expr);
        self.agree(wanted, value.ty, expr.span);
        value
    }

    fn access(&mut self, access: &ast::Access) -> Expr {
        let (meaning, span) = (self.lookup(access.name), access.span);
        let role = if let Meaning::Variable(id) = meaning {
            Some(self.program.variables[id].role)
        } else {
            None
        };
        let place = match (meaning, role) {
            _ if !access.selectors.is_empty() => {
                self.place_of(meaning, access).map(|(place, _)| place)
            }
            (Meaning::Constant(value, ty), _) => return self.constant_expr((value, ty), span),
            (Meaning::Procedure(_) | Meaning::Required(_), _)
            | (_, Some(Role::RoutineParameter)) => {
                return self.function_call(access.name, meaning, &[], span);
            }
            (Meaning::Variable(id), _) => Some(self.whole_variable(id)),
            (Meaning::Type(_), _) => {
                self.misused(span, meaning, "a value");
                None
            }
            _ => self.place_of(meaning, access).map(|(place, _)| place),
        };
        place.map_or(invalid(span), |place| Expr {
            ty: place.ty,
            kind: ExprKind::Place(place),
            span,
        })
    }

    /// Precedence alone would let a sign follow any operator. The standard has it only at the start
    /// of a simple expression.
    pub fn refuse_sign(&mut self, operand: &ast::Expr) {
        if matches!(operand.kind, ast::ExprKind::Signed(..)) {
            self.report(
                Diagnostic::error(operand.span, "a sign cannot follow an operator")
                    .help("put this in parentheses"),
            );
        }
    }

    fn not(&mut self, operand: &ast::Expr, span: Span) -> Expr {
        self.refuse_sign(operand);
        let value = self.expression(operand);
        if self.types().host(value.ty) == BOOLEAN {
            return unary(Unary::Not, value, BOOLEAN, span);
        }
        if value.ty != ERROR {
            let message =
                format!("`not` cannot be applied to `{}`", self.types().describe(value.ty));
            let note =
                "`not` takes a Boolean operand, and binds tighter than comparisons: `not (a < b)`";
            self.report(Diagnostic::error(operand.span, message).note(note));
        }
        invalid(span)
    }

    fn signed(&mut self, sign: Sign, operand: &ast::Expr, span: Span) -> Expr {
        self.refuse_sign(operand);
        let value = self.expression(operand);
        if !self.require(value.ty, operand.span, "a number after the sign", Types::is_number) {
            return invalid(span);
        }
        let ty = self.types().host(value.ty);
        match (sign, &value.kind) {
            (Sign::Plus, _) => Expr { span, ..value },
            (Sign::Minus, &ExprKind::Ordinal(number)) => {
                Expr { kind: ExprKind::Ordinal(-number), ty, span }
            }
            (Sign::Minus, _) => unary(Unary::Negate, value, ty, span),
        }
    }

    fn set_constructor(&mut self, members: &[(ast::Expr, Option<ast::Expr>)], span: Span) -> Expr {
        let (mut base, mut valid) = (None, true);
        let mut member = |checker: &mut Self, expr: &ast::Expr| {
            let value = checker.expression(expr);
            valid &= checker.require(
                value.ty,
                expr.span,
                "an ordinal value as a member",
                Types::is_ordinal,
            ) && checker.agree(
                *base.get_or_insert(checker.types().host(value.ty)),
                value.ty,
                expr.span,
            );
            value
        };
        let members = members
            .iter()
            .map(|(low, high)| (member(self, low), high.as_ref().map(|high| member(self, high))))
            .collect();
        let ty = if valid {
            self.program.types.add(Kind::Set { packing: None, base }, Layout::plain(0, 8))
        } else {
            ERROR
        };
        Expr { kind: ExprKind::Set(members), ty, span }
    }
}
