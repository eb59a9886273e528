//! Finds the rules that can take no part in any parse, and the tokens that no rule uses.

use support::{BitSet, Diagnostic, Diagnostics};

use super::{Grammar, NonterminalId, Origin, Symbol};
use crate::{sets, warnings};

pub(super) fn mark(grammar: &mut Grammar, diagnostics: &mut Diagnostics) {
    let productive = sets::deriving(grammar, grammar.rules.entries(), |_| true);
    let is_productive =
        |symbol: &Symbol| symbol.nonterminal().is_none_or(|inner| productive.contains(inner));
    grammar.rules.iter_mut().for_each(|rule| rule.is_useful = rule.rhs.iter().all(is_productive));

    let mentioned = reachable(grammar, |_| true);
    let reached = match grammar.rules.iter().all(|rule| rule.is_useful) {
        true => mentioned.clone(),
        false => reachable(grammar, |rule| rule.is_useful),
    };
    for (id, nonterminal) in grammar.nonterminals.entries() {
        let (name, span) = (&nonterminal.name, nonterminal.span);
        let endless = format!("`{name}` derives no string of tokens");
        let why = if nonterminal.rules.is_empty() {
            "it has no rules"
        } else {
            "each of its rules needs itself, or another such symbol"
        };
        if !productive.contains(id) && grammar.starts.contains(&id) {
            diagnostics
                .push(Diagnostic::error(span, format!("the start symbol {endless}")).label(why));
        } else if !matches!(nonterminal.origin, Origin::Named | Origin::Instance) {
            // The fault lies with a symbol that the user named.
        } else if !productive.contains(id) {
            diagnostics
                .push(Diagnostic::warning(warnings::UNPRODUCTIVE_RULE, span, endless).label(why));
        } else if !mentioned.contains(id) && nonterminal.origin == Origin::Named {
            let start = &grammar.nonterminals[grammar.starts[0]].name;
            let message = format!("`{name}` cannot be reached from the start symbol, `{start}`");
            diagnostics.push(Diagnostic::warning(warnings::UNREACHABLE_RULE, span, message));
        }
    }
    grammar.rules.iter_mut().for_each(|rule| rule.is_useful &= reached.contains(rule.lhs));
    grammar
        .nonterminals
        .iter_mut()
        .for_each(|nonterminal| nonterminal.rules.retain(|&rule| grammar.rules[rule].is_useful));
    unused_tokens(grammar, diagnostics);
}

fn reachable(grammar: &Grammar, through: impl Fn(&super::Rule) -> bool) -> BitSet<NonterminalId> {
    let mut reached: BitSet<_> = grammar.starts.iter().copied().collect();
    let mut queue = grammar.starts.clone();
    while let Some(next) = queue.pop() {
        let rules = grammar.nonterminals[next]
            .rules
            .iter()
            .map(|&rule| &grammar.rules[rule])
            .filter(|rule| through(rule));
        let inner = rules.flat_map(|rule| &rule.rhs).filter_map(|symbol| symbol.nonterminal());
        queue.extend(inner.filter(|&inner| reached.insert(inner)));
    }
    reached
}

fn unused_tokens(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let used: BitSet<_> = grammar
        .rules
        .iter()
        .flat_map(|rule| &rule.rhs)
        .filter_map(|symbol| symbol.terminal())
        .collect();
    let ranking: BitSet<_> = grammar.rules.iter().filter_map(|rule| rule.prec).collect();
    for (id, terminal) in grammar.terminals.entries() {
        if id.is_declared() && !used.contains(id) && !ranking.contains(id) {
            let message = format!("no rule uses the token `{}`", terminal.name);
            diagnostics.push(Diagnostic::warning(warnings::UNUSED_TOKEN, terminal.span, message));
        }
    }
}
