//! A deterministic automaton as a plain table.

use support::{Idx, IndexVec, index_type};

use super::{ClassId, Classes};
use crate::pattern::CharSet;

index_type!(pub struct StateId);

/// The state from which nothing is accepted. Every automaton has it.
pub const DEAD: StateId = StateId(0);

/// `L` says what a state accepts.
#[derive(Clone, Debug)]
pub struct Dfa<L> {
    /// The number of classes.
    pub width: usize,
    /// A row for each state.
    pub next: Vec<StateId>,
    pub labels: IndexVec<StateId, L>,
    pub starts: Vec<StateId>,
}

impl<L> Dfa<L> {
    pub fn row(&self, state: StateId) -> &[StateId] {
        &self.next[state.index() * self.width..][..self.width]
    }

    #[inline]
    pub fn step(&self, state: StateId, class: ClassId) -> StateId {
        self.next[state.index() * self.width + class.index()]
    }

    /// The transitions that do not lead to the dead state.
    pub fn edges(&self, state: StateId) -> impl Iterator<Item = (ClassId, StateId)> + Clone {
        let edges = self.row(state).iter().enumerate();
        edges
            .filter(|&(_, &target)| target != DEAD)
            .map(|(class, &target)| (ClassId::new(class), target))
    }

    /// The same, joined into one for each target.
    pub fn edge_sets(&self, state: StateId, classes: &Classes) -> Vec<(CharSet, StateId)> {
        let mut edges: Vec<_> = self.edges(state).collect();
        edges.sort_by_key(|&(_, target)| target);
        let join = |group: &[(ClassId, StateId)]| {
            let ranges = group.iter().flat_map(|&(class, _)| classes.members[class].ranges());
            (ranges.copied().collect(), group[0].1)
        };
        edges.chunk_by(|a, b| a.1 == b.1).map(join).collect()
    }

    /// All states but the dead one.
    pub fn states(&self) -> impl ExactSizeIterator<Item = StateId> + Clone + use<L> {
        (1..self.labels.len()).map(StateId::new)
    }
}
