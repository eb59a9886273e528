//! Holds a table's conflicts against `%expect`, and explains those that nothing owns.

mod cure;
mod examples;
mod groups;
mod search;

use support::diagnostic::Severity;
use support::{BitSet, Diagnostic, Diagnostics, IndexVec, Span, sort};

use super::automaton::{self, StateId};
use super::items::{Items, ProductionId};
use super::table::{Action, Table};
use crate::Method;
use crate::grammar::{Expectation, Symbol, TerminalId};
use crate::warnings;
use cure::Cures;
use examples::Examples;
use groups::{Conflict, Group, Kind, Rival};
use search::{Found, Search, Stack};

const MOST_REPORTS: usize = 20;
/// The conflicts of one group that are searched for an ambiguity, and the steps that each may take.
const MOST_TRIED: usize = 3;
const WORK: usize = 150_000;

pub struct Parser<'a> {
    pub method: Method,
    pub items: &'a Items<'a>,
    pub table: &'a Table,
}

pub fn check(parser: &Parser, diagnostics: &mut Diagnostics) {
    let (settings, counts) = (&parser.items.grammar.settings, parser.table.counts());
    let mut blamed = BitSet::new();
    let mut cures = Cures::new(parser);
    for (kind, found, expectation, directive) in [
        (Kind::ShiftReduce, counts.shift_reduce, settings.expect, "%expect"),
        (Kind::ReduceReduce, counts.reduce_reduce, settings.expect_rr, "%expect-rr"),
    ] {
        let expected = expectation.map_or(0, |expectation| expectation.count);
        if let Some(Expectation { span, .. }) = expectation.filter(|_| found != expected) {
            let message = format!(
                "`{directive} {expected}` is wrong: the grammar has {}",
                counted(found, kind)
            );
            diagnostics.push(Diagnostic::error(span, message));
        }
        if found > expected {
            let is_error = kind == Kind::ReduceReduce && expectation.is_none();
            let groups = groups::groups(parser, kind);
            blamed.extend(groups.iter().flat_map(|group| group.rules.iter().copied()));
            for report in reports(parser, kind, &groups, &mut cures) {
                diagnostics.push(if is_error {
                    Diagnostic { severity: Severity::Error, name: None, ..report }
                } else {
                    report
                });
            }
        }
    }
    warn_of_unused_rules(parser, blamed, diagnostics);
}

fn counted(count: usize, kind: Kind) -> String {
    let name = if kind == Kind::ShiftReduce { "shift/reduce" } else { "reduce/reduce" };
    format!("{count} {name} conflict{}", if count == 1 { "" } else { "s" })
}

/// Rules that lose every conflict, unless a report has named them.
fn warn_of_unused_rules(
    Parser { items, table, .. }: &Parser,
    mut passed: BitSet<ProductionId>,
    diagnostics: &mut Diagnostics,
) {
    for (id, state) in table.automaton.entries() {
        let choices = &table.choices[id];
        passed.extend(choices.default);
        for (&rule, set) in state.reductions.iter().zip(&choices.lookaheads) {
            if !passed.contains(rule)
                && set.iter().any(|token| table.action(id, token) == Action::Reduce(rule))
            {
                passed.insert(rule);
            }
        }
    }
    let unused = items.productions.entries().filter(|&(id, _)| !passed.contains(id));
    for rule in unused.filter_map(|(_, production)| production.rule) {
        let warning = Diagnostic::warning(
            warnings::LOSING_RULE,
            items.grammar.rules[rule].span,
            "the parser never uses this rule",
        );
        diagnostics
            .push(warning.label("the way in which conflicts are settled leaves no input for it"));
    }
}

fn reports(parser: &Parser, kind: Kind, groups: &[Group], cures: &mut Cures) -> Vec<Diagnostic> {
    let (mut predecessors, examples) =
        (automaton::predecessors(&parser.table.automaton), Examples::new(parser));
    // The search prefers what comes first, and a near state gives a short example.
    predecessors
        .iter_mut()
        .for_each(|states| sort::by_key(states, |&state| examples.distance(state) as usize));
    let explainer = Explainer { parser, kind, predecessors, examples };
    let mut reports: Vec<_> =
        groups.iter().take(MOST_REPORTS).map(|group| explainer.report(group, cures)).collect();
    if let Some(rest) = groups.get(MOST_REPORTS..).filter(|rest| !rest.is_empty()) {
        let count = counted(rest.iter().map(|group| group.conflicts.len()).sum(), kind);
        let place = explainer.span(rest[0].conflicts[0].reduction);
        let warning = Diagnostic::warning(
            warnings::CONFLICT,
            place,
            format!("{count} more, here and elsewhere"),
        );
        reports.push(warning.help("`--report` lists every one"));
    }
    reports
}

struct Explainer<'a> {
    parser: &'a Parser<'a>,
    kind: Kind,
    predecessors: IndexVec<StateId, Vec<StateId>>,
    examples: Examples<'a>,
}

