//! `--report`: the sets and a method's tables, as text or JSON.

pub mod html;

use std::fmt::Write;

use serde_json::{Map, Value, json};
use support::{Idx, IndexVec};

use crate::grammar::{Grammar, NonterminalId, Symbol};
use crate::method::Analysis;
use crate::sets::{Follow, Sets, Tokens};

/// A part of a report, which text and HTML each lay out in their own way.
pub struct Section {
    pub title: &'static str,
    pub body: Body,
}

pub enum Body {
    Text(String),
    /// The first row holds the headings.
    Table(Vec<Vec<String>>),
    /// Many titled texts, such as the states of an automaton.
    Entries(Vec<(String, String)>),
}

impl Section {
    pub fn new(title: &'static str, body: Body) -> Section {
        Section { title, body }
    }
}

pub fn show_tokens(grammar: &Grammar, tokens: &Tokens) -> String {
    grammar.show_all(tokens.iter().map(Symbol::Terminal))
}

/// A report covers the useless rules too, as the textbook's definitions do.
fn all_sets(grammar: &Grammar) -> (Sets, Follow) {
    let sets = Sets::of_rules(grammar, grammar.rules.entries());
    let follow = sets.follow(grammar, grammar.rules.entries());
    (sets, follow)
}

pub fn sections(analysis: &Analysis) -> Vec<Section> {
    let (grammar, (sets, follow)) = (&analysis.grammar, all_sets(&analysis.grammar));
    let rules = grammar.rules.entries().map(|(id, rule)| {
        format!(
            "{:4}  {}{}\n",
            id.index() + 1,
            grammar.show_rule(id),
            if rule.is_useful { "" } else { "  (useless)" }
        )
    });
    let rows = grammar.nonterminals.entries().map(|(id, nonterminal)| {
        let nullable = if sets.nullable.contains(id) { "yes" } else { "" };
        vec![
            nonterminal.name.clone(),
            nullable.into(),
            show_tokens(grammar, &sets.first[id]),
            show_tokens(grammar, &follow[id]),
        ]
    });
    let headings = ["nonterminal", "nullable", "FIRST", "FOLLOW"].map(String::from).to_vec();
    let mut sections = vec![
        Section::new("Rules", Body::Text(rules.collect())),
        Section::new("Sets", Body::Table([headings].into_iter().chain(rows).collect())),
    ];
    sections
        .extend(analysis.tables.iter().flat_map(|tables| tables.sections(grammar, &analysis.sets)));
    sections
}

pub fn text(analysis: &Analysis) -> String {
    let mut out = format!("Method: {}\n", analysis.method.name());
    for section in sections(analysis) {
        _ = write!(out, "\n{}\n\n", section.title);
        match section.body {
            Body::Text(text) => out += &text,
            Body::Table(rows) => out += &table(&rows),
            Body::Entries(entries) => {
                let entry = |(title, text): &(String, String)| {
                    text.lines().fold(format!("{title}\n"), |all, line| all + "    " + line + "\n")
                };
                out += &entries.iter().map(entry).collect::<Vec<_>>().join("\n");
            }
        }
    }
    out
}

/// Aligned columns. A very wide cell pushes its own row out of line rather than widen all the others.
pub fn table<Row: AsRef<[String]>>(rows: &[Row]) -> String {
    const WIDEST: usize = 60;
    let columns = rows.first().map_or(0, |row| row.as_ref().len());
    let width = |column: usize| {
        rows.iter()
            .map(|row| row.as_ref()[column].chars().count())
            .filter(|&width| width <= WIDEST)
            .max()
    };
    let widths: Vec<_> = (0..columns).map(|column| width(column).unwrap_or(0)).collect();
    let line = |row: &Row| {
        let cells: String = row
            .as_ref()
            .iter()
            .zip(&widths)
            .map(|(cell, width)| format!("  {cell:width$}"))
            .collect();
        cells.trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}

/// Nonterminal → list of terminals.
pub fn json_sets(grammar: &Grammar, sets: &IndexVec<NonterminalId, Tokens>) -> Value {
    let names = |tokens: &Tokens| {
        tokens.iter().map(|token| grammar.terminals[token].name.as_str()).collect::<Value>()
    };
    sets.entries()
        .map(|(id, tokens)| (grammar.nonterminals[id].name.clone(), names(tokens)))
        .collect::<Map<_, _>>()
        .into()
}

pub fn json(analysis: &Analysis) -> String {
    let (grammar, (sets, follow)) = (&analysis.grammar, all_sets(&analysis.grammar));
    let mut report = json!({
        "method": analysis.method.name(),
        "nullable": sets.nullable.iter().map(|id| grammar.nonterminals[id].name.as_str()).collect::<Value>(),
        "first": json_sets(grammar, &sets.first),
        "follow": json_sets(grammar, &follow),
    });
    if let (Some(all), Some(Value::Object(own))) =
        (report.as_object_mut(), analysis.tables.as_ref().map(|tables| tables.json(grammar)))
    {
        all.extend(own);
    }
    format!("{report}\n")
}
