//! `%method op`: operator precedence (Floyd, 1963).
//!
//! handles (EBNF written out) → relations (the textbook's matrix) → checker → matrix (clashes settled)
//! → functions → emit or interpret.
//!
//! The matrix decides when to shift and when to reduce. The checker mends the method's weaknesses: it
//! knows which rules the stack can be the start of, so it names each handle's rule, checks its
//! nonterminals, and refuses a token as soon as no sentence goes on with it.

mod checker;
mod emit;
mod explain;
mod functions;
mod handles;
#[cfg(feature = "cli")]
mod interpret;
mod matrix;
mod relations;
#[cfg(feature = "cli")]
mod report;
mod table;

use support::Diagnostics;
use support::code::Writer;

use crate::grammar::Grammar;
use crate::method::Tables;
use crate::sets::Sets;

pub struct Parser {
    handles: handles::Handles,
    #[cfg(feature = "cli")]
    relations: relations::Relations,
    checker: checker::Checker,
    matrix: matrix::Matrix,
    functions: Option<functions::Functions>,
}

pub fn build(grammar: &Grammar, sets: &Sets, diagnostics: &mut Diagnostics) -> Option<Parser> {
    grammar.refuse_end_in_rules("op", diagnostics)?;
    let handles = handles::write_out(grammar, sets, diagnostics)?;
    let relations = relations::relate(grammar, &handles, diagnostics)?;
    let checker = checker::build(grammar, &handles, diagnostics)?;
    let matrix = matrix::settle(grammar, &handles, &relations, &checker, diagnostics);
    Some(Parser {
        functions: functions::find(&matrix),
        handles,
        #[cfg(feature = "cli")]
        relations,
        checker,
        matrix,
    })
}

impl Tables for Parser {
    fn runtime(&self) -> [&'static str; 2] {
        [include_str!("../runtime/formats/precedence.rs"), include_str!("../runtime/precedence.rs")]
    }

    fn emit(&self, context: &crate::emit::Context, out: &mut Writer) {
        emit::emit(self, context, out);
    }

    #[cfg(feature = "cli")]
    fn interpret(
        &self,
        start: usize,
        input: &mut crate::interpret::Input,
        run: &mut crate::interpret::Run,
    ) -> crate::runtime::Step<crate::interpret::NodeId> {
        interpret::interpret(self, start, input, run)
    }

    #[cfg(feature = "cli")]
    fn sections(&self, grammar: &Grammar, _: &Sets) -> Vec<crate::report::Section> {
        report::sections(self, grammar)
    }

    #[cfg(feature = "cli")]
    fn json(&self, grammar: &Grammar) -> serde_json::Value {
        report::json(self, grammar)
    }
}