impl Explainer<'_> {
    fn report(&self, group: &Group, cures: &mut Cures) -> Diagnostic {
        let mut search = Search::new(self.parser, &self.predecessors, &self.examples);
        let mut candidates = group.conflicts.clone();
        sort::by_key(&mut candidates, |conflict| self.examples.distance(conflict.state) as usize);
        sort::by_key(&mut candidates, |conflict| usize::from(conflict.token == TerminalId::ERROR));
        candidates.dedup_by_key(|conflict| conflict.state);
        let (mut conflict, mut found) = (candidates[0], Found::Nothing);
        for candidate in candidates.into_iter().take(MOST_TRIED) {
            match (search.run(candidate.state, candidate.token, &sides(candidate), WORK), &found) {
                (ambiguity @ Found::Ambiguity(_), _) => {
                    (conflict, found) = (candidate, ambiguity);
                    break;
                }
                (fork @ Found::Fork(_), Found::Nothing) => (conflict, found) = (candidate, fork),
                _ => {}
            }
        }

        let mut report = self.heading(group, conflict);
        let verbs = match self.kind {
            Kind::ShiftReduce => ["reducing", "shifting, as the parser will,"],
            Kind::ReduceReduce => ["the first rule, which wins,", "the second"],
        };
        let stacks: Vec<Option<Stack>> = match &found {
            Found::Ambiguity(stacks) | Found::Fork(stacks) => {
                stacks.iter().cloned().map(Some).collect()
            }
            Found::Nothing => Vec::from(sides(conflict).map(|side| {
                match search.run(conflict.state, conflict.token, &[side], WORK) {
                    Found::Ambiguity(mut stacks) => stacks.pop(),
                    _ => None,
                }
            })),
        };
        if let Found::Ambiguity(stacks) = &found {
            let differs = |&at: &usize| stacks[0].nodes[at] != stacks[1].nodes[at];
            let places: Vec<usize> = (0..stacks[0].nodes.len()).filter(differs).collect();
            report = report.note(format!(
                "this input is ambiguous: {}",
                self.examples.sentence(&stacks[0], &search.nodes)
            ));
            for (verb, stack) in verbs.iter().zip(stacks) {
                let roots = &stack.nodes[places[0]..=places[places.len() - 1]];
                report = report
                    .note(format!("{verb} reads {}", self.examples.reading(roots, &search.nodes)));
            }
        } else {
            for (verb, stack) in
                verbs.iter().zip(&stacks).filter_map(|(verb, stack)| Some((verb, stack.as_ref()?)))
            {
                let (sentence, reading) = (
                    self.examples.sentence(stack, &search.nodes),
                    self.examples.reading(&stack.nodes, &search.nodes),
                );
                report = report.note(format!("{verb} is right for {sentence}\nread as {reading}"));
            }
        }
        report.help(cures.cure(group, conflict, matches!(found, Found::Ambiguity(_))))
    }

    fn heading(&self, group: &Group, conflict: Conflict) -> Diagnostic {
        let items = &self.parser.items;
        let token = items.grammar.show_token(conflict.token);
        let others = match group.tokens.len() - 1 {
            0 => String::new(),
            1 => " and 1 other token".into(),
            count => format!(" and {count} other tokens"),
        };
        let message = format!("{} on {token}{others}", counted(group.conflicts.len(), self.kind));
        let (rival, place, words) = match conflict.rival {
            Rival::Reduce(rule) => {
                (rule, self.span(rule), format!("or this {} could", self.name(rule)))
            }
            Rival::Shift(item) => {
                let rule = items.production_of(item);
                let uses = items.productions[rule].rule.map(|rule| &items.grammar.rules[rule].uses);
                let place = uses
                    .and_then(|uses| uses.get(items.dot(item)))
                    .map_or(self.span(rule), |next| next.span);
                let how = if items.next(item) == Some(Symbol::Terminal(conflict.token)) {
                    ""
                } else {
                    " in here"
                };
                (rule, place, format!("or this {} could go on with {token}{how}", self.name(rule)))
            }
        };
        let report =
            Diagnostic::warning(warnings::CONFLICT, self.span(conflict.reduction), message)
                .label(format!("before {token}, this {} could end", self.name(conflict.reduction)))
                .also(place, words);
        let more = group.rules.iter().filter(|&&rule| rule != conflict.reduction && rule != rival);
        let more: Vec<String> = more
            .filter_map(|&rule| {
                Some(format!("`{}`", items.grammar.show_rule(items.productions[rule].rule?)))
            })
            .collect();
        match &more[..] {
            [] => report,
            [one] => report.note(format!("{one} is involved too")),
            [one, rest @ ..] => {
                report.note(format!("{one} and {} more are involved too", rest.len()))
            }
        }
    }

    fn span(&self, production: ProductionId) -> Span {
        let grammar = self.parser.items.grammar;
        let start = grammar.nonterminals[grammar.starts[0]].span;
        self.parser.items.productions[production]
            .rule
            .map_or(start, |rule| grammar.rules[rule].span)
    }

    fn name(&self, production: ProductionId) -> String {
        let items = &self.parser.items;
        items.productions[production]
            .left
            .map_or("input".into(), |left| format!("`{}`", items.grammar.nonterminals[left].name))
    }
}

fn sides(conflict: Conflict) -> [Option<ProductionId>; 2] {
    [
        Some(conflict.reduction),
        if let Rival::Reduce(rule) = conflict.rival { Some(rule) } else { None },
    ]
}
