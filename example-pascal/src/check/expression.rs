//! Expressions (6.7) and assignment compatibility (6.4.6).

use super::scope::Meaning;
use super::tree::{Expr, ExprKind, Role, Unary};
use super::types::{BOOLEAN, ERROR, INTEGER, Kind, Layout, NIL, REAL, TypeId, Types};
use super::{Checker, OUT_OF_RANGE, invalid};
use crate::syntax::ast::{self, Arithmetic, Link, Operator, Relation, Sign};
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
    fn refuse_sign(&mut self, operand: &ast::Expr) {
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

    fn binary(&mut self, left: Expr, link: &Link) -> Expr {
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
