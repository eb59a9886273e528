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
    let mut packed = Packed { rows: IndexVec::new(), cells: Vec::new() };
    let (mut usual, mut leads_to) = (IndexVec::<StateId, _>::new(), IndexVec::<StateId, _>::new());
    let mut counts = IndexVec::<StateId, usize>::filled(dfa.labels.len(), 0);
    for state in dfa.labels.ids() {
        // Of the targets that are as common, the last wins.
        let mut commonest = (0, DEAD);
        for &target in dfa.row(state) {
            counts[target] += 1;
            if target != DEAD {
                commonest = commonest.max((counts[target], target));
            }
        }
        leads_to.push(commonest.1);
        usual.push(if counts[DEAD] > commonest.0 { DEAD } else { commonest.1 });
        packed.rows.push(Row { base: 0, fallback: DEAD, usual: usual[state] });
        for &target in dfa.row(state) {
            counts[target] = 0;
        }
    }

    for state in dfa.states().filter(|&state| leads_to[state] != DEAD) {
        let (row, other) = (dfa.row(state), leads_to[state]);
        let unlike = |expected: &dyn Fn(usize) -> StateId| -> Vec<_> {
            (0..dfa.width).filter(|&class| row[class] != expected(class)).collect()
        };
        let mut classes = unlike(&|_| usual[state]);
        // A row may be much like that of the loop to which it mostly leads, as a keyword's is a name's.
        if other != state && leads_to[other] == other {
            let differences = unlike(&|class| dfa.row(other)[class]);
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
