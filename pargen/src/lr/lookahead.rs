//! LALR(1) lookaheads, as sets that flow along a graph (DeRemer and Pennello, 1982). On an automaton
//! whose states have been split, the same computation gives those of IELR(1) or canonical LR(1).
//!
//! The paper's relations `includes` and `lookback` leap from one end of a rule to the other, so each
//! goto walks all its rules. Here a set passes each kernel item on the way, and the gotos that lead
//! into one state share the rest of the walk.

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};
use support::{BitSet, Idx, IndexVec, Lists, graph, index_type};

use super::TooLarge;
use super::automaton::{Automaton, LONG_LIST, State, StateId};
use super::items::{Item, Items, ProductionId};
use crate::grammar::{NonterminalId, Symbol};
use crate::sets::Tokens;

/// A set for each reduction of each state.
pub type Lookaheads = IndexVec<StateId, Vec<Tokens>>;

/// Which reductions get their lookaheads.
#[derive(Clone, Copy)]
pub enum Needed {
    /// All of them, and every kernel item too.
    Everywhere,
    /// Only those of states that have something else to do.
    ForChoices,
}

impl Needed {
    fn is_in(self, state: &State) -> bool {
        matches!(self, Needed::Everywhere) || state.reductions.len() > 1 || !state.shifts.is_empty()
    }
}

index_type! {
    /// What has a set: the tokens that a state reads, the follows of a goto, or a kernel item.
    struct Node
}
index_type!(struct SetId);
index_type! {
    /// Where in a state an item has its lookaheads: the goto on a nonterminal, or a kernel item.
    struct Origin
}

/// The node whose set is empty, and that set.
const NOTHING: Node = Node(0);
const EMPTY: SetId = SetId(0);

pub struct Solution<'a> {
    items: &'a Items<'a>,
    automaton: &'a Automaton,
    needed: Needed,
    /// The gotos of a state have adjacent nodes.
    first_goto: IndexVec<StateId, usize>,
    kernels: Lists<StateId, Node>,
    set_of: IndexVec<Node, SetId>,
    /// Few sets differ, so each is kept once.
    sets: IndexSet<Tokens, FxBuildHasher>,
}

/// What a state takes from each state before it.
struct Demands {
    /// For its kernel items.
    items: Lists<StateId, (Node, Origin)>,
    /// For the goto that leads to it, from the items whose rest can be empty.
    gotos: Lists<StateId, Origin>,
    /// The node of the tokens that it reads, if a goto leads to it.
    reads: IndexVec<StateId, Node>,
}

pub fn solve<'a>(
    items: &'a Items<'a>,
    automaton: &'a Automaton,
    needed: Needed,
) -> Result<Solution<'a>, TooLarge> {
    let mut nodes = 1;
    let first_goto = automaton.map(|state| {
        nodes += state.gotos.len();
        nodes - state.gotos.len()
    });
    let mut solution = Solution {
        items,
        automaton,
        needed,
        first_goto,
        kernels: Lists::new(),
        set_of: IndexVec::filled(nodes, EMPTY),
        sets: IndexSet::default(),
    };
    solution.sets.insert(Tokens::new());
    let demands = solution.demands();
    let edges = solution.edges(&demands)?;
    solution.close(&edges);
    Ok(solution)
}

