//! Knuth's canonical LR(1) automaton: a state for each distinct way to give lookaheads to a kernel.

use std::collections::HashMap;

use indexmap::IndexSet;
use support::{Idx, index_type};

use super::{Flow, Gotos, Source};
use crate::lr::TooLarge;
use crate::lr::automaton::{Automaton, StateId};
use crate::sets::Tokens;

index_type!(struct SetId);

pub fn split(gotos: &Gotos) -> Result<Automaton, TooLarge> {
    let (flow, cores) = (Flow::new(gotos), gotos.automaton);
    let mut sets = IndexSet::from([Tokens::new()]);
    let initial = cores.ids().take(gotos.items.starts.len());
    let mut found: IndexSet<(StateId, Vec<SetId>)> =
        initial.map(|core| (core, vec![SetId::new(0)])).collect();

    let (mut automaton, mut size) = (Automaton::new(), 0);
    let (mut follows, mut key) = (HashMap::new(), (StateId::new(0), Vec::new()));
    while let Some((core, kernel)) = found.get_index(automaton.len()).cloned() {
        let mut state = cores[core].clone();
        follows.clear();

        for target in state.targets_mut() {
            key.0 = *target;
            key.1.clear();
            key.1.extend(flow.sources(core, *target).map(|source| match source {
                Source::Kernel(slot) => kernel[slot.index()],
                Source::Goto(goto) => *follows.entry(goto).or_insert_with(|| {
                    let set = flow.follows(goto, |slot| &sets[kernel[slot.index()].index()]);
                    size += set.words().len();
                    SetId::new(sets.insert_full(set).0)
                }),
            }));
            *target = StateId::new(
                found.get_index_of(&key).unwrap_or_else(|| found.insert_full(key.clone()).0),
            );
            size += key.1.len();
        }
        size += state.size();
        TooLarge::check(size + (found.len() - automaton.len()) * 16)?;
        automaton.push(state);
    }
    Ok(automaton)
}
