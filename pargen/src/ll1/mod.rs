//! `%method ll1`: recursive descent, for grammars as people write them.
//!
//! rewrite (left recursion) → factor (common prefixes, precedence) → [`plan::Plan`] → emit or interpret.
//!
//! Each alternative carries a marker where a rule of the grammar as written is complete. Rewriting
//! never reorders markers, so trees, values and the order of actions are those of an LR parser.

mod conflicts;
mod contexts;
mod emit;
mod factor;
#[cfg(feature = "cli")]
mod interpret;
mod plan;
#[cfg(feature = "cli")]
mod report;
mod rewrite;
mod table;

use support::Diagnostics;
use support::code::Writer;

use crate::grammar::Grammar;
use crate::method::Tables;
use plan::Plan;

pub fn build(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Option<Plan> {
    grammar.refuse_end_in_rules("ll1", diagnostics)?;
    let rewritten = rewrite::rewrite(grammar, diagnostics)?;
    let (mut plan, mut found) = factor::factor(grammar, &rewritten);
    contexts::assign(grammar, &rewritten.follow, &mut plan, &mut found);
    conflicts::explain(grammar, &plan, &found, diagnostics);
    Some(plan)
}

impl Tables for Plan {
    fn runtime(&self) -> [&'static str; 2] {
        [include_str!("../runtime/formats/descent.rs"), include_str!("../runtime/descent.rs")]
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
    fn sections(&self, grammar: &Grammar, _: &crate::sets::Sets) -> Vec<crate::report::Section> {
        report::sections(self, grammar)
    }

    #[cfg(feature = "cli")]
    fn json(&self, grammar: &Grammar) -> serde_json::Value {
        report::json(self, grammar)
    }
}
