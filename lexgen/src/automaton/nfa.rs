//! Thompson's construction (Dragon Book, 2nd edition, 3.7.4). It runs from the end of a pattern
//! backwards, so each piece knows what follows it and no edge needs patching but a loop's.

use support::{IndexVec, index_type};

use super::entry;
use crate::pattern::{Node, NodeId, Patterns, SetId};
use crate::spec::{RuleId, Spec};

index_type!(pub struct NfaId);

pub enum NfaState {
    Step(SetId, NfaId),
    /// Edges on the empty string.
    Fork(Vec<NfaId>),
    Accept(RuleId),
}

#[derive(Default)]
pub struct Nfa {
    pub states: IndexVec<NfaId, NfaState>,
    pub starts: Vec<NfaId>,
    /// Each rule's states follow its accepting one; this lists those, ascending.
    accepts: Vec<(NfaId, RuleId)>,
}

impl Nfa {
    /// The automaton of all rules, with the starts that [`entry`] numbers.
    pub fn of_rules(spec: &Spec, patterns: &Patterns) -> Nfa {
        let mut nfa = Nfa::default();
        let mut entries = vec![Vec::new(); 2 * spec.conditions.len()];
        for (rule, pattern) in patterns.rules.entries() {
            let start = match pattern.trail {
                Some(trail) => nfa.add(patterns, rule, &[pattern.head, trail]),
                None => nfa.add(patterns, rule, &[pattern.head]),
            };
            for &condition in spec.rules[rule].conditions.iter() {
                entries[entry(condition, true)].push(start);
                if !pattern.at_line_start {
                    entries[entry(condition, false)].push(start);
                }
            }
        }
        for [within, at_start] in entries.as_chunks_mut().0 {
            let differ = within.len() != at_start.len();
            let within = nfa.fork(std::mem::take(within));
            let at_start = if differ { nfa.fork(std::mem::take(at_start)) } else { within };
            nfa.starts.extend_from_slice(&[within, at_start]);
        }
        nfa
    }

    /// Adds states that match `parts` one after another and then accept `rule`; gives the first.
    pub fn add(&mut self, patterns: &Patterns, rule: RuleId, parts: &[NodeId]) -> NfaId {
        let accept = self.states.push(NfaState::Accept(rule));
        self.accepts.push((accept, rule));
        self.sequence(patterns, parts, accept)
    }

    /// The rule for which a state other than a start was made.
    pub fn rule_of(&self, state: NfaId) -> Option<RuleId> {
        let after = self.accepts.partition_point(|&(accept, _)| accept <= state);
        Some(self.accepts[after.checked_sub(1)?].1)
    }

    fn sequence(&mut self, patterns: &Patterns, parts: &[NodeId], next: NfaId) -> NfaId {
        parts.iter().rev().fold(next, |next, &part| self.node(patterns, part, next))
    }

    fn node(&mut self, patterns: &Patterns, node: NodeId, next: NfaId) -> NfaId {
        match patterns.nodes[node] {
            Node::Set(set) => self.states.push(NfaState::Step(set, next)),
            Node::Sequence(ref parts) => self.sequence(patterns, parts, next),
            Node::Choice(ref choices) => {
                let starts =
                    choices.iter().map(|&choice| self.node(patterns, choice, next)).collect();
                self.fork(starts)
            }
            Node::Repeat { body, min, max: None } => {
                let again = self.states.push(NfaState::Fork(Vec::new()));
                let start = self.node(patterns, body, again);
                self.states[again] = NfaState::Fork(vec![start, next]);
                if min == 0 {
                    again
                } else {
                    (1..min).fold(start, |next, _| self.node(patterns, body, next))
                }
            }
            // As `xx(x(x)?)?` rather than `xxx?x?`, whose closures would be as long as the count.
            Node::Repeat { body, min, max: Some(max) } => {
                let optional = (min..max).fold(next, |rest, _| {
                    let start = self.node(patterns, body, rest);
                    self.fork(vec![start, next])
                });
                (0..min).fold(optional, |next, _| self.node(patterns, body, next))
            }
        }
    }

    fn fork(&mut self, targets: Vec<NfaId>) -> NfaId {
        match targets[..] {
            [only] => only,
            _ => self.states.push(NfaState::Fork(targets)),
        }
    }
}