impl Solution<'_> {
    /// Of a kernel item, by its place in the kernel.
    pub fn of_item(&self, state: StateId, slot: usize) -> &Tokens {
        &self.sets[self.set_of[self.kernels[state][slot]].index()]
    }

    pub fn of_reductions(&self) -> Lookaheads {
        let set = |id: StateId, state: &State, rule: ProductionId| {
            let node = match state.kernel.binary_search(&self.items.last(rule)) {
                _ if !self.needed.is_in(state) => NOTHING,
                Ok(slot) => self.kernels[id][slot],
                Err(_) => {
                    let left = self.items.productions[rule].left;
                    let index = left.and_then(|left| state.goto_index(left));
                    Node::new(self.first_goto[id] + index.expect("the state predicts it"))
                }
            };
            self.sets[self.set_of[node].index()].clone()
        };
        let states = self.automaton.entries();
        states
            .map(|(id, state)| state.reductions.iter().map(|&rule| set(id, state, rule)).collect())
            .collect()
    }

    fn kernel_origin(&self, item: Item) -> Origin {
        Origin::new(self.items.of.len() + item.index())
    }

    /// The origin of a kernel item's lookaheads in the states before its own. The added rules have none.
    fn origin_before(&self, item: Item) -> Option<Origin> {
        let production = &self.items.productions[self.items.production_of(item)];
        let left = production.left?;
        Some(match item.retreated() {
            before if before == production.first => goto_origin(left),
            before => self.kernel_origin(before),
        })
    }

    /// Gives nodes to the kernel items whose lookaheads are wanted or are passed on, and to the reads.
    fn demands(&mut self) -> Demands {
        let (items, automaton) = (self.items, self.automaton);
        let choosing = automaton.iter().filter(|state| self.needed.is_in(state));
        let mut wanted: BitSet<_> = choosing.flat_map(|state| &state.reductions).copied().collect();
        wanted.extend(
            (items.productions.ids())
                .filter(|&rule| matches!(items.right(rule), [.., Some(Symbol::Nonterminal(_))])),
        );

        let mut demands =
            Demands { items: Lists::new(), gotos: Lists::new(), reads: IndexVec::new() };
        let (mut nodes, mut for_items, mut for_goto) = (Vec::new(), Vec::new(), Vec::new());
        let mut read_by_list = FxHashMap::default();
        for state in automaton {
            let after_goto = items.dot(state.kernel[0]) > 0
                && matches!(items.next(state.kernel[0].retreated()), Some(Symbol::Nonterminal(_)));
            for &item in &state.kernel {
                let Some(origin) = self.origin_before(item) else {
                    nodes.push(NOTHING);
                    continue;
                };
                if after_goto && items.is_nullable_from(item) {
                    for_goto.push(origin);
                }
                let is_wanted = match items.next(item) {
                    None => self.needed.is_in(state),
                    Some(_) => wanted.contains(items.production_of(item)),
                };
                nodes.push(match for_items.last() {
                    _ if !is_wanted => NOTHING,
                    Some(&(node, same)) if same == origin => node,
                    _ => {
                        for_items.push((self.set_of.next_id(), origin));
                        self.set_of.push(EMPTY)
                    }
                });
            }
            self.kernels.push(&nodes);
            demands.items.push(&for_items);
            demands.gotos.push(&for_goto);
            nodes.clear();
            for_items.clear();
            for_goto.clear();

            demands.reads.push(if after_goto && state.shifts.len() + state.gotos.len() > 0 {
                let set = || SetId::new(self.sets.insert_full(state.shiftable()).0);
                self.set_of.push(*read_by_list.entry(Rc::as_ptr(&state.shifts)).or_insert_with(set))
            } else {
                NOTHING
            });
        }
        demands
    }

    /// From each node to those whose sets it includes.
    fn edges(&mut self, demands: &Demands) -> Result<Lists<Node, Node>, TooLarge> {
        let mut edges = Vec::new();
        let mut here = IndexVec::filled(self.items.of.len() + self.items.count(), NOTHING);
        // A list of shifts that states share takes from each of them through nodes of its own.
        let mut relays: FxHashMap<_, IndexMap<Origin, Node, FxBuildHasher>> = FxHashMap::default();
        for (id, state) in self.automaton.entries() {
            for (&item, &node) in state.kernel.iter().zip(&self.kernels[id]) {
                here[self.kernel_origin(item)] = node;
            }
            for (index, &(on, _)) in state.gotos.iter().enumerate() {
                here[goto_origin(on)] = Node::new(self.first_goto[id] + index);
            }

            for &(on, to) in &state.gotos {
                let (goto, reads) = (here[goto_origin(on)], demands.reads[to]);
                if reads != NOTHING {
                    edges.push((goto, reads));
                    if demands.reads[id] != NOTHING && self.items.sets.nullable.contains(on) {
                        edges.push((demands.reads[id], reads));
                    }
                }
                edges.extend(demands.gotos[to].iter().map(|&origin| (goto, here[origin])));
                edges.extend(demands.items[to].iter().map(|&(node, origin)| (node, here[origin])));
            }

            let shifted = state.shifts.iter().flat_map(|shift| &demands.items[shift.1]);
            if state.shifts.len() < LONG_LIST || Rc::strong_count(&state.shifts) == 1 {
                shifted.for_each(|&(node, origin)| edges.push((node, here[origin])));
            } else {
                let relays = relays.entry(Rc::as_ptr(&state.shifts)).or_insert_with(|| {
                    let mut relays = IndexMap::default();
                    shifted.for_each(|&(node, origin)| {
                        let relay = relays.entry(origin).or_insert_with(|| self.set_of.push(EMPTY));
                        edges.push((node, *relay));
                    });
                    relays
                });
                edges.extend(relays.iter().map(|(&origin, &relay)| (relay, here[origin])));
            }
            TooLarge::check(edges.len())?;
        }
        Ok(Lists::from_pairs(self.set_of.len(), &edges))
    }

    /// The paper's Digraph. Most nodes take from one other, and then share its set.
    fn close(&mut self, edges: &Lists<Node, Node>) {
        let (sets, set_of) = (&mut self.sets, &mut self.set_of);
        let (mut parts, mut all) = (Vec::new(), Tokens::new());
        // The component that last took each set.
        let mut taken_by: IndexVec<SetId, Node> = IndexVec::filled(sets.len(), NOTHING);
        graph::each_component(set_of.len(), &|node| &edges[node], &mut |members| {
            parts.clear();
            for &member in members {
                for &node in [member].iter().chain(&edges[member]) {
                    let set = set_of[node];
                    if set != EMPTY && taken_by[set] != members[0] {
                        taken_by[set] = members[0];
                        parts.push(set);
                    }
                }
            }
            let set = match parts[..] {
                [] => EMPTY,
                [only] => only,
                [first, ..] => {
                    all.clone_from(&sets[first.index()]);
                    parts[1..].iter().for_each(|part| _ = all.union_with(&sets[part.index()]));
                    sets.get_index_of(&all).map(SetId::new).unwrap_or_else(|| {
                        sets.insert(all.clone());
                        taken_by.push(NOTHING)
                    })
                }
            };
            members.iter().for_each(|&member| set_of[member] = set);
        });
    }
}

fn goto_origin(on: NonterminalId) -> Origin {
    Origin::new(on.index())
}
