//! The search for an input that shows a conflict, in the spirit of Isradisaikul and Myers (2015).
//!
//! A parser takes each side of the conflict, and both go on over the same symbols, reducing in any way
//! that they may. What lay on the stack before is chosen only when a reduction needs it. If the two stacks
//! become equal, the symbols have two derivations.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use support::{IndexVec, index_type};

use super::Parser;
use super::examples::Examples;
use crate::grammar::{NonterminalId, Symbol, TerminalId};
use crate::lr::automaton::StateId;
use crate::lr::items::ProductionId;
use crate::sets::Tokens;

/// The steps spent on looking for a shorter ambiguity once one is known.
const WORK_ON_SHORTENING: usize = 2000;

index_type!(pub struct NodeId);

pub enum Node {
    Leaf(Symbol),
    /// The token on which the parsers disagree.
    Conflict(TerminalId),
    Branch(NonterminalId, Vec<NodeId>),
}

/// One parser's stack: `nodes[i]` leads from `states[i]` to the next.
#[derive(Clone)]
pub struct Stack {
    pub states: Vec<StateId>,
    pub nodes: Vec<NodeId>,
}

impl Stack {
    fn top(&self) -> StateId {
        self.states[self.states.len() - 1]
    }
}

#[derive(Clone)]
struct Attempt {
    /// All have the same state at the bottom.
    stacks: Vec<Stack>,
    /// The tokens that the reductions since the last shift allow.
    ahead: Option<Tokens>,
    past_conflict: bool,
    symbols: usize,
}

pub enum Found {
    /// The stacks have the same states.
    Ambiguity(Vec<Stack>),
    /// Each side can take the token after the same input.
    Fork(Vec<Stack>),
    Nothing,
}

pub struct Search<'a> {
    parser: &'a Parser<'a>,
    predecessors: &'a IndexVec<StateId, Vec<StateId>>,
    examples: &'a Examples<'a>,
    pub nodes: IndexVec<NodeId, Node>,
    attempts: Vec<Option<Attempt>>,
    queue: BinaryHeap<Reverse<(usize, usize)>>,
    seen: HashSet<(bool, Vec<Vec<StateId>>)>,
    work_left: usize,
}

impl<'a> Search<'a> {
    pub fn new(
        parser: &'a Parser<'a>,
        predecessors: &'a IndexVec<StateId, Vec<StateId>>,
        examples: &'a Examples<'a>,
    ) -> Self {
        let (nodes, attempts, queue, seen) = Default::default();
        Search { parser, predecessors, examples, nodes, attempts, queue, seen, work_left: 0 }
    }

    /// Each of the `sides` is a reduction, or `None` for the shift.
    pub fn run(
        &mut self,
        state: StateId,
        token: TerminalId,
        sides: &[Option<ProductionId>],
        work: usize,
    ) -> Found {
        (self.attempts, self.queue, self.seen, self.work_left) =
            (Vec::new(), BinaryHeap::new(), HashSet::new(), work);
        let stacks = vec![Stack { states: vec![state], nodes: Vec::new() }; sides.len()];
        let ahead = Some(Tokens::from_iter([token]));
        let mut starts = vec![Attempt { stacks, ahead, past_conflict: false, symbols: 0 }];
        for (side, rule) in sides.iter().enumerate().filter_map(|(side, &rule)| Some((side, rule?)))
        {
            starts = starts.into_iter().flat_map(|start| self.reduce(start, side, rule)).collect();
        }
        starts.into_iter().for_each(|start| self.add(start));

        let (mut found, mut shortest) = (Found::Nothing, None);
        while let Some(Reverse((_, index))) = self.queue.pop() {
            let attempt = self.attempts[index].take().expect("queued once");
            if attempt.past_conflict {
                if attempt.stacks.iter().all(|stack| stack.states == attempt.stacks[0].states) {
                    let length = self
                        .examples
                        .distance(attempt.stacks[0].states[0])
                        .saturating_add(attempt.symbols as u64);
                    if shortest.is_none_or(|shortest| length < shortest) {
                        (found, shortest) = (Found::Ambiguity(attempt.stacks), Some(length));
                    }
                    self.work_left = self.work_left.min(WORK_ON_SHORTENING);
                    continue;
                } else if let Found::Nothing = found {
                    found = Found::Fork(attempt.stacks.clone());
                }
            }
            if self.work_left == 0 {
                continue;
            }
            self.try_shifts(&attempt, token);
            for side in
                (0..sides.len()).filter(|&side| attempt.past_conflict || sides[side].is_some())
            {
                self.try_reductions(&attempt, side);
            }
        }
        found
    }

