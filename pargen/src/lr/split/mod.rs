//! Splitting LR(0) states by their lookaheads: wherever they differ, or only where it matters.

mod annotations;
pub mod canonical;
mod gotos;
pub mod ielr;

use support::{BitSet, Idx, IndexVec, graph, index_type};

use super::automaton::StateId;
use super::items::Item;
use crate::grammar::Symbol;
use crate::sets::Tokens;
use gotos::GotoId;
pub use gotos::Gotos;

index_type! {
    /// The place of an item in its state's kernel.
    struct Slot
}

/// How the lookaheads of one state's kernel flow into the next.
struct Flow<'a> {
    gotos: &'a Gotos<'a>,
    /// The tokens that follow a goto whatever the lookaheads of its state are.
    always: IndexVec<GotoId, Tokens>,
    /// The kernel items whose lookaheads follow it too.
    inherited: IndexVec<GotoId, BitSet<Slot>>,
}

/// Where in a state an item gets its lookaheads.
#[derive(Clone, Copy)]
enum Source {
    Kernel(Slot),
    Goto(GotoId),
}

impl<'a> Flow<'a> {
    fn new(gotos: &'a Gotos<'a>) -> Self {
        let items = gotos.items;
        let ends_with = |item: Item| match items.next(item) {
            Some(Symbol::Nonterminal(next)) if items.is_nullable_from(item.advanced()) => {
                Some(next)
            }
            _ => None,
        };
        let (mut inherited, mut edges) = (gotos.table(BitSet::new()), gotos.table(Vec::new()));
        for (id, state) in gotos.automaton.entries() {
            for (slot, &item) in state.kernel.iter().enumerate() {
                if let Some(next) = ends_with(item) {
                    inherited[gotos.id(id, next)].insert(Slot::new(slot));
                }
            }
            for &(left, _) in &state.gotos {
                for next in items.of[left]
                    .iter()
                    .filter_map(|&rule| ends_with(items.productions[rule].first))
                {
                    edges[gotos.id(id, next)].push(gotos.id(id, left));
                }
            }
        }
        let mut always = gotos.reads();
        graph::close_sets(&edges, &mut always);
        graph::close_sets(&edges, &mut inherited);
        Flow { gotos, always, inherited }
    }

    /// `item` is in the closure of `state`.
    fn source(&self, state: StateId, item: Item) -> Source {
        match self.gotos.automaton[state].kernel.binary_search(&item) {
            Ok(slot) => Source::Kernel(Slot::new(slot)),
            Err(_) => {
                let left = self.gotos.items.productions[self.gotos.items.production_of(item)].left;
                Source::Goto(
                    self.gotos.id(state, left.expect("only kernels hold the added start rules")),
                )
            }
        }
    }

    /// The sources in `from` of the kernel of its successor `to`.
    fn sources(&self, from: StateId, to: StateId) -> impl Iterator<Item = Source> {
        self.gotos.automaton[to].kernel.iter().map(move |&item| self.source(from, item.retreated()))
    }

    fn follows<'t>(&self, goto: GotoId, kernel: impl Fn(Slot) -> &'t Tokens) -> Tokens {
        let mut follows = self.always[goto].clone();
        self.inherited[goto].iter().for_each(|slot| _ = follows.union_with(kernel(slot)));
        follows
    }
}
