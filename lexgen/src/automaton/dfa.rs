//! A deterministic automaton as a plain table.

use support::{Idx, IndexVec, index_type, sort};

use super::ClassId;

index_type!(pub struct StateId);

/// The state from which nothing is accepted. Every automaton has it.
pub const DEAD: StateId = StateId(0);

/// `L` says what a state accepts.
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
    pub fn edges(&self, state: StateId) -> Vec<(ClassId, StateId)> {
        edges(self.row(state))
    }

    /// The same, joined into one for each target, ascending.
    pub fn edges_by_target(&self, state: StateId) -> Vec<(Vec<ClassId>, StateId)> {
        by_target(self.edges(state))
    }

    /// All states but the dead one.
    pub fn states(&self) -> impl ExactSizeIterator<Item = StateId> + Clone + use<L> {
        (1..self.labels.len()).map(StateId::new)
    }
}

// These stand apart so as to be compiled once, and not for each kind of label.
pub(super) fn edges(row: &[StateId]) -> Vec<(ClassId, StateId)> {
    let mut edges = Vec::new();
    for (class, &target) in row.iter().enumerate() {
        if target != DEAD {
            edges.push((ClassId::new(class), target));
        }
    }
    edges
}

fn by_target(mut edges: Vec<(ClassId, StateId)>) -> Vec<(Vec<ClassId>, StateId)> {
    sort::by_key(&mut edges, |edge| edge.1.index());
    let mut joined: Vec<(Vec<ClassId>, StateId)> = Vec::new();
    for (class, target) in edges {
        match joined.last_mut() {
            Some((classes, last)) if *last == target => classes.push(class),
            _ => joined.push((vec![class], target)),
        }
    }
    joined
}
