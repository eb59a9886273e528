//! The proof that the unguarded rules cover every well-formed tree: inclusion of tree automata, by
//! antichains (Bouajjani and others, 2008).
//!
//! Well-formed trees are built from the smallest up, and each is known only by the set of the rules'
//! patterns that it matches. A tree is dropped if one of its shape, no larger, matches a subset: that one
//! is at least as hard to cover wherever it stands. Children join a node one at a time, and partial nodes
//! are thinned in the same way, so an operator with many children causes no explosion.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexSet;
use support::{BitSet, Diagnostic, Diagnostics, Idx, IndexVec, index_type};

use super::grammar::{Head, NonterminalId, OperatorId, Pattern, TreeGrammar};

const MAX_WORK: usize = 100_000_000;
const MAX_NODES_SHOWN: usize = 200;

/// The shape that each start symbol is held against.
fn obligations(grammar: &TreeGrammar) -> Vec<(NonterminalId, NonterminalId)> {
    let shape_of = |&start: &NonterminalId| {
        let name = &grammar.nonterminals[start].name;
        let named = grammar.shapes.ids().find(|&shape| grammar.shapes[shape].name == *name);
        Some((start, named.or(grammar.shapes.ids().next().filter(|_| grammar.starts.len() == 1))?))
    };
    grammar.starts.iter().filter_map(shape_of).collect()
}

/// Gives the start symbols and shapes for which the proof holds.
pub fn prove(
    grammar: &TreeGrammar,
    diagnostics: &mut Diagnostics,
) -> Vec<(NonterminalId, NonterminalId)> {
    let Some(first) = grammar.shapes.iter().next() else { return Vec::new() };
    let obligations = obligations(grammar);
    if obligations.is_empty() {
        let error = Diagnostic::error(first.span, "no shape has the name of a start symbol");
        diagnostics.push(error.note("each start symbol is held against the shape of its name"));
        return Vec::new();
    }

    let (rules, shapes) = (Automaton::of_rules(grammar), Automaton::of_shapes(grammar));
    let mut search = Search::new(grammar, &rules, &shapes);
    let finished = search.run();
    let mut proved = Vec::new();
    for (start, shape) in obligations {
        let (name, span) = (&grammar.nonterminals[start].name, grammar.shapes[shape].span);
        let trees = &search.whole[State::new(shape.index())];
        let missed = trees
            .iter()
            .find(|&&tree| !search.trees[tree].matches.contains(State::new(start.index())));
        if let Some(&tree) = missed {
            let mut error =
                Diagnostic::error(span, format!("the rules for `{name}` miss a well-formed tree"))
                    .note(format!("a smallest one is {}", search.written(tree)));
            if grammar.rules.iter().any(|rule| rule.guard.is_some()) {
                error = error.note("rules with a guard do not count, since it may be false");
            }
            diagnostics.push(error);
        } else if !finished {
            let message =
                format!("proving that `{name}` covers this shape takes more than {MAX_WORK} steps");
            diagnostics
                .push(Diagnostic::error(span, message).help("simplify the shape, or remove it"));
        } else {
            proved.push((start, shape));
        }
    }
    proved
}

index_type! {
    /// A nonterminal, at its own index, or a distinct pattern.
    struct State
}
index_type!(struct TreeId);

/// A tree grammar with one operator to a production.
struct Automaton {
    /// The head of each state's pattern, and its children.
    states: IndexSet<(Head, Vec<State>)>,
    /// The nonterminals that have each state as a right side.
    reduces_to: IndexVec<State, Vec<State>>,
}

impl Automaton {
    fn of_rules(grammar: &TreeGrammar) -> Automaton {
        let variants =
            grammar.variants.entries().map(|(id, variant)| (grammar.rule_of(id), &variant.pattern));
        let unguarded = variants.filter(|(rule, _)| rule.guard.is_none());
        Automaton::new(
            grammar.nonterminals.len(),
            unguarded.map(|(rule, pattern)| (rule.left, pattern)),
        )
    }

