//! Whether a value fits where it is put: compatibility (6.4.5) and assignment compatibility (6.4.6).

use super::expression::{to_real, unary};
use super::tree::{Expr, ExprKind, Unary};
use super::types::{ERROR, INTEGER, REAL, TypeId};
use super::{Checker, OUT_OF_RANGE};
use support::{Diagnostic, Span};

impl Checker<'_> {
    /// Says whether two types are compatible, and reports it if not.
    pub fn agree(&mut self, wanted: TypeId, found: TypeId, span: Span) -> bool {
        let compatible = self.types().compatible(wanted, found);
        if !compatible {
            self.mismatch(wanted, found, span);
        }
        compatible
    }

    pub fn mismatch(&mut self, wanted: TypeId, found: TypeId, span: Span) {
        let types = self.types();
        let (expected, actual) = (types.describe(wanted), types.describe(found));
        let mut error = Diagnostic::error(span, format!("expected `{expected}`, found `{actual}`"));
        if found == REAL && types.host(wanted) == INTEGER {
            error = error
                .help("`trunc` and `round` make an integer of a real, and `div` divides integers");
        } else if types.string_length(wanted).is_some()
            && types.string_length(found).is_some()
            && types.size(wanted) != types.size(found)
        {
            error = error.note(format!(
                "one string has {} characters and the other {}",
                types.size(wanted),
                types.size(found)
            ));
        } else if expected == actual {
            error = error.note(
                "types that are written out separately are different; define one name for both",
            );
        }
        self.report(error);
    }

    /// Makes a value fit a variable of type `target`.
    pub fn coerce(&mut self, value: Expr, target: TypeId) -> Expr {
        let span = value.span;
        if target == REAL && self.types().is_number(value.ty) {
            return to_real(value);
        }
        if self.agree(target, value.ty, span)
            && self.types()[value.ty].layout.has_file
            && target != ERROR
        {
            self.error(span, "a file, or what holds one, cannot be assigned");
        }
        self.warn_if_outside(&value, target);
        match (self.types().range(value.ty), self.types().range(target)) {
            (Some(from), Some(to)) if from.0 < to.0 || from.1 > to.1 => {
                unary(Unary::Narrow, value, target, span)
            }
            _ => value,
        }
    }

    /// Only a warning: the statement may never run.
    pub fn warn_if_outside(&mut self, value: &Expr, ty: TypeId) {
        let types = self.types();
        if let (&ExprKind::Ordinal(number), Some((low, high))) = (&value.kind, types.range(ty))
            && types.host(value.ty) == types.host(ty)
            && !(low..=high).contains(&number)
        {
            let [number, low, high] = [number, low, high].map(|number| types.value(ty, number));
            self.report(Diagnostic::warning(
                OUT_OF_RANGE,
                value.span,
                format!("{number} is outside {low}..{high}"),
            ));
        }
    }
}
