//! The program, blocks and their declarations (6.2.1, 6.10).

use super::Checker;
use super::label::Labels;
use super::scope::{Key, Meaning};
use super::tree::{MAIN, ProcId, Procedure, Role, VarId, Variable};
use super::types::{Kind, TEXT, TypeId};
use crate::syntax::ast::{self, Name, PartKind};
use rustc_hash::FxHashSet;
use support::{Diagnostic, Span};

/// A block whose end has not been reached.
pub struct OpenBlock {
    pub procedure: ProcId,
    /// Its place in the chain of scopes.
    pub scope: usize,
    pub labels: Labels,
    pub assigns_result: bool,
    /// Procedures declared `forward` that still lack a block.
    pub forward: FxHashSet<ProcId>,
    variable_bytes: i64,
}

const PART_NAMES: [&str; 5] =
    ["labels", "constants", "types", "variables", "procedures and functions"];

impl Checker<'_> {
    pub fn main(&mut self, syntax: &ast::Program) {
        self.new_procedure(syntax.name, None);
        self.scoped(|checker| {
            let mut others = Vec::new();
            for &name in &syntax.parameters {
                let key = checker.key(name);
                if !checker.program_parameters.insert(key) {
                    checker.error(name, format!("`{}` is listed twice", key.0));
                } else if key == Key("input") {
                    checker.program.input = Some(checker.declare_variable(name, TEXT));
                } else if key == Key("output") {
                    checker.program.output = Some(checker.declare_variable(name, TEXT));
                } else {
                    others.push(name);
                }
            }
            checker.block(MAIN, &syntax.block);
            others.into_iter().for_each(|name| checker.program_parameter(name));
        });
    }

    fn program_parameter(&mut self, name: Name) {
        match self.scopes.last().and_then(|scope| scope.own(self.key(name))) {
            Some(Meaning::Variable(variable)) => {
                // What any other variable is bound to is left to the implementation: here, nothing.
                if self.types().component(self.program.variables[variable].ty).is_some() {
                    self.program.external_files.push(variable);
                }
            }
            Some(other) => self.misused(name, other, "a variable"),
            None => self.error(
                name,
                format!(
                    "the program parameter `{}` is not declared as a variable",
                    self.text(name)
                ),
            ),
        }
    }

    pub fn new_procedure(&mut self, name: Name, parent: Option<ProcId>) -> ProcId {
        let (signature, locals, landings, body) = Default::default();
        self.program.procedures.push(Procedure {
            name,
            parent,
            signature,
            result: None,
            locals,
            landings,
            body,
            body_span: name,
        })
    }

    pub fn new_variable(&mut self, name: Name, ty: TypeId, role: Role, owner: ProcId) -> VarId {
        self.program.variables.push(Variable {
            name,
            ty,
            role,
            owner,
            captured: false,
            exposed: false,
        })
    }

    fn declare_variable(&mut self, name: Name, ty: TypeId) -> VarId {
        let owner = self.current();
        let variable = self.new_variable(name, ty, Role::Declared, owner);
        self.program.procedures[owner].locals.push(variable);
        self.define(name, Meaning::Variable(variable));
        variable
    }

    pub fn open_block(&mut self) -> &mut OpenBlock {
        self.blocks.last_mut().expect("declarations and statements are inside a block")
    }

    /// Counts memory that each activation of the current block needs.
    pub fn reserve(&mut self, ty: TypeId, span: Span) {
        let total = self.open_block().variable_bytes + self.types().size(ty) + 8;
        let fits = self.within_limit(total - 8, span, "the variables of this block take");
        self.open_block().variable_bytes = if fits { total } else { 0 };
    }

    /// Checks a block in the innermost scope.
    pub fn block(&mut self, procedure: ProcId, block: &ast::Block) {
        let (labels, forward) = Default::default();
        let scope = self.scopes.len() - 1;
        self.blocks.push(OpenBlock {
            procedure,
            scope,
            labels,
            assigns_result: false,
            forward,
            variable_bytes: 0,
        });
        for variable in self.program.procedures[procedure].signature.sections.concat() {
            let Variable { name, ty, role, .. } = self.program.variables[variable];
            if role == Role::ValueParameter {
                self.reserve(ty, name);
            }
        }
        self.order_of_parts(&block.parts);
        block.parts.iter().for_each(|part| self.part(&part.kind));
        for id in std::mem::take(&mut self.open_block().forward) {
            let name = self.program.procedures[id].name;
            self.error(
                name,
                format!("`{}` is declared `forward`, but its block never follows", self.text(name)),
            );
        }

        let mut body = Vec::new();
        self.sequence(&block.body, &mut body);
        self.resolve_gotos(block.body.span);
        let assigns_result = self.open_block().assigns_result || self.syntax.has_gaps;
        self.blocks.pop();
        let procedure = &mut self.program.procedures[procedure];
        (procedure.body, procedure.body_span) = (body, block.body.span);
        if let (name, Some(_), false) = (procedure.name, procedure.result, assigns_result) {
            self.error(
                name,
                format!("the function `{}` never assigns its result", self.text(name)),
            );
        }
    }

    fn order_of_parts(&mut self, parts: &[ast::Part]) {
        let rank = |part: &ast::Part| match part.kind {
            PartKind::Labels(_) => 0,
            PartKind::Constants(_) => 1,
            PartKind::Types(_) => 2,
            PartKind::Variables(_) => 3,
            PartKind::Routine(..) => 4,
        };
        for [before, part] in parts.array_windows() {
            let message = match (rank(before), rank(part)) {
                (a, b) if a > b => {
                    format!("{} must be declared before {}", PART_NAMES[b], PART_NAMES[a])
                }
                (a, b) if a == b && b < 4 => {
                    format!("a block has only one `{}` part", self.text(part.keyword))
                }
                _ => continue,
            };
            let note = "any other order than label, const, type, var, routines is an extension, not part of ISO 7185";
            self.report(Diagnostic::error(part.keyword, message).note(note));
        }
    }

    fn part(&mut self, part: &PartKind) {
        match part {
            PartKind::Labels(labels) => labels.iter().for_each(|&label| self.declare_label(label)),
            PartKind::Constants(definitions) => {
                for (name, value) in definitions {
                    let (value, ty) = self.constant(value);
                    self.define(*name, Meaning::Constant(value, ty));
                }
            }
            PartKind::Types(definitions) => self.type_definitions(definitions),
            PartKind::Variables(declarations) => {
                for declaration in declarations {
                    let ty = self.denoter(&declaration.ty);
                    for &name in &declaration.names {
                        self.declare_variable(name, ty);
                        self.reserve(ty, name);
                    }
                }
            }
            PartKind::Routine(heading, body) => self.routine(heading, body),
        }
    }

    fn type_definitions(&mut self, definitions: &[(Name, ast::Type)]) {
        self.pending_domains = Some(Vec::new());
        for (name, ty) in definitions {
            let (ty, text) = (self.denoter(ty), self.text(*name));
            self.program.types.edit(ty).name.get_or_insert_with(|| text.into());
            self.define(*name, Meaning::Type(ty));
        }
        for (pointer, name) in self.pending_domains.take().unwrap_or_default() {
            self.program.types.edit(pointer).kind = Kind::Pointer { domain: self.named_type(name) };
        }
    }
}
