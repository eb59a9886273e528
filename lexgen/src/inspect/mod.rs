//! The calls that look at a file without generating code. Each treats its actions as opaque.

pub mod dot;
pub mod graph;
pub mod html;
pub mod interpreter;
mod railroad;
pub mod report;
pub mod scan;
pub mod verify;

use crate::Analysis;
use crate::automaton::{Dfa, minimize};
use crate::spec::RuleId;

/// The smallest automaton in which the same rule wins on every string.
fn minimal(analysis: &Analysis) -> Dfa<Option<RuleId>> {
    minimize(&analysis.dfa, |state| analysis.dfa.labels[state].first().copied())
}
