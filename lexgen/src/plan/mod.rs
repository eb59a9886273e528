//! Decides how a scanner will work, before any code is written: which outcomes its automaton
//! tells apart, and which shortcuts follow from it.

mod blanks;
mod keywords;
mod outcomes;
mod perfect_hash;

use std::collections::HashMap;

use support::{Idx, IndexVec};

use crate::Analysis;
use crate::action::{Actions, Feature};
use crate::automaton::{ClassId, Classes, DEAD, Dfa, StateId, minimize};
use crate::pattern::CharSet;
use crate::spec::ConditionId;
pub use keywords::{Keywords, Lookup, Word};
pub use outcomes::{OutcomeId, Outcomes};
pub use perfect_hash::{LONGEST_HASHED, PerfectHash};

/// A scanner remembers no more failed attempts than this, since they live within it.
const MOST_TRACKS: usize = 1024;

/// What a state accepts, the best first. Only with `REJECT` is there more than one.
pub type Choices = Option<Vec<OutcomeId>>;

pub struct Plan {
    pub outcomes: Outcomes,
    pub keywords: Keywords,
    /// Its starts are the entries, and then those that split trailing context.
    pub dfa: Dfa<Choices>,
    pub entries: usize,
    pub classes: Classes,
    /// For each condition, the bytes that can be skipped without asking the automaton.
    pub blanks: IndexVec<ConditionId, CharSet>,
    /// How many earlier attempts the scanner remembers; none if it cannot back up without bound.
    pub tracks: usize,
}

impl Plan {
    pub fn new(analysis: &Analysis, actions: &Actions) -> Plan {
        let outcomes = Outcomes::new(analysis, actions);
        let rejects = actions.features.has(Feature::Reject);
        let keywords =
            if rejects { Keywords::default() } else { Keywords::extract(analysis, &outcomes) };
        let dfa = minimize(&analysis.dfa, |state| {
            let (rules, mut choices) = (&analysis.dfa.labels[state], Vec::new());
            for &rule in if rejects { rules } else { rules.get(..1)? } {
                choices.push(keywords.host_at(state).unwrap_or(outcomes.of_rule[rule]));
            }
            (!choices.is_empty()).then_some(choices)
        });
        let long_context = outcomes.list.iter().any(|outcome| outcome.long_context);
        let tracks =
            tracks(&dfa, &|state| long_context || dfa.labels[state].is_none()).min(MOST_TRACKS);
        let entries = dfa.starts.len();
        let (dfa, classes) = merge_classes(append(dfa, &analysis.splits.dfa), &analysis.classes);
        let blanks = blanks::find(&dfa, &classes, &analysis.spec, outcomes.skip);
        Plan { outcomes, keywords, dfa, entries, classes, blanks, tracks }
    }

    pub fn outcome(&self, state: StateId) -> Option<OutcomeId> {
        self.dfa.labels[state].as_ref().map(|choices| choices[0])
    }
}

/// The states that pass `within` and are neither on nor after a cycle of such states, each before
/// those that it leads to (Kahn's algorithm).
fn acyclic_order<L>(dfa: &Dfa<L>, within: &dyn Fn(StateId) -> bool) -> Vec<StateId> {
    let (mut waiting, mut order) =
        (IndexVec::<StateId, _>::filled(dfa.labels.len(), 0usize), Vec::new());
    for state in dfa.states() {
        for &target in if within(state) { dfa.row(state) } else { &[] } {
            waiting[target] += 1;
        }
    }
    for state in dfa.states() {
        if waiting[state] == 0 && within(state) {
            order.push(state);
        }
    }
    let mut done = 0;
    while let Some(&state) = order.get(done) {
        for &target in dfa.row(state) {
            waiting[target] -= 1;
            if waiting[target] == 0 && target != DEAD && within(target) {
                order.push(target);
            }
        }
        done += 1;
    }
    order
}

/// One slot for each state in which an attempt can be far ahead of where scanning will go on, and
/// one for an attempt on its way there. `ahead` tells the states whose text may be given back.
pub fn tracks<L>(dfa: &Dfa<L>, ahead: &dyn Fn(StateId) -> bool) -> usize {
    let unbounded =
        dfa.states().filter(|&state| ahead(state)).count() - acyclic_order(dfa, ahead).len();
    unbounded + usize::from(unbounded > 0)
}

fn append(mut dfa: Dfa<Choices>, splits: &Dfa<Option<()>>) -> Dfa<Choices> {
    let offset = dfa.labels.len() - 1;
    let moved =
        |state: StateId| if state == DEAD { DEAD } else { StateId::new(state.index() + offset) };
    for &start in &splits.starts {
        dfa.starts.push(moved(start));
    }
    for state in splits.states() {
        for &target in splits.row(state) {
            dfa.next.push(moved(target));
        }
        dfa.labels.push(splits.labels[state].map(|()| vec![OutcomeId::new(0)]));
    }
    dfa
}

/// Joins the classes that no state tells apart any more, such as the letters of the keywords.
fn merge_classes(dfa: Dfa<Choices>, classes: &Classes) -> (Dfa<Choices>, Classes) {
    let mut kept: IndexVec<ClassId, ClassId> = IndexVec::new();
    let (mut columns, mut merged, mut next) = (HashMap::new(), IndexVec::new(), Vec::new());
    for class in classes.members.ids() {
        let column: Vec<_> = dfa.states().map(|state| dfa.step(state, class)).collect();
        merged.push(*columns.entry(column).or_insert_with(|| kept.push(class)));
    }
    for state in dfa.labels.ids() {
        for &class in &kept {
            next.push(dfa.step(state, class));
        }
    }
    (Dfa { width: kept.len(), next, ..dfa }, classes.merged(&merged, kept.len()))
}