    fn of_shapes(grammar: &TreeGrammar) -> Automaton {
        let shapes = grammar.shapes.entries();
        let rules =
            shapes.flat_map(|(id, shape)| shape.patterns.iter().map(move |pattern| (id, pattern)));
        Automaton::new(grammar.shapes.len(), rules)
    }

    fn new<'a>(
        nonterminals: usize,
        rules: impl Iterator<Item = (NonterminalId, &'a Pattern)>,
    ) -> Automaton {
        fn state(states: &mut IndexSet<(Head, Vec<State>)>, pattern: &Pattern) -> State {
            let children = pattern.children.iter().map(|child| state(states, child)).collect();
            State::new(states.insert_full((pattern.head.clone(), children)).0)
        }
        let heads = (0..nonterminals).map(|id| Head::Nonterminal(NonterminalId::new(id)));
        let mut states = heads.chain([Head::Anything]).map(|head| (head, Vec::new())).collect();
        let rules: Vec<_> =
            rules.map(|(left, pattern)| (left, state(&mut states, pattern))).collect();
        let mut reduces_to = IndexVec::filled(states.len(), Vec::new());
        rules
            .into_iter()
            .for_each(|(left, right)| reduces_to[right].push(State::new(left.index())));
        Automaton { states, reduces_to }
    }

    fn anything(&self) -> State {
        State::new(self.states.get_index_of(&(Head::Anything, Vec::new())).expect("always a state"))
    }

    fn children(&self, state: State) -> &[State] {
        &self.states[state.index()].1
    }

    fn productions(&self) -> impl Iterator<Item = (State, OperatorId)> {
        self.states.iter().enumerate().flat_map(|(state, (head, _))| {
            let operators =
                if let Head::Operators(operators) = head { &operators[..] } else { &[] };
            operators.iter().map(move |&operator| (State::new(state), operator))
        })
    }
}

/// Where a tree belongs among the shapes.
#[derive(Clone, Copy)]
enum Slot {
    Whole(State),
    /// A node of this state that has only its first `children`.
    Partial {
        state: State,
        children: usize,
    },
}

#[derive(Clone)]
struct Tree {
    slot: Slot,
    /// The states of the rules that it matches, or may still match if it is partial.
    matches: BitSet<State>,
    size: u64,
    operator: OperatorId,
    /// The same node without its last child, and that child.
    made_of: Option<(TreeId, TreeId)>,
}

struct Search<'a> {
    grammar: &'a TreeGrammar,
    rules: &'a Automaton,
    shapes: &'a Automaton,
    trees: IndexVec<TreeId, Tree>,
    queue: BinaryHeap<Reverse<(u64, TreeId)>>,
    /// The trees that are kept, from the smallest up.
    whole: IndexVec<State, Vec<TreeId>>,
    partial: IndexVec<State, Vec<Vec<TreeId>>>,
    /// The partial trees whose next child has this state.
    waiting: IndexVec<State, Vec<TreeId>>,
    work: usize,
}

impl<'a> Search<'a> {
    fn new(grammar: &'a TreeGrammar, rules: &'a Automaton, shapes: &'a Automaton) -> Self {
        let none = shapes.reduces_to.map(|_| Vec::new());
        let partial =
            none.ids().map(|state| vec![Vec::new(); shapes.children(state).len()]).collect();
        let (trees, queue) = (IndexVec::new(), BinaryHeap::new());
        Search {
            grammar,
            rules,
            shapes,
            trees,
            queue,
            whole: none.clone(),
            partial,
            waiting: none,
            work: 0,
        }
    }

