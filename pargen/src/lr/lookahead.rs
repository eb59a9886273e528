//! LALR(1) lookaheads, after DeRemer and Pennello (1982). On an automaton whose states have been
//! split, the same computation gives the lookaheads of IELR(1) or canonical LR(1).

use support::{BitSet, Idx, IndexVec, graph, index_type};

use super::TooLarge;
use super::automaton::{Automaton, StateId};
use super::items::{Items, ProductionId};
use crate::grammar::{NonterminalId, Symbol};
use crate::sets::Tokens;

/// A set for each reduction of each state.
pub type Lookaheads = IndexVec<StateId, Vec<Tokens>>;

index_type! {
    /// A transition on a nonterminal.
    pub struct GotoId
}

pub struct Gotos<'a> {
    pub items: &'a Items<'a>,
    pub automaton: &'a Automaton,
    first: IndexVec<StateId, usize>,
    count: usize,
}

impl<'a> Gotos<'a> {
    pub fn new(items: &'a Items<'a>, automaton: &'a Automaton) -> Result<Self, TooLarge> {
        let mut count = 0;
        let first = automaton.map(|state| {
            count += state.gotos.len();
            count - state.gotos.len()
        });
        // The sets are sparse in any real grammar, so a quarter of their worst size is counted.
        let sets = count + automaton.iter().map(|state| state.reductions.len()).sum::<usize>();
        TooLarge::check(sets * (items.terminal_count() / 256 + 8))?;
        Ok(Gotos { items, automaton, first, count })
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

    /// The tokens that can follow each goto: its reads, and the follows of the gotos that include it.
    pub fn follows(&self) -> IndexVec<GotoId, Tokens> {
        let mut includes = self.table(Vec::new());
        let ends_in_nonterminal =
            |rule| matches!(self.items.right(rule).last(), Some(Some(Symbol::Nonterminal(_))));
        self.each_path(ends_in_nonterminal, |goto, rule, path| {
            for (&symbol, &state) in self.items.right(rule).iter().zip(path).rev() {
                let Some(Symbol::Nonterminal(nonterminal)) = symbol else { break };
                includes[self.id(state, nonterminal)].push(goto);
                if !self.items.sets.nullable.contains(nonterminal) {
                    break;
                }
            }
        });
        let mut follows = self.reads();
        graph::close_sets(&includes, &mut follows);
        follows
    }

    /// The lookback relation: a reduction sees the follows of each goto that it may lead to.
    pub fn lookaheads(&self, follows: &IndexVec<GotoId, Tokens>) -> Lookaheads {
        let mut lookaheads =
            self.automaton.map(|state| vec![Tokens::new(); state.reductions.len()]);
        self.each_path(
            |_| true,
            |goto, rule, path| {
                let end = path[path.len() - 1];
                let reduction = self.automaton[end]
                    .reductions
                    .binary_search(&rule)
                    .expect("the rule ends here");
                lookaheads[end][reduction].union_with(&follows[goto]);
            },
        );
        lookaheads
    }

    /// Visits each goto with each `wanted` rule of its nonterminal, and the states that the rule passes.
    pub fn each_path(
        &self,
        wanted: impl Fn(ProductionId) -> bool,
        mut visit: impl FnMut(GotoId, ProductionId, &[StateId]),
    ) {
        let rules = self
            .items
            .of
            .map(|rules| rules.iter().copied().filter(|&rule| wanted(rule)).collect::<Vec<_>>());
        // Most rules that a large state predicts are one keyword long, so the first step is not searched for.
        let mut shifts = IndexVec::filled(self.items.terminal_count(), StateId::new(0));
        let mut path = Vec::new();
        for (from, state) in self.automaton.entries().filter(|(_, state)| !state.gotos.is_empty()) {
            state.shifts.iter().for_each(|&(terminal, to)| shifts[terminal] = to);
            for (index, &(nonterminal, _)) in state.gotos.iter().enumerate() {
                for &rule in &rules[nonterminal] {
                    path.clear();
                    path.push(from);
                    for &symbol in self.items.right(rule).iter().flatten() {
                        path.push(match (symbol, &path[..]) {
                            (Symbol::Terminal(terminal), [_]) => shifts[terminal],
                            _ => self.automaton[path[path.len() - 1]]
                                .after(symbol)
                                .expect("the rule goes on"),
                        });
                    }
                    visit(GotoId::new(self.first[from] + index), rule, &path);
                }
            }
        }
    }
}
