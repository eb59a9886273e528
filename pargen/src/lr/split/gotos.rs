//! The transitions on nonterminals, numbered.

use support::{BitSet, Idx, IndexVec, graph, index_type};

use crate::grammar::NonterminalId;
use crate::lr::automaton::{Automaton, StateId};
use crate::lr::items::Items;
use crate::sets::Tokens;

index_type!(pub struct GotoId);

pub struct Gotos<'a> {
    pub items: &'a Items<'a>,
    pub automaton: &'a Automaton,
    first: IndexVec<StateId, usize>,
    count: usize,
}

impl<'a> Gotos<'a> {
    pub fn new(items: &'a Items<'a>, automaton: &'a Automaton) -> Self {
        let mut count = 0;
        let first = automaton.map(|state| {
            count += state.gotos.len();
            count - state.gotos.len()
        });
        Gotos { items, automaton, first, count }
    }

    pub fn id(&self, from: StateId, on: NonterminalId) -> GotoId {
        GotoId::new(
            self.first[from] + self.automaton[from].goto_index(on).expect("the state predicts it"),
        )
    }

    pub fn table<T: Clone>(&self, value: T) -> IndexVec<GotoId, T> {
        IndexVec::filled(self.count, value)
    }

    /// The tokens that can be shifted after each goto, perhaps past empty nonterminals.
    pub fn reads(&self) -> IndexVec<GotoId, Tokens> {
        let targets = || self.automaton.iter().flat_map(|state| &state.gotos).map(|goto| goto.1);
        let mut reads = self.automaton.map(|_| Tokens::new());
        let mut edges = self.automaton.map(|_| Vec::new());
        for target in targets().collect::<BitSet<StateId>>().iter() {
            let state = &self.automaton[target];
            reads[target] = state.shiftable();
            edges[target].extend(
                state
                    .gotos
                    .iter()
                    .filter(|goto| self.items.sets.nullable.contains(goto.0))
                    .map(|goto| goto.1),
            );
        }
        graph::close_sets(&edges, &mut reads);
        targets().map(|target| reads[target].clone()).collect()
    }
}
