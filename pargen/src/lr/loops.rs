//! A table must never reduce for ever. It can only where a symbol derives itself, or does so after
//! something empty, and a conflict has been settled in favour of that.

use std::collections::HashMap;

use support::{Diagnostic, graph};

use super::automaton::StateId;
use super::items::{Items, ProductionId};
use super::table::{Action, Table};
use crate::grammar::{NonterminalId, Symbol, TerminalId};

/// Takes away the default reductions that loop on a token that is an error anyway, and refuses other loops.
pub fn prevent(items: &Items, table: &mut Table) -> Result<(), Diagnostic> {
    for token in items.grammar.terminals.ids() {
        while let Some(states) = find(items, table, token) {
            let by_default = |&&state: &&StateId| {
                let is_reduction = matches!(table.action(state, token), Action::Reduce(_));
                is_reduction && table.reductions(state, token).next().is_none()
            };
            let Some(&state) = states.iter().find(by_default) else {
                return Err(refusal(items, table, &states, token));
            };
            table.choices[state].default = None;
            table.choices[state].needs_token = true;
        }
    }
    Ok(())
}

/// Whether a nonterminal can begin with itself, other than by plain left recursion.
pub fn may_loop(items: &Items) -> bool {
    let Items { grammar, sets, .. } = items;
    let mut begins = grammar.nonterminals.map(|_| Vec::new());
    let (mut becomes, mut hidden) = (begins.clone(), Vec::new());
    for (_, rule) in grammar.useful_rules() {
        // The end of input is never used up.
        if rule.rhs.contains(&Symbol::Terminal(TerminalId::END)) {
            return true;
        }
        for (at, inner) in
            sets.leading(&rule.rhs).iter().filter_map(|symbol| symbol.nonterminal()).enumerate()
        {
            begins[rule.lhs].push(inner);
            if at > 0 {
                hidden.push((rule.lhs, inner));
            } else if rule.rhs[1..].iter().all(|&symbol| sets.is_nullable(symbol)) {
                becomes[rule.lhs].push(inner);
            }
        }
    }
    let mut component = grammar.nonterminals.map(|_| 0);
    for (number, members) in graph::components(&begins).into_iter().enumerate() {
        members.into_iter().for_each(|member| component[member] = number);
    }
    hidden.iter().any(|&(outer, inner)| component[outer] == component[inner])
        || becomes.entries().any(|(outer, inner)| inner.contains(&outer))
        || graph::components(&becomes).len() < becomes.len()
}

/// The two states on top of the stack.
type Top = (StateId, StateId);

/// What becomes of the lower of two states, if the next token stays the same.
#[derive(Clone, Copy)]
enum Fate {
    Unknown,
    Stays,
    /// A reduction to the nonterminal pops it, and more states than it if the count is above 1.
    Popped(usize, NonterminalId),
}

/// The states of a loop, if there is one before this token.
fn find(items: &Items, table: &Table, token: TerminalId) -> Option<Vec<StateId>> {
    let mut fates: HashMap<Top, Fate> = HashMap::new();
    let edges = table
        .automaton
        .entries()
        .flat_map(|(from, state)| state.gotos.iter().map(move |goto| (from, goto.1)));
    for start in edges {
        let mut path = vec![start];
        while let Some(&top) = path.last() {
            fates.entry(top).or_insert(Fate::Unknown);
            match fate(items, table, token, top, &fates) {
                Ok(fate) => {
                    fates.insert(top, fate);
                    path.pop();
                }
                Err(next) if fates.contains_key(&next) => {
                    return Some(
                        path.into_iter().skip_while(|&top| top != next).map(|top| top.1).collect(),
                    );
                }
                Err(next) => path.push(next),
            }
        }
    }
    None
}

/// `Err` names a pair whose fate must be found first.
fn fate(
    items: &Items,
    table: &Table,
    token: TerminalId,
    (below, top): Top,
    fates: &HashMap<Top, Fate>,
) -> Result<Fate, Top> {
    let known = |pair: Top| {
        fates.get(&pair).copied().filter(|fate| !matches!(fate, Fate::Unknown)).ok_or(pair)
    };
    let after = |state: StateId, left| {
        (state, table.automaton[state].goto(left).expect("the state predicts it"))
    };
    let of_top = match table.action(top, token) {
        Action::Shift(next) if token == TerminalId::END => known((top, next))?,
        Action::Reduce(rule) => {
            match (items.productions[rule].length, items.productions[rule].left) {
                (0, Some(left)) => known(after(top, left))?,
                (length, Some(left)) => Fate::Popped(length, left),
                (_, None) => Fate::Stays,
            }
        }
        _ => Fate::Stays,
    };
    match of_top {
        Fate::Popped(1, left) => known(after(below, left)),
        Fate::Popped(count, left) => Ok(Fate::Popped(count - 1, left)),
        other => Ok(other),
    }
}

fn refusal(items: &Items, table: &Table, states: &[StateId], token: TerminalId) -> Diagnostic {
    let grammar = items.grammar;
    let production = |&state: &StateId| -> ProductionId {
        match table.action(state, token) {
            Action::Reduce(rule) => rule,
            _ => items.production_of(
                table.automaton[state].kernel[table.automaton[state].kernel.len() - 1],
            ),
        }
    };
    let mut rules = states
        .iter()
        .filter_map(|state| items.productions[production(state)].rule)
        .map(|rule| &grammar.rules[rule]);
    let first = rules.next().expect("a loop passes a rule of the grammar");
    let name = &grammar.nonterminals[first.lhs].name;
    let message = format!(
        "before {}, the parser would reduce to `{name}` for ever",
        grammar.show_token(token)
    );
    let error = Diagnostic::error(first.span, message)
        .label("this rule is used again and again, and takes no input");
    let error = rules
        .filter(|rule| rule.span != first.span)
        .take(3)
        .fold(error, |error, rule| error.also(rule.span, "and this one"));
    error.help("let no symbol derive itself, or begin with itself after something empty")
}
