//! `--html`: the rules as railroad diagrams, and the automata as pictures or tables.

use support::html::{self, Automaton, Html, Rail, State};
use support::{Diagnostics, Idx, Source, Span};

use super::graph::{self, Graph, Stage};
use super::{minimal, railroad, report};
use crate::pattern::NodeId;
use crate::spec::{ConditionId, RuleId};
use crate::{Analysis, lint};

/// Beyond these, a part of the page would be too large to read, or slow to open.
const MOST_DIAGRAMS: usize = 3000;
const MOST_ROWS: usize = 10_000;
const MOST_UNFOLDED_ROWS: usize = 50;
const MOST_QUOTED: usize = 400;
/// Laying a picture out takes far longer than all else. This bounds the sum over the conditions.
const MOST_LAYOUT_WORK: usize = 10_000;

pub fn page(source: &Source, analysis: &Analysis) -> String {
    let page = Page { source, analysis };
    let figures = report::figures(analysis);
    let summary = Html::table(
        figures.iter().map(|it| Html::text(it.title)),
        [figures.iter().map(|it| Html::text(&it.value))],
    );
    let sections = [
        ("Summary", summary + page.warnings()),
        ("Rules", page.rules()),
        ("Definitions", page.definitions()),
        ("Minimal DFA", page.conditions()),
        ("Construction", page.construction()),
    ];
    html::page(&source.short_name(), sections)
}

struct Page<'a> {
    source: &'a Source,
    analysis: &'a Analysis,
}

impl Page<'_> {
    fn warnings(&self) -> Html {
        let mut warnings = Diagnostics::new();
        lint::lint(self.source, self.analysis, &mut warnings);
        let line = |warning: &support::Diagnostic| {
            format!("line {}: {}", self.source.line(warning.span().start), warning.message)
        };
        warnings
            .shown()
            .into_iter()
            .map(|warning| Html::text(line(warning)).within("p class=fault"))
            .collect()
    }

    fn rules(&self) -> Html {
        let spec = &self.analysis.spec;
        let rule = |id: RuleId| {
            let rule = &spec.rules[id];
            let names = rule.conditions.iter().map(|&it| {
                Html::text(&spec.conditions[it].name).linked_to(&format!("condition-{it}"))
            });
            let conditions = match rule.conditions.len() {
                count if count == spec.conditions.len() => Html::default(),
                count @ 9.. => Html::text(format!(", in {count} conditions")),
                _ => Html::text(", in ") + Html::join(names, ", "),
            };
            let place = (Html::text(format!(" line {}", self.source.line(rule.pattern.start)))
                + conditions)
                .within("span class=faint");
            let diagram = diagram(id.index(), || railroad::of_rule(self.source, self.analysis, id));
            let heading =
                (Html::text(format!("{}. ", id.number())) + self.quote(rule.pattern) + place)
                    .within("h3");
            (heading + diagram + self.quote(spec.actions[rule.action]).within("p class=faint"))
                .block(&format!("rule-{}", id.number()))
        };
        spec.rules.ids().map(rule).collect()
    }

    fn definitions(&self) -> Html {
        let definitions = self.analysis.patterns.definitions.iter().enumerate();
        let definition = |(index, &(node, name)): (usize, &(NodeId, Span))| {
            let diagram =
                diagram(index, || railroad::of_definition(self.source, self.analysis, node));
            (self.quote(name).within("h3") + diagram).block(&format!("definition-{}", node.index()))
        };
        definitions.map(definition).collect()
    }

    fn quote(&self, span: Span) -> Html {
        let text = self.source[span].trim();
        let shown = &text[..text.floor_char_boundary(MOST_QUOTED)];
        Html::code(format!("{shown}{}", if shown.len() < text.len() { "…" } else { "" }))
    }

    /// Each start condition's own automaton.
    fn conditions(&self) -> Html {
        let (spec, whole, mut rows_left) = (&self.analysis.spec, minimal(self.analysis), MOST_ROWS);
        let mut work_left = MOST_LAYOUT_WORK;
        let condition = |id: ConditionId| {
            let graph = graph::of_condition(self.analysis, &whole, id, rows_left);
            if graph.is_none() && rows_left > MOST_UNFOLDED_ROWS {
                // The search was work too, and many conditions can share one large automaton.
                rows_left /= 2;
            }
            let content = graph.map_or_else(too_large, |graph| {
                rows_left -= graph.states.len();
                let automaton = automaton(&graph);
                let left = automaton.layout_work().and_then(|work| work_left.checked_sub(work));
                work_left = left.unwrap_or(work_left);
                let picture = left.and_then(|_| automaton.draw());
                picture.unwrap_or_else(|| table(&graph, &format!("state-{id}")))
            });
            (Html::text(&spec.conditions[id].name).within("h3") + content)
                .block(&format!("condition-{id}"))
        };
        spec.conditions.ids().map(condition).collect()
    }

    fn construction(&self) -> Html {
        let stages = [
            ("Thompson's NFA", Stage::Nfa, self.analysis.nfa.states.len()),
            ("The DFA of its subsets", Stage::Dfa, self.analysis.dfa.states().len()),
        ];
        let stage = |(title, stage, size)| {
            let picture = (size <= Automaton::MOST_STATES)
                .then(|| automaton(&graph::graph(self.analysis, stage)).draw())
                .flatten();
            Html::text(title).within("h3") + picture.unwrap_or_else(too_large)
        };
        stages.into_iter().map(stage).collect()
    }
}

