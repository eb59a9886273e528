//! The subset construction (Dragon Book, 2nd edition, 3.7.1). A subset holds only the states that
//! read or accept. States are numbered as they are found, so a file always gives the same automaton.

use std::collections::HashMap;
use std::rc::Rc;

use support::{Diagnostic, Idx, IndexVec};

use super::nfa::{NfaId, NfaState};
use super::{ClassId, Classes, DEAD, Dfa, Nfa, StateId};
use crate::limits;
use crate::spec::{RuleId, Spec};

/// The rules that match on reaching a state, ascending. The first wins.
pub type Accepted = Vec<RuleId>;

pub fn determinize(spec: &Spec, nfa: &Nfa, classes: &Classes) -> Result<Dfa<Accepted>, Diagnostic> {
    let mut subsets = Subsets::new(nfa);
    let starts = nfa.starts.iter().map(|&start| subsets.closure(&[start])).collect();
    let mut dfa = Dfa { width: classes.count(), next: Vec::new(), labels: IndexVec::new(), starts };
    let mut moves = IndexVec::<ClassId, Vec<NfaId>>::filled(dfa.width, Vec::new());

    // One list is both the numbering and the queue: what lies past the labels is still to do.
    while let Some(subset) = subsets.list.get(dfa.labels.next_id()).cloned() {
        let mut accepted = Vec::new();
        for &state in subset.iter() {
            match nfa.states[state] {
                NfaState::Step(set, next) if subsets.steps <= limits::STEPS => {
                    for &class in &classes.of_set[set] {
                        moves[class].push(next);
                    }
                    subsets.steps += classes.of_set[set].len();
                }
                NfaState::Accept(rule) => accepted.push(rule),
                _ => {}
            }
        }
        dfa.labels.push(accepted);
        // Neighbouring classes often move alike, and then need no closure of their own.
        let (mut previous, mut target): (&[NfaId], _) = (&[], DEAD);
        for moved in &moves {
            if moved.is_empty() {
                dfa.next.push(DEAD);
                continue;
            }
            if moved != previous {
                (previous, target) = (moved, subsets.closure(moved));
            }
            dfa.next.push(target);
        }
        moves.iter_mut().for_each(Vec::clear);
        if let Some(limit) = subsets.passed_limit(dfa.width) {
            return Err(subsets.blame(spec, &limit));
        }
    }
    Ok(dfa)
}

struct Subsets<'a> {
    nfa: &'a Nfa,
    list: IndexVec<StateId, Rc<[NfaId]>>,
    ids: HashMap<Rc<[NfaId]>, StateId>,
    /// The closure that last visited each state.
    visited: IndexVec<NfaId, u32>,
    closures: u32,
    stack: Vec<NfaId>,
    found: Vec<NfaId>,
    steps: usize,
}

impl<'a> Subsets<'a> {
    fn new(nfa: &'a Nfa) -> Subsets<'a> {
        let empty: Rc<[NfaId]> = Rc::new([]);
        let mut ids = HashMap::new();
        ids.insert(empty.clone(), DEAD);
        Subsets {
            nfa,
            list: vec![empty].into(),
            ids,
            visited: IndexVec::filled(nfa.states.len(), 0),
            closures: 0,
            stack: Vec::new(),
            found: Vec::new(),
            steps: 0,
        }
    }

    fn closure(&mut self, seeds: &[NfaId]) -> StateId {
        if self.steps > limits::STEPS {
            return DEAD;
        }
        self.closures += 1;
        self.found.clear();
        self.stack.extend(seeds.iter().rev());
        while let Some(state) = self.stack.pop() {
            self.steps += 2;
            if std::mem::replace(&mut self.visited[state], self.closures) != self.closures {
                match &self.nfa.states[state] {
                    NfaState::Fork(targets) => self.stack.extend(targets.iter().rev()),
                    _ => self.found.push(state),
                }
            }
        }
        self.found.sort_unstable();
        self.ids.get(&self.found[..]).copied().unwrap_or_else(|| {
            let subset: Rc<[NfaId]> = self.found[..].into();
            let id = self.list.push(subset.clone());
            self.ids.insert(subset, id);
            id
        })
    }

    fn passed_limit(&self, width: usize) -> Option<String> {
        if self.list.len() > limits::DFA_STATES {
            Some(format!("{} states", limits::DFA_STATES))
        } else if self.list.len() * width > limits::DFA_CELLS {
            Some(format!("{} transitions", limits::DFA_CELLS))
        } else {
            (self.steps > limits::STEPS).then(|| format!("{} steps to build", limits::STEPS))
        }
    }

    /// Names the rule whose own part of the latest subsets varies most, or else is largest.
    fn blame(&self, spec: &Spec, limit: &str) -> Diagnostic {
        let mut parts = IndexVec::<RuleId, Vec<&[NfaId]>>::filled(spec.rules.len(), Vec::new());
        for subset in &self.list.as_slice()[self.list.len().saturating_sub(200)..] {
            let same_rule = |&a: &NfaId, &b: &NfaId| self.nfa.rule_of(a) == self.nfa.rule_of(b);
            for part in subset[..subset.len().min(10_000)].chunk_by(same_rule) {
                if let Some(rule) = self.nfa.rule_of(part[0])
                    && !parts[rule].contains(&part)
                {
                    parts[rule].push(part);
                }
            }
        }
        let variety =
            |&rule: &RuleId| (parts[rule].len(), parts[rule].first().map(|part| part.len()));
        let rule = parts.ids().max_by_key(variety).unwrap_or(RuleId::new(0));
        Diagnostic::error(spec.rules[rule].pattern, format!("this rule takes the DFA past the limit of {limit}"))
            .note("a count after a loop that overlaps it, as in `.*a.{20}`, doubles the states with each step")
            .help("match less exactly, and check the rest in the action")
    }
}