    fn add(&mut self, attempt: Attempt) {
        let states: Vec<_> = attempt.stacks.iter().map(|stack| stack.states.clone()).collect();
        let heights: usize = states.iter().map(Vec::len).sum();
        self.work_left = self.work_left.saturating_sub(heights);
        if self.seen.insert((attempt.past_conflict, states)) {
            let lacking = attempt
                .stacks
                .iter()
                .map(|stack| self.fewest_to_come(stack.top()))
                .max()
                .unwrap_or(0);
            self.queue
                .push(Reverse((2 * (attempt.symbols + lacking) + heights, self.attempts.len())));
            self.attempts.push(Some(attempt));
        }
    }

    fn fewest_to_come(&self, state: StateId) -> usize {
        let Parser { items, table, .. } = self.parser;
        table.automaton[state]
            .kernel
            .iter()
            .map(|&item| items.rest(item).take(8).count())
            .min()
            .unwrap_or(0)
    }

    fn try_shifts(&mut self, attempt: &Attempt, token: TerminalId) {
        let Parser { items, table, .. } = self.parser;
        let tops: Vec<_> =
            attempt.stacks.iter().map(|stack| &table.automaton[stack.top()]).collect();
        let allowed = |symbol| match (symbol, &attempt.ahead) {
            (Symbol::Terminal(next), Some(ahead)) => ahead.contains(next),
            (Symbol::Nonterminal(_), _) if !attempt.past_conflict => false,
            (Symbol::Nonterminal(next), Some(ahead)) => items.sets.first[next].intersects(ahead),
            (_, None) => true,
        };
        for (symbol, target) in tops[0].transitions().filter(|&(symbol, _)| allowed(symbol)) {
            let Some(targets) =
                tops.iter().map(|top| top.after(symbol)).collect::<Option<Vec<_>>>()
            else {
                continue;
            };
            // If all would begin the same rules, they may as well take the finished nonterminal.
            let only_begins =
                table.automaton[target].kernel.iter().all(|&item| items.dot(item) == 1);
            if attempt.past_conflict && only_begins && targets.iter().all(|&other| other == target)
            {
                continue;
            }
            let node = self.nodes.push(if attempt.past_conflict {
                Node::Leaf(symbol)
            } else {
                Node::Conflict(token)
            });
            let mut stacks = attempt.stacks.clone();
            for (stack, target) in stacks.iter_mut().zip(targets) {
                stack.states.push(target);
                stack.nodes.push(node);
            }
            self.add(Attempt {
                stacks,
                ahead: None,
                past_conflict: true,
                symbols: attempt.symbols + 1,
            });
        }
    }

    fn try_reductions(&mut self, attempt: &Attempt, side: usize) {
        let (table, top) = (&self.parser.table, attempt.stacks[side].top());
        for (&rule, set) in
            table.automaton[top].reductions.iter().zip(&table.choices[top].lookaheads)
        {
            let ahead = match &attempt.ahead {
                ahead if table.forced(top) == Some(rule) && set.is_empty() => ahead.clone(),
                Some(ahead) => Some(ahead.intersection(set)),
                None => Some(set.clone()),
            };
            if !ahead.as_ref().is_some_and(Tokens::is_empty) {
                let reduced = self.reduce(Attempt { ahead, ..attempt.clone() }, side, rule);
                reduced.into_iter().for_each(|attempt| self.add(attempt));
            }
        }
    }

    /// One result for each way to fill in the stack below, as far as the rule reaches.
    fn reduce(&mut self, attempt: Attempt, side: usize, rule: ProductionId) -> Vec<Attempt> {
        let Parser { items, table, .. } = self.parser;
        let (length, Some(left)) = (items.productions[rule].length, items.productions[rule].left)
        else {
            return Vec::new();
        };
        let missing = length.saturating_sub(attempt.stacks[side].nodes.len());
        let leaves: Vec<_> = items.right(rule)[..missing]
            .iter()
            .flatten()
            .map(|&symbol| self.nodes.push(Node::Leaf(symbol)))
            .collect();

        // Each path runs backwards from the bottom.
        let mut paths = vec![vec![attempt.stacks[side].states[0]]];
        for _ in 0..missing {
            let longer = paths.into_iter().flat_map(|path| {
                let before = &self.predecessors[path[path.len() - 1]];
                std::iter::repeat_n(path, before.len()).zip(before).map(|(mut path, &state)| {
                    path.push(state);
                    path
                })
            });
            paths = longer.take(1 + self.work_left / (32 * length)).collect();
        }

        let results = paths.into_iter().filter_map(|path| {
            let mut attempt = Attempt { symbols: attempt.symbols + missing, ..attempt.clone() };
            for stack in &mut attempt.stacks {
                stack.states.splice(..0, path[1..].iter().rev().copied());
                stack.nodes.splice(..0, leaves.iter().copied());
            }
            let stack = &mut attempt.stacks[side];
            let children = stack.nodes.split_off(stack.nodes.len() - length);
            stack.states.truncate(stack.nodes.len() + 1);
            stack.states.push(table.automaton[stack.top()].goto(left)?);
            stack.nodes.push(self.nodes.push(Node::Branch(left, children)));
            Some(attempt)
        });
        results.collect()
    }
}
