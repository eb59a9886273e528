//! Literals and constants (6.1.5, 6.1.7, 6.3).

use super::Checker;
use super::scope::{Constant, Meaning};
use super::tree::{Expr, ExprKind};
use super::types::{Bounds, CHAR, ERROR, INTEGER, Kind, Layout, REAL, TypeId, Types};
use crate::syntax::ast::{self, Packing, Sign, characters};
use rustc_hash::FxHashMap;
use support::{Diagnostic, Span};

const INVALID: (Constant, TypeId) = (Constant::Ordinal(0), ERROR);

impl Checker<'_> {
    pub fn constant(&mut self, expr: &ast::Expr) -> (Constant, TypeId) {
        let text = self.text(expr.span);
        let literal = match &expr.kind {
            ast::ExprKind::Integer => text
                .parse()
                .map(|value| (Constant::Ordinal(value), INTEGER))
                .or(Err("this number is greater than maxint")),
            ast::ExprKind::Real => match text.parse::<f64>() {
                Ok(value) if value.is_finite() => Ok((Constant::Real(value), REAL)),
                _ => Err("this number is too large for a real"),
            },
            ast::ExprKind::String => match *characters(text) {
                [] => Err("a string needs at least one character"),
                [only] => Ok((Constant::Ordinal(only.into()), CHAR)),
                ref bytes => Ok((Constant::String(expr.span), self.string_type(bytes.len()))),
            },
            ast::ExprKind::Signed(sign, operand) => return self.signed_constant(*sign, operand),
            _ => match expr.as_name().map(|name| self.lookup(name)) {
                Some(Meaning::Constant(value, ty)) => Ok((value, ty)),
                Some(other) => {
                    self.misused(expr.span, other, "a constant");
                    Ok(INVALID)
                }
                None => Err("expected a constant"),
            },
        };
        literal.unwrap_or_else(|message| {
            self.error(expr.span, message);
            INVALID
        })
    }

    fn signed_constant(&mut self, sign: Sign, operand: &ast::Expr) -> (Constant, TypeId) {
        let (value, ty) = self.constant(operand);
        match value {
            _ if !self.require(ty, operand.span, "a number after the sign", Types::is_number) => {
                INVALID
            }
            Constant::Ordinal(value) if sign == Sign::Minus => (Constant::Ordinal(-value), ty),
            Constant::Real(value) if sign == Sign::Minus => (Constant::Real(-value), ty),
            _ => (value, ty),
        }
    }

    pub fn constant_expr(&self, (value, ty): (Constant, TypeId), span: Span) -> Expr {
        let kind = match value {
            Constant::Ordinal(value) => ExprKind::Ordinal(value),
            Constant::Real(value) => ExprKind::Real(value),
            Constant::String(literal) => ExprKind::String(literal),
        };
        Expr { kind, ty, span }
    }

    fn string_type(&mut self, length: usize) -> TypeId {
        let types = &mut self.program.types;
        *self.string_types.entry(length).or_insert_with(|| {
            let high = length as i64;
            let index =
                types.add(Kind::Subrange { host: INTEGER, low: 1, high }, types[INTEGER].layout);
            let kind = Kind::Array {
                packing: Packing::Packed,
                index,
                element: CHAR,
                bounds: Bounds::Fixed,
            };
            types.add(kind, Layout::plain(high, 1))
        })
    }

    /// The value of a constant that must be an ordinal of a type compatible with `wanted`.
    pub fn ordinal_constant(&mut self, expr: &ast::Expr, wanted: TypeId) -> Option<i64> {
        let (value, ty) = self.constant(expr);
        let fits = self.require(ty, expr.span, "an ordinal constant", Types::is_ordinal)
            && self.agree(wanted, ty, expr.span);
        match value {
            Constant::Ordinal(value) if fits && wanted != ERROR => Some(value),
            _ => None,
        }
    }

    /// The constants of one arm, none of which may be among those `seen` in the arms before it.
    pub fn case_constants(
        &mut self,
        constants: &[ast::Expr],
        ty: TypeId,
        seen: &mut FxHashMap<i64, Span>,
    ) -> Vec<i64> {
        let mut values = Vec::new();
        for constant in constants {
            let Some(value) = self.ordinal_constant(constant, ty) else { continue };
            if let Some(first) = seen.insert(value, constant.span) {
                let message =
                    format!("the case constant {} appears twice", self.types().value(ty, value));
                self.report(
                    Diagnostic::error(constant.span, message).also(first, "it is also here"),
                );
            }
            values.push(value);
        }
        values
    }
}
