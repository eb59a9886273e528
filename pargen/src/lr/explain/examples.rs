//! Turns what the search finds into whole inputs and readings of them.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use support::IndexVec;

use super::Parser;
use super::search::{Node, NodeId, Stack};
use crate::grammar::{Origin, Symbol, TerminalId};
use crate::lr::automaton::StateId;
use crate::lr::items::Item;
use crate::shortest::Shortest;

/// The most words of a reading.
const MOST_WORDS: usize = 70;

pub struct Examples<'a> {
    parser: &'a Parser<'a>,
    shortest: Shortest<'a>,
    /// The length of a shortest input that reaches each state, and its last step.
    reached: IndexVec<StateId, (u64, Option<(StateId, Symbol)>)>,
}

impl<'a> Examples<'a> {
    pub fn new(parser: &'a Parser<'a>) -> Self {
        let (automaton, shortest) = (&parser.table.automaton, Shortest::new(parser.items.grammar));
        let mut reached = automaton.map(|_| None);
        let mut queue: BinaryHeap<_> = automaton
            .ids()
            .take(parser.items.starts.len())
            .map(|start| Reverse((0u64, start)))
            .collect();
        queue.iter().for_each(|&Reverse((_, start))| reached[start] = Some((0u64, None)));
        while let Some(Reverse((length, from))) = queue.pop() {
            for (symbol, to) in automaton[from].transitions() {
                let length = length.saturating_add(shortest.length(symbol));
                if reached[to].is_none_or(|(known, _)| length < known) {
                    reached[to] = Some((length, Some((from, symbol))));
                    queue.push(Reverse((length, to)));
                }
            }
        }
        Examples {
            parser,
            shortest,
            reached: reached.map(|found| found.unwrap_or((u64::MAX, None))),
        }
    }

    pub fn distance(&self, state: StateId) -> u64 {
        self.reached[state].0
    }

    /// A whole input that passes through the stack, with `•` before the token of the conflict.
    pub fn sentence(&self, stack: &Stack, nodes: &IndexVec<NodeId, Node>) -> String {
        let way = std::iter::successors(self.reached[stack.states[0]].1, |&(state, _)| {
            self.reached[state].1
        });
        let (mut states, mut before): (Vec<StateId>, Vec<Symbol>) = way.unzip();
        states.reverse();
        before.reverse();
        states.extend(&stack.states);

        let (mut after, mut pending): (_, Vec<NodeId>) =
            (Vec::new(), stack.nodes.iter().rev().copied().collect());
        while let Some(node) = pending.pop() {
            match &nodes[node] {
                Node::Leaf(symbol) if after.is_empty() => before.push(*symbol),
                Node::Leaf(symbol) => after.push(*symbol),
                Node::Conflict(token) => after.push(Symbol::Terminal(*token)),
                Node::Branch(_, children) => pending.extend(children.iter().rev()),
            }
        }
        after.extend(self.completion(&states));

        after.retain(|&symbol| symbol != Symbol::Terminal(TerminalId::END));
        format!("{} • {}", self.shortest.show(&before), self.shortest.show_start(&after))
            .trim()
            .to_owned()
    }

    /// The symbols of a shortest way from a stack to acceptance, by Dijkstra's algorithm.
    fn completion(&self, stack: &[StateId]) -> Vec<Symbol> {
        let Parser { items, table, .. } = self.parser;
        // Each step finishes an item, and knows the step before it.
        let mut steps: Vec<(Item, Option<usize>)> = Vec::new();
        let mut queue =
            BinaryHeap::from([Reverse((0u64, stack.len() - 1, stack.last().copied(), None))]);
        let mut seen = HashSet::new();
        while let Some(Reverse((length, height, top, step))) = queue.pop() {
            let Some(top) = top else {
                let finished: Vec<_> =
                    std::iter::successors(step, |&step: &usize| steps[step].1).collect();
                return finished.iter().rev().flat_map(|&step| items.rest(steps[step].0)).collect();
            };
            if !seen.insert((height, top)) {
                continue;
            }
            for &item in &table.automaton[top].kernel {
                let Some(below) = height.checked_sub(items.dot(item)) else { continue };
                let left = items.productions[items.production_of(item)].left;
                let next = left.and_then(|left| table.automaton[stack[below]].goto(left));
                let length = length
                    .saturating_add(self.shortest.length_of(&items.rest(item).collect::<Vec<_>>()));
                queue.push(Reverse((length, below + 1, next, Some(steps.len()))));
                steps.push((item, step));
            }
        }
        Vec::new()
    }

    /// Derivations, written `sum[sum[a "+" b] • "+" c]`.
    pub fn reading(&self, roots: &[NodeId], nodes: &IndexVec<NodeId, Node>) -> String {
        let grammar = self.parser.items.grammar;
        let mut words = Vec::new();
        let mut pending: Vec<Option<NodeId>> = roots.iter().rev().copied().map(Some).collect();
        while let Some(next) = pending.pop() {
            // What EBNF made is no part of the rules as written.
            if let Some(Node::Branch(left, children)) = next.map(|node| &nodes[node])
                && !children.is_empty()
                && matches!(
                    grammar.nonterminals[*left].origin,
                    Origin::Optional | Origin::Group | Origin::List
                )
            {
                pending.extend(children.iter().rev().copied().map(Some));
                continue;
            }
            words.push(match next.map(|node| &nodes[node]) {
                None => "]".to_owned(),
                Some(Node::Leaf(symbol)) => grammar.show(*symbol),
                Some(Node::Conflict(token)) => format!("• {}", grammar.show_token(*token)),
                Some(Node::Branch(left, children)) => {
                    pending.push(None);
                    // Of a chain of rules with one symbol, only the ends are shown.
                    let only = |node: NodeId| match &nodes[node] {
                        Node::Branch(_, children) if children.len() == 1 => Some(children[0]),
                        _ => None,
                    };
                    let inner = |&node: &NodeId| {
                        only(node).filter(|&child| matches!(nodes[child], Node::Branch(..)))
                    };
                    match children[..] {
                        [child] => pending.push(std::iter::successors(Some(child), inner).last()),
                        _ => pending.extend(children.iter().rev().copied().map(Some)),
                    }
                    format!("{}[", grammar.nonterminals[*left].name)
                }
            });
        }
        if words.len() > MOST_WORDS {
            words.splice(MOST_WORDS / 2..words.len() - MOST_WORDS / 2, ["…".to_owned()]);
        }
        let mut text = String::new();
        for word in words {
            text += if text.is_empty() || text.ends_with('[') || word == "]" { "" } else { " " };
            text += &word;
        }
        text
    }
}