    /// Knuth's generalisation of Dijkstra's algorithm. Says whether it finished.
    fn run(&mut self) -> bool {
        let mut rooted = self.grammar.operators.map(|_| BitSet::new());
        self.rules.productions().for_each(|(state, operator)| _ = rooted[operator].insert(state));
        for (state, operator) in self.shapes.productions() {
            let (slot, matches) = (Slot::Partial { state, children: 0 }, rooted[operator].clone());
            self.offer(Tree { slot, matches, size: 1, operator, made_of: None });
        }
        while let Some(Reverse((_, id))) = self.queue.pop() {
            if self.work > MAX_WORK {
                return false;
            }
            let tree = self.trees[id].clone();
            if self.is_dominated(&tree) {
                continue;
            }
            match tree.slot {
                Slot::Whole(state) => {
                    self.whole[state].push(id);
                    for &left in &self.shapes.reduces_to[state] {
                        self.offer(Tree { slot: Slot::Whole(left), ..tree.clone() });
                    }
                    self.waiting[state]
                        .clone()
                        .into_iter()
                        .for_each(|parent| self.join(parent, id));
                }
                Slot::Partial { state, children } => {
                    self.partial[state][children].push(id);
                    let next = self.shapes.children(state)[children];
                    self.waiting[next].push(id);
                    self.whole[next].clone().into_iter().for_each(|child| self.join(id, child));
                }
            }
        }
        self.work <= MAX_WORK
    }

    fn join(&mut self, parent_id: TreeId, child_id: TreeId) {
        let (parent, child) = (&self.trees[parent_id], &self.trees[child_id]);
        let Slot::Partial { state, children } = parent.slot else {
            unreachable!("only partial trees wait")
        };
        self.work += parent.matches.len();
        let fits =
            |&pattern: &State| child.matches.contains(self.rules.children(pattern)[children]);
        self.offer(Tree {
            slot: Slot::Partial { state, children: children + 1 },
            matches: parent.matches.iter().filter(fits).collect(),
            size: parent.size.saturating_add(child.size),
            operator: parent.operator,
            made_of: Some((parent_id, child_id)),
        });
    }

    fn offer(&mut self, mut tree: Tree) {
        if let Slot::Partial { state, children } = tree.slot
            && children == self.shapes.children(state).len()
        {
            tree.slot = Slot::Whole(state);
            let mut pending: Vec<State> = tree.matches.iter().collect();
            while let Some(matched) = pending.pop() {
                self.work += 1;
                pending.extend(
                    self.rules.reduces_to[matched]
                        .iter()
                        .filter(|&&left| tree.matches.insert(left)),
                );
            }
            tree.matches.insert(self.rules.anything());
        }
        if self.work <= MAX_WORK && !self.is_dominated(&tree) {
            // Memory counts as work, too.
            self.work += 32 + tree.matches.words().len();
            self.queue.push(Reverse((tree.size, self.trees.push(tree))));
        }
    }

    fn is_dominated(&mut self, tree: &Tree) -> bool {
        let kept = match tree.slot {
            Slot::Whole(state) => &self.whole[state],
            Slot::Partial { state, children } => &self.partial[state][children],
        };
        self.work += kept.len();
        kept.iter().any(|&other| self.trees[other].matches.is_subset(&tree.matches))
    }

    /// As `--cover` reads it.
    fn written(&self, tree: TreeId) -> String {
        let mut text = String::new();
        self.write(tree, &mut text, &mut { MAX_NODES_SHOWN });
        text
    }

    fn write(&self, tree: TreeId, text: &mut String, nodes_left: &mut usize) {
        *nodes_left -= 1;
        *text += &self.grammar.operators[self.trees[tree].operator].name;
        let steps =
            std::iter::successors(self.trees[tree].made_of, |&(rest, _)| self.trees[rest].made_of);
        let children: Vec<TreeId> = steps.map(|(_, child)| child).collect();
        for (at, &child) in children.iter().rev().enumerate() {
            *text += if at == 0 { "(" } else { ", " };
            if *nodes_left == 0 {
                text.push('…');
                break;
            }
            self.write(child, text, nodes_left);
        }
        if !children.is_empty() {
            text.push(')');
        }
    }
}
