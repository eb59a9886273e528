//! Row displacement (Dragon Book, 2nd edition, 3.9.8), in the layout of the run time's `Table`.

use support::IndexVec;

use crate::automaton::{DEAD, Dfa, StateId};

/// Only so many cells at the end are searched for room, which keeps packing linear.
const SEARCHED: usize = 256;

#[derive(Clone, Copy)]
pub(super) struct Row {
    /// Where its cells start; 0 only if the state has no way on.
    pub base: usize,
    /// The state whose cells serve where it has none.
    pub fallback: StateId,
    /// The target where neither has a cell.
    pub usual: StateId,
}

pub(super) struct Packed {
    pub rows: IndexVec<StateId, Row>,
    /// The owner and the target.
    pub cells: Vec<(StateId, StateId)>,
}

pub(super) fn pack<L>(dfa: &Dfa<L>) -> Packed {
    let usual: IndexVec<StateId, _> =
        dfa.labels.ids().map(|state| commonest(dfa.row(state).iter().copied())).collect();
    let leads_to =
        dfa.labels.ids().map(|state| commonest(dfa.edges(state).map(|(_, target)| target)));
    let leads_to: IndexVec<StateId, _> = leads_to.collect();
    let mut packed = Packed {
        rows: usual.map(|&usual| Row { base: 0, fallback: DEAD, usual }),
        cells: Vec::new(),
    };

    for state in dfa.states().filter(|&state| leads_to[state] != DEAD) {
        let (row, other) = (dfa.row(state), leads_to[state]);
        let mut classes: Vec<_> =
            (0..dfa.width).filter(|&class| row[class] != usual[state]).collect();
        // A row may be much like that of the loop to which it mostly leads, as a keyword's is a name's.
        if other != state && leads_to[other] == other {
            let differences: Vec<_> =
                (0..dfa.width).filter(|&class| row[class] != dfa.row(other)[class]).collect();
            if differences.len() < classes.len() {
                (classes, packed.rows[state].fallback, packed.rows[state].usual) =
                    (differences, other, usual[other]);
            }
        }

        let is_free = |at: usize| packed.cells.get(at).is_none_or(|&(owner, _)| owner == DEAD);
        let end = packed.cells.len().max(1);
        let fits = |base: &usize| classes.iter().all(|class| is_free(base + class));
        let base = (end.saturating_sub(SEARCHED).max(1)..end).find(fits).unwrap_or(end);
        for class in classes {
            packed.cells.resize(packed.cells.len().max(base + class + 1), (DEAD, DEAD));
            packed.cells[base + class] = (state, row[class]);
        }
        packed.rows[state].base = base;
    }
    packed
}

fn commonest(targets: impl Iterator<Item = StateId>) -> StateId {
    let mut targets: Vec<_> = targets.collect();
    targets.sort_unstable();
    targets.chunk_by(|a, b| a == b).max_by_key(|same| same.len()).map_or(DEAD, |same| same[0])
}
