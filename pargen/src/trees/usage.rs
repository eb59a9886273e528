//! Operators and nonterminals that take part in no cover.

use support::{Diagnostic, Diagnostics, IndexVec};

use super::grammar::{NonterminalId, Pattern, TreeGrammar};
use crate::warnings;

pub fn check(grammar: &TreeGrammar, diagnostics: &mut Diagnostics) {
    for operator in grammar.operators.iter().filter(|operator| operator.arity.is_none()) {
        let message = format!("no pattern has the operator `{}`", operator.name);
        diagnostics.push(Diagnostic::warning(warnings::UNUSED_TOKEN, operator.span, message));
    }

    let mut patterns = grammar.nonterminals.map(|_| Vec::new());
    grammar.rules.iter().for_each(|rule| patterns[rule.left].push(&rule.pattern));
    let (reached, productive) = (reached(&patterns, &grammar.starts), productive(&patterns));
    for (id, nonterminal) in grammar.nonterminals.entries() {
        let (name, span) = (&nonterminal.name, nonterminal.span);
        if !productive[id] {
            let message = format!("no tree can be reduced to `{name}`");
            let fault = match grammar.starts.contains(&id) {
                true => Diagnostic::error(span, message),
                false => Diagnostic::warning(warnings::UNPRODUCTIVE_RULE, span, message),
            };
            diagnostics
                .push(fault.label("each of its rules needs a nonterminal that has no cover"));
        } else if !reached[id] {
            let message = format!("`{name}` is unreachable from the start symbol");
            diagnostics.push(Diagnostic::warning(warnings::UNREACHABLE_RULE, span, message));
        }
    }

    // A shape without trees would make the proof of coverage hold for nothing.
    let has_trees = self::productive(&grammar.shapes.map(|shape| shape.patterns.iter().collect()));
    for (_, shape) in grammar.shapes.entries().filter(|&(id, _)| !has_trees[id]) {
        diagnostics
            .push(Diagnostic::error(shape.span, format!("no tree has the shape `{}`", shape.name)));
    }
}

type Patterns<'a> = IndexVec<NonterminalId, Vec<&'a Pattern>>;

fn reached(patterns: &Patterns, starts: &[NonterminalId]) -> IndexVec<NonterminalId, bool> {
    let mut reached = patterns.map(|_| false);
    let mut pending = starts.to_vec();
    while let Some(next) = pending.pop() {
        if !std::mem::replace(&mut reached[next], true) {
            pending.extend(patterns[next].iter().flat_map(|pattern| pattern.nonterminals()));
        }
    }
    reached
}

/// Each pattern counts the nonterminals that it still waits for.
fn productive(patterns: &Patterns) -> IndexVec<NonterminalId, bool> {
    let mut users = patterns.map(|_| Vec::new());
    let (mut waiting, mut pending) = (Vec::new(), Vec::new());
    for (left, patterns) in patterns.entries() {
        for pattern in patterns {
            let needed =
                pattern.nonterminals().inspect(|&used| users[used].push(waiting.len())).count();
            waiting.push((left, needed));
            pending.extend((needed == 0).then_some(left));
        }
    }
    let mut productive = patterns.map(|_| false);
    while let Some(next) = pending.pop() {
        productive[next] = true;
        for user in std::mem::take(&mut users[next]) {
            let (left, needed) = &mut waiting[user];
            *needed -= 1;
            pending.extend((*needed == 0).then_some(*left));
        }
    }
    productive
}
