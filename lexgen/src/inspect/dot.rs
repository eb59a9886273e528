//! `--dot`: an automaton as a graph, and in Graphviz's syntax.

use std::fmt::Write;

use support::{Idx, escape};

use super::minimal;
use crate::Analysis;
use crate::automaton::{DEAD, Dfa, NfaState, entry};
use crate::spec::RuleId;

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
    let mut graph = Graph {
        starts: starts(analysis, |entry| Some(analysis.nfa.starts[entry].index())),
        ..Graph::default()
    };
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

pub fn of_dfa<L>(analysis: &Analysis, dfa: &Dfa<L>, accepts: fn(&L) -> Option<RuleId>) -> Graph {
    let start =
        |entry: usize| Some(dfa.starts[entry]).filter(|&state| state != DEAD).map(Idx::index);
    let mut graph = Graph { starts: starts(analysis, start), ..Graph::default() };
    for state in dfa.states() {
        graph.states.push((state.index(), accepts(&dfa.labels[state])));
        let edges = dfa.edge_sets(state, &analysis.classes).into_iter();
        graph.edges.extend(
            edges.map(|(set, to)| (state.index(), to.index(), set.describe(analysis.spec.mode))),
        );
    }
    graph
}

fn starts(analysis: &Analysis, state: impl Fn(usize) -> Option<usize>) -> Vec<(String, usize)> {
    let mut starts = Vec::new();
    for (id, condition) in analysis.spec.conditions.entries() {
        let [within, at_start] = [false, true].map(|at_line_start| state(entry(id, at_line_start)));
        starts.extend(within.map(|state| (condition.name.clone(), state)));
        starts.extend(
            at_start
                .filter(|_| at_start != within)
                .map(|state| (format!("{} ^", condition.name), state)),
        );
    }
    starts
}

pub fn dot(graph: &Graph) -> String {
    let mut out = String::from("digraph scanner {\n    rankdir=LR;\n    node [shape=circle];\n");
    for (index, (name, state)) in graph.starts.iter().enumerate() {
        _ = writeln!(
            out,
            "    start{index} [shape=plaintext, label={}];\n    start{index} -> {state};",
            escape::dot(name)
        );
    }
    for &(state, accepts) in &graph.states {
        _ = match accepts {
            Some(rule) => writeln!(
                out,
                "    {state} [shape=doublecircle, label=\"{state}\\nrule {}\"];",
                rule.number()
            ),
            None => writeln!(out, "    {state};"),
        };
    }
    for (from, to, label) in &graph.edges {
        _ = writeln!(out, "    {from} -> {to} [label={}];", escape::dot(label));
    }
    out + "}\n"
}
