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
    let skipped = skip.map(|skip| vec![skip]);
    let blanks = |condition| {
        let starts = [false, true].map(|at_line_start| dfa.starts[entry(condition, at_line_start)]);
        let ascii = classes
            .members
            .entries()
            .filter(|(_, set)| set.ranges().iter().all(|range| range.1 < 0x80));
        let mut blanks: Vec<_> =
            ascii.map(|(class, _)| class).filter(|_| skipped.is_some()).collect();
        loop {
            let before = blanks.clone();
            blanks.retain(|&class| {
                starts.iter().map(|&start| dfa.step(start, class)).all(|state| {
                    dfa.labels[state] == skipped
                        && dfa
                            .edges(state)
                            .all(|(class, target)| target == state && before.contains(&class))
                })
            });
            if blanks == before {
                return blanks
                    .iter()
                    .flat_map(|&class| classes.members[class].ranges())
                    .copied()
                    .collect();
            }
        }
    };
    spec.conditions.ids().map(blanks).collect()
}
