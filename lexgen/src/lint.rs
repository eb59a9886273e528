//! Warnings about a file that works, but most likely not as meant.

use std::collections::HashSet;

use support::code::{TokenKind, mentions, tokens};
use support::{Diagnostic, Diagnostics, IndexVec, Source};

use crate::automaton::{DEAD, StateId, entry};
use crate::pattern::{Symbol, spell};
use crate::spec::RuleId;
use crate::{Analysis, warning};

pub fn lint(source: &Source, analysis: &Analysis, diagnostics: &mut Diagnostics) {
    useless_rules(source, analysis, diagnostics);
    unused_conditions(source, analysis, diagnostics);
    diagnostics.extend(unmatched_input(analysis));
    diagnostics.extend(analysis.patterns.unused.iter().map(|&name| {
        let message = format!("no rule uses the definition `{}`", &source[name]);
        Diagnostic::warning(warning::UNUSED_DEFINITION, name, message)
    }));
}

/// A shortest string, not the empty one, that leads to each state.
struct Routes {
    /// Nearest first.
    order: Vec<StateId>,
    /// The last symbol, and the state before it unless it is also the first.
    last_step: IndexVec<StateId, Option<(Option<StateId>, Symbol)>>,
}

impl Routes {
    fn new(analysis: &Analysis) -> Routes {
        let (dfa, examples) = (&analysis.dfa, analysis.classes.examples());
        let mut routes = Routes { order: Vec::new(), last_step: dfa.labels.map(|_| None) };
        let leave = |routes: &mut Routes, state, before| {
            for &(class, symbol) in &examples {
                let target = dfa.step(state, class);
                if target != DEAD && routes.last_step[target].is_none() {
                    routes.last_step[target] = Some((before, symbol));
                    routes.order.push(target);
                }
            }
        };
        dfa.starts.iter().for_each(|&start| leave(&mut routes, start, None));
        let mut done = 0;
        while let Some(&state) = routes.order.get(done) {
            leave(&mut routes, state, Some(state));
            done += 1;
        }
        routes
    }

    fn to(&self, state: StateId) -> Vec<Symbol> {
        let steps =
            std::iter::successors(self.last_step[state], |&(before, _)| self.last_step[before?]);
        let mut symbols: Vec<_> = steps.map(|(_, symbol)| symbol).collect();
        symbols.reverse();
        symbols
    }
}

fn useless_rules(source: &Source, analysis: &Analysis, diagnostics: &mut Diagnostics) {
    let (spec, routes) = (&analysis.spec, Routes::new(analysis));
    let rejects = spec
        .actions
        .map(|&action| ["REJECT", "yyreject"].iter().any(|word| mentions(&source[action], word)));
    let mut wins = spec.rules.map(|_| false);
    let mut loses: IndexVec<RuleId, Option<(StateId, RuleId)>> = spec.rules.map(|_| None);
    for &state in &routes.order {
        let mut winner = None;
        for &rule in &analysis.dfa.labels[state] {
            match winner {
                Some(winner) => _ = loses[rule].get_or_insert((state, winner)),
                None => {
                    wins[rule] = true;
                    winner = (!rejects[spec.rules[rule].action]).then_some(rule);
                }
            }
        }
    }

    for (count, (id, rule)) in spec.rules.entries().filter(|&(id, _)| !wins[id]).enumerate() {
        let pattern = analysis.patterns.rules[id];
        let can_be_empty = analysis.patterns.measures[pattern.head].shortest == 0;
        diagnostics.push(match loses[id] {
            Some((state, winner)) => {
                let warning = Diagnostic::warning(
                    warning::HIDDEN_RULE,
                    rule.pattern,
                    "this rule can never match",
                );
                // No more are ever shown, and an example can be long.
                let example =
                    if count < Diagnostics::MAX_SHOWN { routes.to(state) } else { Vec::new() };
                let taken = format!("this earlier rule takes `{}`", spell(&example, spec.mode));
                warning
                    .also(spec.rules[winner].pattern, taken)
                    .note("of the rules that match the most text, the first wins")
            }
            None => Diagnostic::warning(
                warning::MATCHES_NOTHING,
                rule.pattern,
                "this rule matches nothing",
            )
            .label(if can_be_empty {
                "it fits only the empty string, \"\""
            } else {
                "it needs a character from an empty class"
            }),
        });
    }
}

fn unused_conditions(source: &Source, analysis: &Analysis, diagnostics: &mut Diagnostics) {
    let spec = &analysis.spec;
    if spec.conditions.iter().all(|condition| condition.named) {
        return;
    }
    let mut words = HashSet::new();
    for code in spec.code().map(|span| &source[span]) {
        let names = tokens(code, 0).filter(|token| token.kind == TokenKind::Word);
        words.extend(names.map(|token| &code[token.span.range()]));
    }
    for condition in spec.conditions.iter().filter(|it| !it.named && !words.contains(&*it.name)) {
        let message = format!("no rule or action names the start condition `{}`", condition.name);
        diagnostics.push(Diagnostic::warning(warning::UNUSED_CONDITION, condition.span, message));
    }
}

/// `%option nodefault` claims that every character is matched.
fn unmatched_input(analysis: &Analysis) -> Option<Diagnostic> {
    let (spec, dfa) = (&analysis.spec, &analysis.dfa);
    let (option, examples) = (spec.options.no_default?, analysis.classes.examples());
    spec.conditions.entries().find_map(|(id, condition)| {
        let start = dfa.starts[entry(id, false)];
        let &(_, symbol) =
            examples.iter().find(|&&(class, _)| dfa.labels[dfa.step(start, class)].is_empty())?;
        let message = format!(
            "in `{}`, no rule matches `{}` on its own",
            condition.name,
            spell(&[symbol], spec.mode)
        );
        Some(
            Diagnostic::warning(warning::UNMATCHED_INPUT, option, message)
                .note("such input gives a `LexError`"),
        )
    })
}
