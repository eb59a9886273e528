//! White space, as the automaton shows it: bytes that always start a skipped match of only such bytes.

use support::IndexVec;

use super::{Choices, OutcomeId};
use crate::automaton::{Classes, Dfa, entry};
use crate::pattern::CharSet;
use crate::spec::{ConditionId, Spec};

pub(super) fn find(
    dfa: &Dfa<Choices>,
    classes: &Classes,
    spec: &Spec,
    skip: Option<OutcomeId>,
) -> IndexVec<ConditionId, CharSet> {
    let is_skipped =
        |state| matches!(dfa.labels[state].as_deref(), Some(&[only]) if Some(only) == skip);
    let mut found = IndexVec::new();
    for condition in spec.conditions.ids() {
        let mut blanks = Vec::new();
        for class in classes.members.ids() {
            if classes.members[class].is_ascii() {
                blanks.push(class);
            }
        }
        loop {
            let before = blanks.clone();
            let is_blank = |class, at_line_start| {
                let state = dfa.step(dfa.starts[entry(condition, at_line_start)], class);
                is_skipped(state)
                    && dfa
                        .edges(state)
                        .iter()
                        .all(|(class, target)| *target == state && before.contains(class))
            };
            blanks.retain(|&class| is_blank(class, false) && is_blank(class, true));
            if blanks.len() == before.len() {
                break;
            }
        }
        found.push(classes.union(&blanks));
    }
    found
}
