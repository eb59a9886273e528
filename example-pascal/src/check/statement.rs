//! Statements (6.8).

use super::Checker;
use super::place::Path;
use super::scope::Meaning;
use super::tree::{
    Expr, ExprKind, For, Place, ProcId, Role, Statement, StatementKind, VarId, Variable,
};
use super::types::{BOOLEAN, ERROR, Kind, Types};
use crate::syntax::ast::{self, Access, Name, StatementKind as Syntax};
use rustc_hash::FxHashMap;
use support::{Diagnostic, Span};

impl Checker<'_> {
    pub fn sequence(&mut self, sequence: &ast::Sequence, out: &mut Vec<Statement>) {
        for statement in &sequence.statements {
            self.statement(statement, sequence.span, out);
        }
    }

    /// A statement that is not in a sequence: only a `goto` inside it can reach its label.
    fn body(&mut self, statement: &ast::Statement) -> Vec<Statement> {
        let mut out = Vec::new();
        self.statement(statement, statement.span, &mut out);
        out
    }

    fn statement(&mut self, statement: &ast::Statement, reach: Span, out: &mut Vec<Statement>) {
        let span = statement.span;
        if let Some(label) = statement.label.and_then(|label| self.place_label(label, reach)) {
            out.push(Statement { kind: StatementKind::Label(label), span });
        }
        let kind = match &statement.kind {
            Syntax::Empty => return,
            Syntax::Compound(sequence) => return self.sequence(sequence, out),
            Syntax::Call(name, arguments) => return self.procedure_call(*name, arguments, out),
            Syntax::Assign(target, value) => return self.assignment(target, value, out),
            Syntax::With(records, body) => return self.with(records, body, out),
            Syntax::Goto(label) => self.goto(*label).map(StatementKind::Goto),
            Syntax::For(syntax) => self.for_statement(syntax),
            Syntax::Case(selector, arms) => Some(self.case(selector, arms)),
            Syntax::If(condition, then, otherwise) => {
                let (condition, then) = (self.typed(condition, BOOLEAN), self.body(then));
                Some(StatementKind::If(
                    condition,
                    then,
                    otherwise.as_ref().map_or(Vec::new(), |other| self.body(other)),
                ))
            }
            Syntax::While(condition, body) => {
                Some(StatementKind::While(self.typed(condition, BOOLEAN), self.body(body)))
            }
            Syntax::Repeat(sequence, condition) => {
                let mut body = Vec::new();
                self.sequence(sequence, &mut body);
                Some(StatementKind::Repeat(body, self.typed(condition, BOOLEAN)))
            }
        };
        out.extend(kind.map(|kind| Statement { kind, span }));
    }

    fn assignment(&mut self, target: &Access, value: &ast::Expr, out: &mut Vec<Statement>) {
        let span = target.span;
        let (place, is_defined) = match self.lookup(target.name) {
            Meaning::Procedure(id)
                if target.selectors.is_empty() && self.program.procedures[id].result.is_some() =>
            {
                self.function_result(id, target.name).unzip()
            }
            meaning => (self.place_of(meaning, target).map(|(place, _)| place), None),
        };
        let value = self.expression(value);
        let Some(place) = place else { return };
        self.threaten(&place, span);
        let value = self.coerce(value, place.ty);
        out.push(Statement { kind: StatementKind::Assign(place, value), span });
        if let Some(flag) = is_defined {
            let truth = Expr { kind: ExprKind::Ordinal(1), ty: BOOLEAN, span };
            out.push(Statement { kind: StatementKind::Assign(flag, truth), span });
        }
    }

    /// The result of a function, and the flag that says that it has been assigned.
    fn function_result(&mut self, function: ProcId, name: Name) -> Option<(Place, Place)> {
        let Some(block) = self.blocks.iter_mut().rfind(|block| block.procedure == function) else {
            self.error(
                name,
                format!("the result of `{}` can be assigned only inside it", self.text(name)),
            );
            return None;
        };
        block.assigns_result = true;
        let result = self.program.procedures[function].result?;
        Some((self.whole_variable(result.value), self.whole_variable(result.is_defined)))
    }

    fn case(&mut self, syntax: &ast::Expr, arms: &[ast::Arm<ast::Statement>]) -> StatementKind {
        let selector = self.expression(syntax);
        let ty = if self.require(selector.ty, syntax.span, "an ordinal value", Types::is_ordinal) {
            selector.ty
        } else {
            ERROR
        };
        let mut seen = FxHashMap::default();
        let arms = arms
            .iter()
            .map(|arm| (self.case_constants(&arm.constants, ty, &mut seen), self.body(&arm.body)));
        StatementKind::Case(selector, arms.collect())
    }

    fn for_statement(&mut self, syntax: &ast::For) -> Option<StatementKind> {
        let control = self.control_variable(syntax.variable);
        let variable = control.map(|id| self.whole_variable(id));
        variable.iter().for_each(|place| self.threaten(place, syntax.variable));
        let ty = variable.as_ref().map_or(ERROR, |place| place.ty);
        let (first, last) = (self.typed(&syntax.first, ty), self.typed(&syntax.last, ty));

        let newly_controlling = control.filter(|id| !self.controlling.contains_key(id));
        self.controlling.extend(newly_controlling.map(|id| (id, syntax.variable)));
        let body = self.body(&syntax.body);
        newly_controlling.and_then(|id| self.controlling.remove(&id));
        Some(StatementKind::For(Box::new(For {
            variable: variable?,
            first,
            direction: syntax.direction,
            last,
            body,
        })))
    }

    /// 6.8.3.9.
    fn control_variable(&mut self, name: Name) -> Option<VarId> {
        let meaning = self.lookup(name);
        let Meaning::Variable(id) = meaning else {
            self.misused(name, meaning, "a variable of this block");
            return None;
        };
        let (Variable { name: declared, ty, role, owner, .. }, text) =
            (&self.program.variables[id], self.text(name));
        if *role != Role::Declared || *owner != self.current() {
            let message = format!(
                "the control variable `{text}` must be declared in the `var` part of this block"
            );
            self.report(Diagnostic::error(name, message).also(*declared, "it is declared here"));
            return None;
        }
        if !self.require(*ty, name, "a control variable of an ordinal type", Types::is_ordinal) {
            return None;
        }
        if let Some(threat) = self.threats_from_inside.remove(&id) {
            let message = format!(
                "`{text}` controls a `for` statement, so no nested procedure may change it"
            );
            self.report(Diagnostic::error(threat, message).also(name, "the loop"));
        }
        Some(id)
    }

    fn with(&mut self, records: &[Access], body: &ast::Statement, out: &mut Vec<Statement>) {
        let outer = self.withs.len();
        for access in records {
            if !self.may_nest(self.withs.len(), access.span, "`with`") {
                return self.withs.truncate(outer);
            }
            let is_record = |types: &Types, ty| matches!(types[ty].kind, Kind::Record { .. });
            let record = self
                .place(access)
                .filter(|(place, _)| self.require(place.ty, access.span, "a record", is_record));
            let (ty, path) =
                record.as_ref().map_or((ERROR, Path::default()), |(place, path)| (place.ty, *path));
            let alias = self.new_alias(ty, path);
            self.withs.push(alias);
            out.extend(record.map(|(place, _)| Statement {
                kind: StatementKind::Alias(alias, place),
                span: access.span,
            }));
        }
        self.statement(body, body.span, out);
        self.withs.truncate(outer);
    }
}
