//! Instruction selectors from tree-rewriting rules.
//!
//! read → resolve → commute → plan → checks (`usage`, `losers`, `coverage`) → emit. `cover` and `report`
//! read the result for the command.

mod commute;
#[cfg(feature = "cli")]
pub mod cover;
mod coverage;
mod emit;
mod grammar;
mod label;
mod losers;
mod plan;
mod read;
#[cfg(feature = "cli")]
pub mod report;
mod resolve;
mod usage;

use std::path::Path;

use support::{Diagnostics, Source};

pub use emit::generate;
use grammar::{NonterminalId, TreeGrammar};
use plan::Plan;

pub struct Analysis {
    grammar: TreeGrammar,
    plan: Plan,
    /// Each start symbol that has been proved to cover a shape, and that shape.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    proved: Vec<(NonterminalId, NonterminalId)>,
}

/// Whether a file holds tree-rewriting rules rather than a Yacc grammar.
pub fn is_rules_file(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("brg"))
}

/// `None` means that the file could not be read. The checks may report errors even so.
pub fn analyse(source: &Source, diagnostics: &mut Diagnostics) -> Option<Analysis> {
    let file = read::read(source, diagnostics)?;
    let mut grammar = resolve::resolve(file, source, diagnostics);
    if diagnostics.has_errors() {
        return None;
    }
    grammar.variants = commute::variants(&grammar, diagnostics);
    let plan = plan::plan(&grammar);
    usage::check(&grammar, diagnostics);
    losers::warn(&grammar, &plan, diagnostics);
    let proved = coverage::prove(&grammar, diagnostics);
    Some(Analysis { grammar, plan, proved })
}
