//! An automaton as a graph with labels, which `--dot` and `--html` draw.

use std::collections::HashMap;

use support::{Idx, sort};

use super::minimal;
use crate::Analysis;
use crate::automaton::{DEAD, Dfa, NfaState, StateId, entry};
use crate::spec::{ConditionId, RuleId};

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub enum Stage {
    /// Thompson's construction
    Nfa,
    /// The subset construction
    Dfa,
    /// The minimal DFA
    Min,
}

#[derive(Default)]
pub struct Graph {
    /// Each state's number, and the rule that it accepts.
    pub states: Vec<(usize, Option<RuleId>)>,
    pub edges: Vec<(usize, usize, String)>,
    /// Each start condition's name, with `^` where it starts a line differently, and its state.
    pub starts: Vec<(String, usize)>,
}

pub fn graph(analysis: &Analysis, stage: Stage) -> Graph {
    match stage {
        Stage::Nfa => of_nfa(analysis),
        Stage::Dfa => of_dfa(analysis, &analysis.dfa, |rules| rules.first().copied()),
        Stage::Min => of_dfa(analysis, &minimal(analysis), |&rule| rule),
    }
}

fn of_nfa(analysis: &Analysis) -> Graph {
    let mut graph = Graph::default();
    for condition in analysis.spec.conditions.ids() {
        let start =
            |at_line_start| Some(analysis.nfa.starts[entry(condition, at_line_start)].index());
        graph.add_starts(analysis, condition, [false, true].map(start));
    }
    let labels = analysis.patterns.sets.map(|set| set.describe(analysis.spec.mode));
    for (id, state) in analysis.nfa.states.entries() {
        graph.states.push((
            id.index(),
            if let NfaState::Accept(rule) = *state { Some(rule) } else { None },
        ));
        match state {
            NfaState::Step(set, next) => {
                graph.edges.push((id.index(), next.index(), labels[*set].clone()))
            }
            NfaState::Fork(targets) => graph
                .edges
                .extend(targets.iter().map(|to| (id.index(), to.index(), "ε".to_owned()))),
            NfaState::Accept(_) => {}
        }
    }
    graph
}

fn of_dfa<L>(analysis: &Analysis, dfa: &Dfa<L>, accepts: fn(&L) -> Option<RuleId>) -> Graph {
    let mut graph = Graph::default();
    for condition in analysis.spec.conditions.ids() {
        let starts = [false, true].map(|at_line_start| dfa.starts[entry(condition, at_line_start)]);
        graph.add_starts(
            analysis,
            condition,
            starts.map(|state| (state != DEAD).then(|| state.index())),
        );
    }
    for state in dfa.states() {
        graph.add_state(analysis, dfa, state, accepts(&dfa.labels[state]), &StateId::index);
    }
    graph
}

/// The states that one condition reaches, numbered afresh, unless they are more than `most`.
pub fn of_condition(
    analysis: &Analysis,
    dfa: &Dfa<Option<RuleId>>,
    condition: ConditionId,
    most: usize,
) -> Option<Graph> {
    let starts = [false, true].map(|at_line_start| dfa.starts[entry(condition, at_line_start)]);
    let (mut found, mut numbers) = (Vec::new(), HashMap::new());
    let mut targets = &starts[..];
    for done in 0.. {
        for &target in targets.iter().filter(|&&target| target != DEAD) {
            numbers.entry(target).or_insert_with(|| {
                found.push(target);
                found.len()
            });
        }
        if found.len() > most {
            return None;
        }
        let Some(&state) = found.get(done) else { break };
        targets = dfa.row(state);
    }

    let mut graph = Graph::default();
    graph.add_starts(analysis, condition, starts.map(|state| numbers.get(&state).copied()));
    for state in found {
        graph.add_state(analysis, dfa, state, dfa.labels[state], &|state| numbers[&state]);
    }
    Some(graph)
}

impl Graph {
    /// `starts` are those within a line and at its start.
    fn add_starts(
        &mut self,
        analysis: &Analysis,
        condition: ConditionId,
        [within, at_start]: [Option<usize>; 2],
    ) {
        let name = &analysis.spec.conditions[condition].name;
        self.starts.extend(within.map(|state| (name.clone(), state)));
        self.starts.extend(
            at_start.filter(|_| at_start != within).map(|state| (format!("{name} ^"), state)),
        );
    }

    fn add_state<L>(
        &mut self,
        analysis: &Analysis,
        dfa: &Dfa<L>,
        state: StateId,
        accepts: Option<RuleId>,
        number: &dyn Fn(StateId) -> usize,
    ) {
        let from = number(state);
        self.states.push((from, accepts));
        let mut edges = dfa.edges_by_target(state);
        sort::by_key(&mut edges, |edge| number(edge.1));
        for (classes, target) in edges {
            let label = analysis.classes.union(&classes).describe(analysis.spec.mode);
            self.edges.push((from, number(target), label));
        }
    }
}
