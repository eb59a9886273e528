//! From patterns to a DFA: character classes, Thompson's construction, subsets, minimisation.

mod classes;
mod dfa;
mod minimize;
mod nfa;
mod split;
mod subsets;

use support::Idx;

use crate::spec::ConditionId;
pub use classes::{ClassId, Classes};
pub use dfa::{DEAD, Dfa, StateId};
pub use minimize::minimize;
pub use nfa::Nfa;
#[cfg(feature = "cli")]
pub use nfa::NfaState;
pub use split::{Split, Splits};
pub use subsets::{Accepted, determinize};

/// Which of an automaton's starts serves a condition. Each has two, for `^`.
pub fn entry(condition: ConditionId, at_line_start: bool) -> usize {
    2 * condition.index() + usize::from(at_line_start)
}
