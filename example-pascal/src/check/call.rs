//! Calls of declared procedures and functions, and their arguments (6.6.3).

use super::expression::unary;
use super::scope::Meaning;
use super::tree::{
    Argument, Call, Callee, Expr, ExprKind, Role, Statement, StatementKind, Unary, VarId, Variable,
};
use super::types::{Bounds, ERROR, Kind, Signature, TypeId};
use super::{Checker, invalid};
use crate::syntax::ast::{self, Name};
use support::{Diagnostic, Span};

impl Checker<'_> {
    fn callee(&mut self, meaning: Meaning) -> Option<(Callee, Signature)> {
        match meaning {
            Meaning::Procedure(id) => {
                Some((Callee::Declared(id), self.program.procedures[id].signature.clone()))
            }
            Meaning::Variable(id) => {
                let ty = self.whole_variable(id).ty;
                let Kind::Routine(signature) = &self.types()[ty].kind else { return None };
                Some((Callee::Parameter(id), signature.clone()))
            }
            _ => None,
        }
    }

    pub fn function_call(
        &mut self,
        name: Name,
        meaning: Meaning,
        arguments: &[ast::Argument],
        span: Span,
    ) -> Expr {
        self.refuse_formats(arguments);
        match (meaning, self.callee(meaning)) {
            (Meaning::Required(required), _) if required.is_function() => {
                self.required_function(required, name, arguments, span)
            }
            (_, Some((callee, Signature { sections, result: Some(ty) }))) => Expr {
                kind: ExprKind::Call(self.call(name, callee, &sections, arguments)),
                ty,
                span,
            },
            _ => {
                self.misused(name, meaning, "a function");
                self.look_over(arguments);
                invalid(span)
            }
        }
    }

    pub fn procedure_call(
        &mut self,
        name: Name,
        arguments: &[ast::Argument],
        out: &mut Vec<Statement>,
    ) {
        let meaning = self.lookup(name);
        match (meaning, self.callee(meaning)) {
            (Meaning::Required(required), _) if !required.is_function() => {
                self.required_procedure(required, name, arguments, out)
            }
            (_, Some((callee, Signature { sections, result: None }))) => {
                self.refuse_formats(arguments);
                out.push(Statement {
                    kind: StatementKind::Call(self.call(name, callee, &sections, arguments)),
                    span: name,
                });
            }
            _ => {
                self.misused(name, meaning, "a procedure");
                self.look_over(arguments);
            }
        }
    }

    pub fn refuse_formats(&mut self, arguments: &[ast::Argument]) {
        for width in arguments.iter().filter_map(|argument| argument.format.first()) {
            self.error(width.span, "only `write` and `writeln` to a text take a field width");
        }
    }

    /// Finds what mistakes it can in the arguments of a call that is itself mistaken.
    fn look_over(&mut self, arguments: &[ast::Argument]) {
        for ast::Argument { value, .. } in arguments {
            match value.as_name() {
                Some(name) => _ = self.lookup(name),
                None => _ = self.expression(value),
            }
        }
    }

    /// Says whether there are `wanted` arguments, and reports it if not.
    pub fn count_arguments(
        &mut self,
        name: Name,
        arguments: &[ast::Argument],
        wanted: usize,
    ) -> bool {
        if arguments.len() != wanted {
            let plural = if wanted == 1 { "" } else { "s" };
            self.error(
                name,
                format!(
                    "`{}` takes {wanted} argument{plural}, not {}",
                    self.text(name),
                    arguments.len()
                ),
            );
            self.look_over(arguments);
        }
        arguments.len() == wanted
    }

    fn call(
        &mut self,
        name: Name,
        callee: Callee,
        sections: &[Vec<VarId>],
        actuals: &[ast::Argument],
    ) -> Call {
        let mut arguments = Vec::with_capacity(actuals.len());
        if self.count_arguments(name, actuals, sections.iter().map(Vec::len).sum()) {
            let mut actuals = actuals.iter().map(|actual| &actual.value);
            for section in sections {
                // The bounds of a conformant array follow the section's arrays, which must all share them.
                let (formal, mut shared) = (self.program.variables[section[0]].ty, None);
                for (&parameter, actual) in section.iter().zip(&mut actuals) {
                    let Some((argument, ty)) = self.argument(parameter, actual) else { continue };
                    arguments.push(argument);
                    if self.types().is_conformant(formal)
                        && shared.get_or_insert((ty, actual.span)).0 != ty
                    {
                        self.error(actual.span, "the arguments for one conformant array section must have the same type");
                    }
                }
                if let Some((actual, span)) = shared {
                    self.pass_bounds(formal, actual, span, &mut arguments);
                }
            }
        }
        Call { callee, arguments }
    }

    /// An argument and its type.
    fn argument(&mut self, parameter: VarId, actual: &ast::Expr) -> Option<(Argument, TypeId)> {
        let Variable { role, ty, .. } = self.program.variables[parameter];
        match role {
            Role::VarParameter => self.reference(ty, actual),
            Role::RoutineParameter => self
                .routine_argument(parameter, actual)
                .map(|callee| (Argument::Routine(callee), ty)),
            _ if self.types().is_conformant(ty) => {
                let value = Some(self.expression(actual)).filter(|value| value.ty != ERROR)?;
                if self.types().is_conformant(value.ty) {
                    self.error(
                        actual.span,
                        "a conformant array can be passed on only as a `var` parameter",
                    );
                    return None;
                }
                let ty = value.ty;
                self.reserve(ty, actual.span);
                Some((Argument::Copy(ty, value), ty))
            }
            _ => {
                let value = self.expression(actual);
                let value = self.coerce(value, ty);
                if self.types().is_set(ty) {
                    self.reserve(ty, actual.span);
                    return Some((Argument::Copy(ty, value), ty));
                }
                if let (ExprKind::Place(place), false) = (&value.kind, self.types().is_scalar(ty)) {
                    self.expose(place);
                }
                Some((Argument::Value(value), ty))
            }
        }
    }

    fn reference(&mut self, formal: TypeId, actual: &ast::Expr) -> Option<(Argument, TypeId)> {
        let (place, path) = self.variable_argument(actual)?;
        if path.is_tag {
            self.error(actual.span, "a tag field cannot be passed as a `var` parameter");
        } else if place.packing == ast::Packing::Packed {
            self.error(
                actual.span,
                "a component of a packed variable cannot be passed as a `var` parameter",
            );
        } else if place.ty != formal && formal != ERROR && !self.types().is_conformant(formal) {
            self.mismatch(formal, place.ty, actual.span);
        }
        self.threaten(&place, actual.span);
        self.expose(&place);
        let ty = place.ty;
        Some((Argument::Reference(place), ty))
    }

    fn routine_argument(&mut self, parameter: VarId, actual: &ast::Expr) -> Option<Callee> {
        let Some(name) = actual.as_name() else {
            self.error(actual.span, "this argument must be the name of a procedure or function");
            return None;
        };
        let meaning = self.lookup(name);
        let Some((callee, signature)) = self.callee(meaning) else {
            self.misused(name, meaning, "a procedure or function that the program declares");
            return None;
        };
        let formal = &self.program.variables[parameter];
        if !matches!(&self.types()[formal.ty].kind, Kind::Routine(wanted) if self.congruent(wanted, &signature))
        {
            let message = format!(
                "the heading of `{}` does not match that of the parameter",
                self.text(name)
            );
            let note = "both need the same sections, each with as many names and the same type, and the same result";
            self.report(
                Diagnostic::error(name, message).also(formal.name, "the parameter").note(note),
            );
        }
        Some(callee)
    }

    /// 6.6.3.8: an array conforms if its index types fit and its components are the same.
    fn pass_bounds(
        &mut self,
        whole_formal: TypeId,
        whole_actual: TypeId,
        span: Span,
        arguments: &mut Vec<Argument>,
    ) {
        let (mut formal, mut actual) = (whole_formal, whole_actual);
        while let Kind::Array { packing, index, element, bounds: Bounds::Conformant { .. } } =
            self.types()[formal].kind
        {
            let Kind::Array {
                packing: its_packing,
                index: its_index,
                element: its_element,
                bounds,
            } = self.types()[actual].kind
            else {
                break;
            };
            let (Some(allowed), Some((low, high))) =
                (self.types().range(index), self.types().range(its_index))
            else {
                return;
            };
            if packing != its_packing || !self.types().compatible(index, its_index) {
                break;
            }
            let values = match bounds {
                Bounds::Fixed if low < allowed.0 || high > allowed.1 => break,
                Bounds::Fixed => [low, high].map(ExprKind::Ordinal),
                Bounds::Conformant { low, high } => {
                    [low, high].map(|bound| ExprKind::Place(self.whole_variable(bound)))
                }
            };
            let narrowed = values
                .map(|kind| unary(Unary::Narrow, Expr { kind, ty: its_index, span }, index, span));
            arguments.extend(narrowed.map(Argument::Value));
            (formal, actual) = (element, its_element);
        }
        if formal != ERROR && (formal != actual || self.types().is_conformant(formal)) {
            let [formal, actual] = [whole_formal, whole_actual].map(|ty| self.types().describe(ty));
            self.error(span, format!("`{actual}` does not conform to `{formal}`"));
        }
    }
}
