//! LALR(1) lookaheads, after DeRemer and Pennello (1982). On an automaton whose states have been
//! split, the same computation gives the lookaheads of IELR(1) or canonical LR(1).

use support::{BitSet, Idx, IndexVec, graph, index_type};

use super::TooLarge;
use super::automaton::{Automaton, State, StateId};
use super::items::{Items, ProductionId};
use crate::grammar::{NonterminalId, Symbol, TerminalId};
use crate::sets::Tokens;

/// A set for each reduction of each state.
pub type Lookaheads = IndexVec<StateId, Vec<Tokens>>;

index_type! {
    /// A transition on a nonterminal.
    pub struct GotoId
}

/// Which reductions get their lookaheads.
#[derive(Clone, Copy)]
pub enum Needed {
    Everywhere,
    /// Only in states that have something else to do.
    ForChoices,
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
        let included = |rule, path: &[StateId], found: &mut Vec<GotoId>| {
            for (&symbol, &state) in self.items.right(rule)[1..].iter().zip(path).rev() {
                let Some(Symbol::Nonterminal(nonterminal)) = symbol else { return None };
                found.push(self.id(state, nonterminal));
                if !self.items.sets.nullable.contains(nonterminal) {
                    return None;
                }
            }
            self.items.right(rule)[0]?.nonterminal()
        };
        let at_end = |rule, path: &[StateId]| {
            let mut found = Vec::new();
            (included(rule, path, &mut found), found)
        };
        self.each_path(ends_in_nonterminal, at_end, |from, goto, (first, later)| {
            first.iter().for_each(|&first| includes[self.id(from, first)].push(goto));
            later.iter().for_each(|&inner| includes[inner].push(goto));
        });
        let mut follows = self.reads();
        graph::close_sets(&includes, &mut follows);
        follows
    }

    /// The lookback relation: a reduction sees the follows of each goto that it may lead to.
    pub fn lookaheads(&self, follows: &IndexVec<GotoId, Tokens>, needed: Needed) -> Lookaheads {
        let count = |state: &State| match (needed, state.reductions.len()) {
            (Needed::ForChoices, 1) if state.shifts.is_empty() => 0,
            (_, all) => all,
        };
        let wanted: BitSet<ProductionId> = self
            .automaton
            .iter()
            .flat_map(|state| &state.reductions[..count(state)])
            .copied()
            .collect();

        // This is the innermost loop of the whole analysis, so its sets lie side by side, in blocks of one size.
        const BLOCK: usize = 8;
        let width = follows.iter().map(|set| set.words().len().div_ceil(BLOCK)).max().unwrap_or(0);
        let mut size = 0;
        let first = self.automaton.map(|state| {
            size += count(state) * width;
            size - count(state) * width
        });
        let mut blocks = vec![[0u64; BLOCK]; size];
        let (mut current, mut follow) = (None, vec![[0u64; BLOCK]; width]);
        let place = |rule, path: &[StateId]| {
            let end = path[path.len() - 1];
            let state = &self.automaton[end];
            Some(first[end] + width * state.reductions[..count(state)].binary_search(&rule).ok()?)
        };
        self.each_path(
            |rule| wanted.contains(rule),
            place,
            |_, goto, &place| {
                let Some(place) = place else { return };
                if current.replace(goto) != Some(goto) {
                    let (words, padded) = (follows[goto].words(), follow.as_flattened_mut());
                    padded[..words.len()].copy_from_slice(words);
                    padded[words.len()..].fill(0);
                }
                for (block, new) in blocks[place..place + width].iter_mut().zip(&follow) {
                    *block = std::array::from_fn(|word| block[word] | new[word]);
                }
            },
        );
        let set = |state, index| {
            Tokens::from_words(blocks[first[state] + index * width..][..width].as_flattened())
        };
        self.automaton
            .entries()
            .map(|(id, state)| {
                (0..state.reductions.len())
                    .map(|index| if count(state) == 0 { Tokens::new() } else { set(id, index) })
                    .collect()
            })
            .collect()
    }

    /// Visits each goto, with its state, once for each `wanted` rule of its nonterminal.
    ///
    /// `digest` is given the states that the rule passes after its first symbol, or for an empty rule the
    /// goto's own. Most gotos lead a rule into the same states, so its last result is used again.
    pub fn each_path<T>(
        &self,
        wanted: impl Fn(ProductionId) -> bool,
        digest: impl Fn(ProductionId, &[StateId]) -> T,
        mut visit: impl FnMut(StateId, GotoId, &T),
    ) {
        // The column of each rule's first symbol in `next`, whose last column is for none.
        let (terminals, none) =
            (self.items.terminal_count(), self.items.terminal_count() + self.items.of.len());
        let column = |rule| match self.items.right(rule).first() {
            Some(Some(Symbol::Terminal(terminal))) => terminal.index(),
            Some(Some(Symbol::Nonterminal(nonterminal))) => terminals + nonterminal.index(),
            _ => none,
        };
        let mut rules = self.items.of.map(|rules| {
            let wanted = rules.iter().filter(|&&rule| wanted(rule));
            wanted.map(|&rule| (rule, column(rule), None::<(StateId, T)>)).collect::<Vec<_>>()
        });

        let (mut next, mut path) = (vec![StateId::new(0); none + 1], Vec::new());
        for (from, state) in self.automaton.entries().filter(|(_, state)| !state.gotos.is_empty()) {
            let starts = state.gotos.iter().map(|&(on, _)| &rules[on]);
            if starts.clone().map(Vec::len).sum::<usize>() * 4 > state.shifts.len() {
                state.shifts.iter().for_each(|&(on, to)| next[on.index()] = to);
            } else {
                // Few of the shifts are wanted.
                for &(_, column, _) in starts.flatten().filter(|rule| rule.1 < terminals) {
                    next[column] =
                        state.shift(TerminalId::new(column)).expect("the rule is predicted");
                }
            }
            state.gotos.iter().for_each(|&(on, to)| next[terminals + on.index()] = to);
            next[none] = from;
            for (index, &(nonterminal, _)) in state.gotos.iter().enumerate() {
                let goto = GotoId::new(self.first[from] + index);
                for (rule, column, last) in &mut rules[nonterminal] {
                    match last {
                        Some((second, result)) if *second == next[*column] => {
                            visit(from, goto, result)
                        }
                        _ => {
                            path.clear();
                            path.push(next[*column]);
                            for &symbol in self.items.right(*rule).iter().skip(1).flatten() {
                                path.push(
                                    self.automaton[path[path.len() - 1]]
                                        .after(symbol)
                                        .expect("the rule goes on"),
                                );
                            }
                            visit(from, goto, &last.insert((path[0], digest(*rule, &path))).1);
                        }
                    }
                }
            }
        }
    }
}