fn diagram(index: usize, rail: impl FnOnce() -> Option<Rail>) -> Html {
    (index < MOST_DIAGRAMS).then(rail).flatten().map(|rail| rail.draw()).unwrap_or_default()
}

fn automaton(graph: &Graph) -> Automaton {
    let place = |state: usize| graph.states.partition_point(|&(other, _)| other < state);
    let state = |&(state, rule): &(usize, Option<RuleId>)| State {
        label: rule.map_or(state.to_string(), |rule| format!("rule\n{}", rule.number())),
        accepts: rule.is_some(),
    };
    Automaton {
        states: graph.states.iter().map(state).collect(),
        edges: graph
            .edges
            .iter()
            .map(|(from, to, label)| (place(*from), place(*to), label.clone()))
            .collect(),
        starts: graph.starts.iter().map(|(name, state)| (name.clone(), place(*state))).collect(),
    }
}

fn table(graph: &Graph, prefix: &str) -> Html {
    if graph.states.is_empty() {
        return Html::text("No rule holds here.").within("p class=faint");
    }
    let link = |state: usize| Html::text(state).linked_to(&format!("{prefix}-{state}"));
    let row = |&(state, rule): &(usize, Option<RuleId>)| {
        let edges = graph.edges[graph.edges.partition_point(|edge| edge.0 < state)..]
            .iter()
            .take_while(|edge| edge.0 == state);
        let edges =
            edges.map(|(_, to, label)| Html::code(label) + Html::text("\u{a0}→\u{a0}") + link(*to));
        let rule = rule
            .map(|rule| Html::text(rule.number()).linked_to(&format!("rule-{}", rule.number())));
        [
            Html::text(state).anchor(&format!("{prefix}-{state}")),
            rule.unwrap_or_default(),
            Html::join(edges, ", "),
        ]
    };
    let starts = graph
        .starts
        .iter()
        .map(|(name, state)| Html::text(format!("{name} starts in ")) + link(*state));
    let table =
        Html::table(["state", "rule", "transitions"].map(Html::text), graph.states.iter().map(row));
    let whole = Html::join(starts, ", ").within("p") + table;
    match graph.states.len() {
        ..=MOST_UNFOLDED_ROWS => whole,
        count => whole.folded(Html::text(format!("{count} states"))),
    }
}

fn too_large() -> Html {
    Html::text("Too large to show here; lexgen --dot prints it.").within("p class=faint")
}
