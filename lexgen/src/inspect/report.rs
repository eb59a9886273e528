//! `--report`: the sizes of the automata.

use super::minimal;
use crate::spec::Mode;
use crate::{Analysis, plan};

pub struct Figure {
    pub key: &'static str,
    pub title: &'static str,
    /// A number, a word or a Boolean.
    pub value: String,
}

pub fn figures(analysis: &Analysis) -> Vec<Figure> {
    let (spec, minimal) = (&analysis.spec, minimal(analysis));
    let unbounded = plan::tracks(&minimal, &|state| minimal.labels[state].is_none()) > 0;
    let figures = [
        ("mode", "mode", if spec.mode == Mode::Text { "text" } else { "bytes" }.to_owned()),
        ("rules", "rules", spec.rules.len().to_string()),
        ("conditions", "start conditions", spec.conditions.len().to_string()),
        ("classes", "character classes", analysis.classes.count().to_string()),
        ("nfa_states", "NFA states", analysis.nfa.states.len().to_string()),
        ("dfa_states", "DFA states", analysis.dfa.states().len().to_string()),
        ("min_dfa_states", "minimal DFA states", minimal.states().len().to_string()),
        ("unbounded_backup", "backs up without bound", unbounded.to_string()),
    ];
    figures.into_iter().map(|(key, title, value)| Figure { key, title, value }).collect()
}

pub fn text(analysis: &Analysis) -> String {
    figures(analysis)
        .iter()
        .map(|figure| format!("{:24}{}\n", figure.title, figure.value))
        .collect()
}

pub fn json(analysis: &Analysis) -> String {
    let member = |Figure { key, value, .. }: &Figure| match *key {
        "mode" => format!("\"{key}\": \"{value}\""),
        _ => format!("\"{key}\": {value}"),
    };
    format!("{{{}}}\n", figures(analysis).iter().map(member).collect::<Vec<_>>().join(", "))
}
