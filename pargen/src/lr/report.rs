//! The LR part of `--report`: the conflicts, and each state with its items and actions.

use std::fmt::Write;

use indexmap::IndexMap;
use serde_json::{Value, json};

use super::Lr;
use super::automaton::StateId;
use super::items::{Item, Items, ProductionId};
use super::table::Action;
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::report::{Body, Section, show_tokens};
use crate::sets::Tokens;

pub fn json(lr: &Lr, grammar: &Grammar) -> Value {
    let counts = lr.table.counts();
    json!({
        "states": state_count(lr, grammar),
        "conflicts": { "shift_reduce": counts.shift_reduce, "reduce_reduce": counts.reduce_reduce },
    })
}

/// Bison puts one more state before those of several start symbols.
fn state_count(lr: &Lr, grammar: &Grammar) -> usize {
    lr.table.automaton.len() + usize::from(grammar.starts.len() > 1)
}

pub fn sections(lr: &Lr, items: &Items) -> Vec<Section> {
    let (table, grammar, counts) = (&lr.table, items.grammar, lr.table.counts());
    let summary = format!(
        "states: {}\nshift/reduce conflicts: {}\nreduce/reduce conflicts: {}\n",
        state_count(lr, grammar),
        counts.shift_reduce,
        counts.reduce_reduce
    );
    let mut sections = vec![Section::new("Automaton", Body::Text(summary))];

    let mut conflicts: IndexMap<_, Tokens> = IndexMap::new();
    for (state, token) in table.conflicts() {
        let shift = table.automaton[state].shift(token).map(|_| "shift".to_owned());
        let actions: Vec<_> = shift
            .into_iter()
            .chain(table.reductions(state, token).map(|rule| reduction(items, rule)))
            .collect();
        conflicts.entry((state, actions)).or_default().insert(token);
    }
    if !conflicts.is_empty() {
        let rows = conflicts.iter().map(|((state, actions), tokens)| {
            vec![
                state.to_string(),
                show_tokens(grammar, tokens),
                actions[0].clone(),
                actions[1..].join("; "),
            ]
        });
        let headings = ["state", "tokens", "wins", "loses"].map(String::from).to_vec();
        sections.push(Section::new(
            "Conflicts",
            Body::Table([headings].into_iter().chain(rows).collect()),
        ));
    }

    let states =
        table.automaton.ids().map(|state| (format!("state {state}"), describe(lr, items, state)));
    sections.push(Section::new("States", Body::Entries(states.collect())));
    sections
}

fn describe(lr: &Lr, items: &Items, id: StateId) -> String {
    let (state, choices, grammar) = (&lr.table.automaton[id], &lr.table.choices[id], items.grammar);
    let mut text: String = state.kernel.iter().map(|&item| show_item(items, item) + "\n").collect();
    let shifts: Vec<_> = state
        .shifts
        .iter()
        .map(|&(token, to)| format!("{} → {to}", grammar.show_token(token)))
        .collect();
    if !shifts.is_empty() {
        _ = writeln!(text, "  shift {}", shifts.join(", "));
    }
    for (&rule, set) in
        state.reductions.iter().zip(&choices.lookaheads).filter(|_| choices.needs_token)
    {
        let won = set
            .iter()
            .filter(|&token: &TerminalId| lr.table.action(id, token) == Action::Reduce(rule))
            .collect::<Tokens>();
        if !won.is_empty() {
            _ = writeln!(text, "  {} on {}", reduction(items, rule), show_tokens(grammar, &won));
        }
    }
    for (what, tokens) in
        [("error, by %nonassoc,", &choices.errors), ("conflict", &choices.conflicts)]
    {
        if !tokens.is_empty() {
            _ = writeln!(text, "  {what} on {}", show_tokens(grammar, tokens));
        }
    }
    if let Some(rule) = choices.default {
        _ = writeln!(
            text,
            "  {} {}",
            reduction(items, rule),
            if choices.needs_token { "by default" } else { "at once" }
        );
    }
    let gotos: Vec<_> = state
        .gotos
        .iter()
        .map(|&(on, to)| format!("{} → {to}", grammar.name(Symbol::Nonterminal(on))))
        .collect();
    if !gotos.is_empty() {
        _ = writeln!(text, "  go to {}", gotos.join(", "));
    }
    text
}

fn reduction(items: &Items, production: ProductionId) -> String {
    items.productions[production]
        .rule
        .map_or("accept".into(), |rule| format!("reduce [{}]", items.grammar.show_rule(rule)))
}

/// Only the symbols near the dot, or the states of one long rule would fill the square of its length.
fn show_item(items: &Items, item: Item) -> String {
    const NEAR: usize = 24;
    let (grammar, production, dot) = (items.grammar, items.production_of(item), items.dot(item));
    let (right, first) = (items.right(production), dot.saturating_sub(NEAR));
    let mut words = Vec::from_iter((first > 0).then(|| "…".to_owned()));
    words.extend(
        right[first..dot]
            .iter()
            .flatten()
            .map(|&symbol| grammar.show(symbol))
            .chain(["•".to_owned()]),
    );
    words.extend(items.rest(item).take(NEAR).map(|symbol| grammar.show(symbol)));
    words.extend((right.len() > dot + NEAR).then(|| "…".to_owned()));
    let left = items.productions[production]
        .left
        .map_or("$accept", |left| grammar.name(Symbol::Nonterminal(left)));
    format!("{left}: {}", words.join(" "))
}
