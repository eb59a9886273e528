//! Resolves names and checks types: from the syntax tree to the checked tree, with a diagnostic for
//! each violation of ISO 7185. Numbers such as 6.4.5 in comments are the standard's clauses.

mod call;
mod coercion;
mod constant;
mod declaration;
mod denoter;
mod describe;
mod expression;
mod extensions;
mod heading;
mod label;
mod operator;
mod place;
mod record;
mod required;
mod routine;
mod scope;
mod statement;
pub mod tree;
pub mod types;

use crate::syntax::ast;
use rustc_hash::{FxHashMap, FxHashSet};
use scope::{Key, Scope};
use support::{Diagnostic, Diagnostics, IndexVec, Source, Span};
use tree::{AliasId, Expr, ExprKind, MAIN, ProcId, Program, VarId};
use types::{FieldId, TypeId, Types};

/// The names by which warnings are allowed or denied.
pub const WARNINGS: &[&str] = &[OUT_OF_RANGE];
const OUT_OF_RANGE: &str = "out-of-range";

/// The most bytes in one type, and in the variables of one block. Addresses then fit in 32 bits.
const MAX_BYTES: i64 = 1 << 30;
/// How far from zero the values in the base type of a set may be.
const MAX_SET_MEMBER: i64 = 1 << 20;

/// Of procedures, parameter lists, record types, `with` records, variant parts and conformant
/// dimensions. Each level of these adds to the cost of every use inside it.
const MAX_LEVELS: usize = 100;

pub fn check(
    source: &Source,
    syntax: &ast::Program,
    diagnostics: &mut Diagnostics,
) -> Option<Program> {
    let mut checker = Checker {
        source,
        syntax,
        diagnostics,
        program: Program {
            types: Types::new(),
            variables: IndexVec::new(),
            procedures: IndexVec::new(),
            labels: IndexVec::new(),
            input: None,
            output: None,
            external_files: Vec::new(),
        },
        scopes: vec![required::scope()],
        blocks: Vec::new(),
        program_parameters: FxHashSet::default(),
        fields: FxHashMap::default(),
        string_types: FxHashMap::default(),
        pending_domains: None,
        aliases: IndexVec::new(),
        withs: Vec::new(),
        controlling: FxHashMap::default(),
        threats_from_inside: FxHashMap::default(),
    };
    checker.main(syntax);
    let program = checker.program;
    (!diagnostics.has_errors()).then_some(program)
}

struct Checker<'a> {
    source: &'a Source,
    syntax: &'a ast::Program,
    diagnostics: &'a mut Diagnostics,
    program: Program,
    /// Innermost last, as are `blocks` and `withs`.
    scopes: Vec<Scope<'a>>,
    blocks: Vec<declaration::OpenBlock>,
    program_parameters: FxHashSet<Key<'a>>,
    fields: FxHashMap<(TypeId, Key<'a>), FieldId>,
    string_types: FxHashMap<usize, TypeId>,
    /// Within a type definition part, the pointer types whose domains are found at its end.
    pending_domains: Option<Vec<(TypeId, ast::Name)>>,
    aliases: IndexVec<AliasId, place::Alias>,
    withs: Vec<AliasId>,
    /// The control variables of the `for` statements around the one being checked.
    controlling: FxHashMap<VarId, Span>,
    /// The first place where a nested procedure may change each variable.
    threats_from_inside: FxHashMap<VarId, Span>,
}

impl<'a> Checker<'a> {
    fn text(&self, span: Span) -> &'a str {
        &self.source[span]
    }

    fn types(&self) -> &Types {
        &self.program.types
    }

    fn current(&self) -> ProcId {
        self.blocks.last().map_or(MAIN, |block| block.procedure)
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    fn error(&mut self, span: Span, message: impl Into<String>) {
        self.report(Diagnostic::error(span, message));
    }

    /// Says whether another level fits inside so many, and reports it if not.
    fn may_nest(&mut self, levels: usize, span: Span, what: &str) -> bool {
        if levels == MAX_LEVELS {
            self.error(
                span,
                format!("the nesting of {what} exceeds the limit of {MAX_LEVELS} levels"),
            );
        }
        levels < MAX_LEVELS
    }

    /// Says whether a type passes `test`. If not, it is reported, unless it comes of an earlier error.
    fn require(
        &mut self,
        ty: TypeId,
        span: Span,
        wanted: &str,
        test: impl Fn(&Types, TypeId) -> bool,
    ) -> bool {
        let passes = test(self.types(), ty);
        if !passes {
            self.unexpected(ty, span, wanted);
        }
        passes
    }

    fn unexpected(&mut self, ty: TypeId, span: Span, wanted: &str) {
        if ty != types::ERROR {
            self.error(span, format!("expected {wanted}, found `{}`", self.types().describe(ty)));
        }
    }
}

/// Stands for an expression that has been reported.
fn invalid(span: Span) -> Expr {
    Expr { kind: ExprKind::Ordinal(0), ty: types::ERROR, span }
}
