//! Declarations of procedures and functions (6.6.1, 6.6.2).

use super::Checker;
use super::scope::{Key, Meaning};
use super::tree::{FunctionResult, ProcId, Procedure, Role, VarId};
use super::types::{BOOLEAN, ERROR, Signature};
use crate::syntax::ast::{Heading, RoutineBody, RoutineKind};
use support::Diagnostic;

impl Checker<'_> {
    pub fn routine(&mut self, heading: &Heading, body: &RoutineBody) {
        let earlier = match self.scopes.last().and_then(|scope| scope.own(self.key(heading.name))) {
            Some(Meaning::Procedure(id)) if matches!(body, RoutineBody::Block(_)) => {
                self.open_block().forward.take(&id)
            }
            _ => None,
        };
        let id = earlier.unwrap_or_else(|| self.declare_routine(heading));
        if earlier.is_some() {
            self.identification(id, heading);
        }
        match body {
            &RoutineBody::Directive(directive) if self.key(directive) == Key("forward") => {
                self.open_block().forward.insert(id);
            }
            &RoutineBody::Directive(directive) => {
                let error = Diagnostic::error(
                    directive,
                    format!("unknown directive `{}`", self.text(directive)),
                );
                self.report(
                    error.note("any directive but `forward` is an extension, not part of ISO 7185"),
                );
            }
            RoutineBody::Block(_)
                if !self.may_nest(self.blocks.len() - 1, heading.name, "procedures") => {}
            RoutineBody::Block(block) => self.scoped(|checker| {
                for variable in checker.parameters_and_bounds(id) {
                    let name = checker.program.variables[variable].name;
                    // A name that the list repeats was reported with the list.
                    if checker
                        .scopes
                        .last()
                        .is_some_and(|scope| scope.own(checker.key(name)).is_none())
                    {
                        checker.define(name, Meaning::Variable(variable));
                    }
                }
                checker.block(id, block);
            }),
        }
    }

    fn parameters_and_bounds(&self, id: ProcId) -> Vec<VarId> {
        let Signature { sections, .. } = &self.program.procedures[id].signature;
        let bounds = sections.iter().flat_map(|section| {
            self.types().bound_variables(self.program.variables[section[0]].ty)
        });
        sections.iter().flatten().copied().chain(bounds).collect()
    }

    fn declare_routine(&mut self, heading: &Heading) -> ProcId {
        let id = self.new_procedure(heading.name, Some(self.current()));
        self.define(heading.name, Meaning::Procedure(id));
        let signature = self.signature(heading, id);
        let result = signature.result.map(|ty| FunctionResult {
            value: self.new_variable(heading.name, ty, Role::Hidden, id),
            is_defined: self.new_variable(heading.name, BOOLEAN, Role::Hidden, id),
        });
        let procedure = &mut self.program.procedures[id];
        (procedure.signature, procedure.result) = (signature, result);
        id
    }

    /// The heading that follows a `forward` declaration is only a keyword and the name.
    fn identification(&mut self, id: ProcId, heading: &Heading) {
        let Procedure { name: first, ref signature, .. } = self.program.procedures[id];
        let message = if signature.result.is_some() != (heading.kind == RoutineKind::Function) {
            "one of these headings is a procedure's and the other a function's"
        } else if signature.result != Some(ERROR)
            && (!heading.parameters.is_empty() || heading.result.is_some())
        {
            "repeating the parameters or the result type after `forward` is an extension, not part of ISO 7185"
        } else {
            return;
        };
        self.report(
            Diagnostic::error(heading.name, message).also(first, "declared `forward` here"),
        );
    }
}
