//! Explains a conflict in terms of the rules as written, with a shortest input that reaches it.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use indexmap::{IndexMap, IndexSet};
use support::{Diagnostic, Diagnostics, Idx, sort};

use super::plan::{Kind, NodeId, Plan};
use crate::grammar::{Action, Grammar, RuleId, Symbol, TerminalId};
use crate::sets::Tokens;
use crate::shortest::Shortest;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cause {
    /// The first rule is complete and the second can take the token: Yacc's shift/reduce conflict.
    EndOrGoOn,
    TwoComplete,
    /// The second rule can take the token within an operand, and the first after it.
    InnerOrOuter,
    /// Factoring did not end.
    LongPrefix,
}

#[derive(Clone, Debug)]
pub struct Conflict {
    pub cause: Cause,
    pub node: NodeId,
    pub token: TerminalId,
    /// `None` is the end of the function's own nonterminal.
    pub rules: [Option<RuleId>; 2],
    /// Whether it arises only where the token follows the whole function.
    pub from_follow: bool,
}

pub fn explain(
    grammar: &Grammar,
    plan: &Plan,
    conflicts: &[Conflict],
    diagnostics: &mut Diagnostics,
) {
    let shift_reduce = conflicts.iter().filter(|conflict| conflict.cause == Cause::EndOrGoOn);
    let count = shift_reduce
        .map(|conflict| (conflict.rules[0], conflict.token))
        .collect::<IndexSet<_>>()
        .len();
    let expected = grammar.settings.expects(count, diagnostics);

    // One mistake gives one report, however many tokens it touches.
    let mut reports: IndexMap<_, (&Conflict, Tokens)> = IndexMap::new();
    for conflict in
        conflicts.iter().filter(|conflict| !(expected && conflict.cause == Cause::EndOrGoOn))
    {
        let second = conflict.rules[1].filter(|_| conflict.cause != Cause::EndOrGoOn);
        reports
            .entry((conflict.cause, conflict.rules[0], second))
            .or_insert((conflict, Tokens::new()))
            .1
            .insert(conflict.token);
    }
    let mut reports: Vec<_> = reports.into_values().collect();
    sort::by_key(&mut reports, |(conflict, _)| {
        conflict.rules[0].map_or(0, |rule| rule.index() + 1)
    });
    let shortest = (!reports.is_empty()).then(|| Shortest::new(grammar));
    for (conflict, tokens) in reports.iter().take(Diagnostics::MAX_SHOWN) {
        let shortest = shortest.as_ref().expect("there is a report");
        let example = format!(
            "{} • {}",
            shortest.show(&path(plan, shortest, conflict)),
            grammar.show_token(conflict.token)
        );
        let mut error = message(grammar, plan, conflict)
            .note(format!("a shortest input that reaches it: {}", example.trim_start()));
        if tokens.len() > 1 {
            error = error.note(format!(
                "the same holds on {}",
                grammar.show_some(tokens.iter().filter(|&token| token != conflict.token))
            ));
        }
        diagnostics.push(cure(grammar, conflict, count, error));
    }
}

fn message(grammar: &Grammar, plan: &Plan, conflict: &Conflict) -> Diagnostic {
    let token = grammar.show_token(conflict.token);
    let function = &grammar.nonterminals[plan.nodes[conflict.node].function];
    let [first, second] =
        conflict.rules.map(|rule| match rule.map(|rule| (rule, &grammar.rules[rule])) {
            Some((_, rule)) if matches!(rule.action, Action::MidRule { .. }) => {
                (rule.span, "a mid-rule action".to_owned())
            }
            Some((id, rule)) => (rule.span, format!("`{}`", grammar.show_rule(id))),
            None => (function.span, format!("the end of `{}`", function.name)),
        });
    let labels = match conflict.cause {
        Cause::EndOrGoOn => {
            [format!("this can end before {token}"), format!("this can go on with {token}")]
        }
        Cause::TwoComplete => [format!("this can end before {token}"), "and so can this".into()],
        Cause::InnerOrOuter => [
            format!("this can take {token} after an operand"),
            format!("but the operand can go on with {token} too"),
        ],
        Cause::LongPrefix => [format!("this can go on with {token}"), "and so can this".into()],
    };
    let text = match first == second {
        true => format!("on {token}, the parser cannot tell whether {} ends or goes on", first.1),
        false => {
            format!("on {token}, the parser cannot choose between {} and {}", first.1, second.1)
        }
    };
    let [here, there] = labels;
    Diagnostic::error(first.0, text).label(here).also(second.0, there)
}

fn cure(grammar: &Grammar, conflict: &Conflict, count: usize, error: Diagnostic) -> Diagnostic {
    let token = grammar.show_token(conflict.token);
    match conflict.cause {
        Cause::EndOrGoOn => error.help(format!(
            "give the rule and {token} a precedence (`%left`, `%right`, `%prec`), or write `%expect {count}` to go on always"
        )),
        Cause::TwoComplete => error.note("one of the two must be complete before the token is taken, so factoring cannot help"),
        Cause::InnerOrOuter => error.help("use a narrower nonterminal for that operand"),
        Cause::LongPrefix => error.note("they can agree for too long to be factored; give their common start a nonterminal of its own"),
    }
}

/// The symbols on a shortest way to the conflict, by Dijkstra's algorithm. A place is a node and
/// whether the token can follow its function there.
fn path(plan: &Plan, shortest: &Shortest, conflict: &Conflict) -> Vec<Symbol> {
    let mut came_from = HashMap::new();
    let mut queue: BinaryHeap<_> =
        plan.starts.iter().map(|&start| Reverse((0u64, (start, false), None))).collect();
    let mut found = None;
    while let Some(Reverse((length, place @ (node, follows), step))) = queue.pop() {
        if came_from.contains_key(&place) {
            continue;
        }
        came_from.insert(place, step);
        if node == conflict.node {
            found = Some(place);
            if follows || !conflict.from_follow {
                break;
            }
        }
        let symbol = match &plan.nodes[node].kind {
            Kind::Shift(token, _) => Some(Symbol::Terminal(*token)),
            Kind::Call(call) => {
                let follows = call.then.contains(conflict.token) || call.then_ends && follows;
                queue.push(Reverse((
                    length,
                    (plan.functions[&call.callee], follows),
                    Some((place, None)),
                )));
                Some(Symbol::Nonterminal(call.callee))
            }
            _ => None,
        };
        let length = length.saturating_add(symbol.map_or(0, |symbol| shortest.length(symbol)));
        queue.extend(
            plan.successors(node)
                .into_iter()
                .map(|next| Reverse((length, (next, follows), Some((place, symbol))))),
        );
    }
    let steps = std::iter::successors(found.and_then(|place| came_from[&place]), |(place, _)| {
        came_from[place]
    });
    let mut symbols: Vec<_> = steps.filter_map(|(_, symbol)| symbol).collect();
    symbols.reverse();
    symbols
}
