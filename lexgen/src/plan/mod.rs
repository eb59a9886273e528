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
pub use keywords::{Keywords, Word};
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
            let rules =
                analysis.dfa.labels[state].iter().take(if rejects { usize::MAX } else { 1 });
            let choices =
                rules.map(|&rule| keywords.host_at(state).unwrap_or(outcomes.of_rule[rule]));
            Some(choices.collect::<Vec<_>>()).filter(|choices| !choices.is_empty())
        });
        let long_context = outcomes.list.iter().any(|outcome| outcome.long_context);
        let tracks =
            tracks(&dfa, |state| long_context || dfa.labels[state].is_none()).min(MOST_TRACKS);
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
fn acyclic_order<L>(dfa: &Dfa<L>, within: impl Fn(StateId) -> bool) -> Vec<StateId> {
    let mut waiting = dfa.labels.map(|_| 0usize);
    let states = dfa.states().filter(|&state| within(state));
    states.clone().flat_map(|state| dfa.edges(state)).for_each(|(_, target)| waiting[target] += 1);
    let mut order: Vec<_> = states.filter(|&state| waiting[state] == 0).collect();
    let mut done = 0;
    while let Some(&state) = order.get(done) {
        for (_, target) in dfa.edges(state) {
            waiting[target] -= 1;
            order.extend((waiting[target] == 0 && within(target)).then_some(target));
        }
        done += 1;
    }
    order
}

/// One slot for each state in which an attempt can be far ahead of where scanning will go on, and
/// one for an attempt on its way there. `ahead` tells the states whose text may be given back.
pub fn tracks<L>(dfa: &Dfa<L>, ahead: impl Fn(StateId) -> bool) -> usize {
    let unbounded =
        dfa.states().filter(|&state| ahead(state)).count() - acyclic_order(dfa, &ahead).len();
    unbounded + usize::from(unbounded > 0)
}

fn append(mut dfa: Dfa<Choices>, splits: &Dfa<Option<()>>) -> Dfa<Choices> {
    let offset = dfa.labels.len() - 1;
    let moved =
        |&state: &StateId| if state == DEAD { DEAD } else { StateId::new(state.index() + offset) };
    dfa.starts.extend(splits.starts.iter().map(moved));
    for state in splits.states() {
        dfa.next.extend(splits.row(state).iter().map(moved));
        dfa.labels.push(splits.labels[state].map(|()| vec![OutcomeId::new(0)]));
    }
    dfa
}

/// Joins the classes that no state tells apart any more, such as the letters of the keywords.
fn merge_classes(dfa: Dfa<Choices>, classes: &Classes) -> (Dfa<Choices>, Classes) {
    let mut kept: IndexVec<ClassId, ClassId> = IndexVec::new();
    let mut columns = HashMap::new();
    let merged = classes.members.ids().map(|class| {
        let column: Vec<_> = dfa.states().map(|state| dfa.step(state, class)).collect();
        *columns.entry(column).or_insert_with(|| kept.push(class))
    });
    let classes = classes.merged(&merged.collect());
    let rows = dfa.next.chunks(dfa.width);
    let next = rows.flat_map(|row| kept.iter().map(|class| row[class.index()])).collect();
    (Dfa { width: kept.len(), next, ..dfa }, classes)
}
