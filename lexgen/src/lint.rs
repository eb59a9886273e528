//! Warnings about a file that works, but most likely not as meant.

use support::code::{identifier, mentions};
use support::{Diagnostic, Diagnostics, IndexVec, Source};

use crate::action::forgotten_returns;
use crate::automaton::{DEAD, StateId, entry};
use crate::pattern::{Symbol, spell};
use crate::spec::RuleId;
use crate::{Analysis, warning};

pub fn lint(source: &Source, analysis: &Analysis, diagnostics: &mut Diagnostics) {
    useless_rules(source, analysis, diagnostics);
    unused_conditions(source, analysis, diagnostics);
    forgotten_returns(source, &analysis.spec, diagnostics);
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
        let mut routes =
            Routes { order: Vec::new(), last_step: IndexVec::filled(dfa.labels.len(), None) };
        let leave = |routes: &mut Routes, state, before| {
            for &(class, symbol) in &examples {
                let target = dfa.step(state, class);
                if target != DEAD && routes.last_step[target].is_none() {
                    routes.last_step[target] = Some((before, symbol));
                    routes.order.push(target);
                }
            }
        };
        for &start in &dfa.starts {
            leave(&mut routes, start, None);
        }
        let mut done = 0;
        while let Some(&state) = routes.order.get(done) {
            leave(&mut routes, state, Some(state));
            done += 1;
        }
        routes
    }

    fn to(&self, state: StateId) -> Vec<Symbol> {
        let (mut symbols, mut last) = (Vec::new(), Some(state));
        while let Some((before, symbol)) = last.and_then(|state| self.last_step[state]) {
            symbols.push(symbol);
            last = before;
        }
        symbols.reverse();
        symbols
    }
}

fn useless_rules(source: &Source, analysis: &Analysis, diagnostics: &mut Diagnostics) {
    let (spec, routes) = (&analysis.spec, Routes::new(analysis));
    let rejects = spec.actions.map(|&action| {
        mentions(&source[action], "REJECT") || mentions(&source[action], "yyreject")
    });
    let mut wins = IndexVec::<RuleId, _>::filled(spec.rules.len(), false);
    let mut loses = IndexVec::<RuleId, Option<(StateId, RuleId)>>::filled(spec.rules.len(), None);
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

    for (count, id) in spec.rules.ids().filter(|&id| !wins[id]).enumerate() {
        let (rule, pattern) = (&spec.rules[id], analysis.patterns.rules[id]);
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
    let words = spec.words(source);
    for condition in &spec.conditions {
        if condition.named || words.contains(identifier(&condition.name).trim_start_matches("r#")) {
            continue;
        }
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
