//! `--html`: the rules as railroad diagrams, and the automata as pictures or tables.

use std::collections::HashMap;

use support::html::{self, Automaton, Html, Rail, State};
use support::{Diagnostics, Idx, IndexVec, Source, Span};

use super::dot::{self, Graph, Stage};
use super::{minimal, report};
use crate::automaton::{DEAD, Dfa, StateId, entry};
use crate::pattern::{Node, NodeId, spell};
use crate::spec::{ConditionId, RuleId};
use crate::{Analysis, lint};

/// Beyond these, a part of the page would be too large to read, or slow to open.
const MOST_BOXES: usize = 150;
const MOST_DIAGRAMS: usize = 3000;
const MOST_ROWS: usize = 10_000;
const MOST_QUOTED: usize = 400;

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
        let (spec, patterns) = (&self.analysis.spec, &self.analysis.patterns);
        let rule = |id: RuleId| {
            let (rule, pattern) = (&spec.rules[id], patterns.rules[id]);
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
            let diagram = self.diagram(id.index(), |boxes| {
                let mut rails = Vec::from_iter(
                    pattern.at_line_start.then(|| Rail::Remark("line start".to_owned())),
                );
                rails.push(self.rail(pattern.head, None, boxes)?);
                if let Some(trail) = pattern.trail {
                    rails.extend([
                        Rail::Remark("before".to_owned()),
                        self.rail(trail, None, boxes)?,
                    ]);
                }
                Some(Rail::Sequence(rails))
            });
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
        let definition = |(index, (&node, &name)): (usize, (&NodeId, &Span))| {
            let diagram = self.diagram(index, |boxes| self.rail(node, Some(node), boxes));
            (self.quote(name).within("h3") + diagram).block(&format!("definition-{}", node.index()))
        };
        definitions.map(definition).collect()
    }

    fn quote(&self, span: Span) -> Html {
        let text = self.source[span].trim();
        let shown = &text[..text.floor_char_boundary(MOST_QUOTED)];
        Html::code(format!("{shown}{}", if shown.len() < text.len() { "…" } else { "" }))
    }

    fn diagram(&self, index: usize, rail: impl FnOnce(&mut usize) -> Option<Rail>) -> Html {
        let rail = (index < MOST_DIAGRAMS).then(|| rail(&mut { MOST_BOXES })).flatten();
        rail.map(|rail| rail.draw()).unwrap_or_default()
    }

    /// `None` if it takes more than `boxes`. A definition other than `defining` is a link.
    fn rail(&self, node: NodeId, defining: Option<NodeId>, boxes: &mut usize) -> Option<Rail> {
        let (patterns, mode) = (&self.analysis.patterns, self.analysis.spec.mode);
        *boxes = boxes.checked_sub(1)?;
        if let Some(&name) = patterns.definitions.get(&node).filter(|_| defining != Some(node)) {
            return Some(Rail::Link(
                self.source[name].to_owned(),
                format!("definition-{}", node.index()),
            ));
        }
        // One character, or one letter in both cases.
        let letter = |node: &NodeId| match patterns.nodes[*node] {
            Node::Set(set) if !patterns.definitions.contains_key(node) => {
                match *patterns.sets[set].ranges() {
                    [(low, high)] if low == high => Some((low, false)),
                    [(a, b), (c, d)]
                        if a == b && c == d && a ^ c == 0x20 && (0x61..=0x7a).contains(&c) =>
                    {
                        Some((c, true))
                    }
                    _ => None,
                }
            }
            _ => None,
        };
        let mut all = |nodes: &[NodeId]| {
            nodes.iter().map(|&node| self.rail(node, None, boxes)).collect::<Option<Vec<_>>>()
        };
        Some(match patterns.nodes[node] {
            Node::Set(set) => Rail::Terminal(patterns.sets[set].describe(mode)),
            Node::Choice(ref choices) => Rail::Choice(all(choices)?),
            Node::Sequence(ref parts) => {
                let mut rails = Vec::new();
                for run in parts.chunk_by(|a, b| letter(a).is_some() && letter(b).is_some()) {
                    let (word, caseless): (Vec<_>, Vec<_>) = run.iter().filter_map(letter).unzip();
                    let is_mixed = word
                        .iter()
                        .zip(&caseless)
                        .any(|(&c, &caseless)| !caseless && (0x61..=0x7a).contains(&(c | 0x20)));
                    match (run.len(), caseless.contains(&true)) {
                        (2.., false) => rails.push(Rail::Terminal(spell(&word, mode))),
                        (2.., true) if !is_mixed => rails.extend([
                            Rail::Terminal(spell(&word, mode)),
                            Rail::Remark("any case".to_owned()),
                        ]),
                        _ => rails.extend(all(run)?),
                    }
                }
                Rail::Sequence(rails)
            }
            Node::Repeat { body, min, max } => {
                let body = all(&[body])?.pop()?;
                let count = match max {
                    None if min <= 1 => Rail::EMPTY,
                    None => Rail::Remark(format!("{min} or more")),
                    Some(max) if max == min => Rail::Remark(format!("{min} times")),
                    Some(max) => Rail::Remark(format!("{} to {max} times", min.max(1))),
                };
                let repeated = if max == Some(1) {
                    body
                } else {
                    Rail::Repeat(Box::new(body), Box::new(count))
                };
                if min == 0 { repeated.optional() } else { repeated }
            }
        })
    }

    /// Each start condition's own automaton.
    fn conditions(&self) -> Html {
        let (spec, whole, mut rows_left) = (&self.analysis.spec, minimal(self.analysis), MOST_ROWS);
        let condition = |id: ConditionId| {
            let is_own = |entry_index: usize| {
                [false, true].iter().any(|&at_line_start| entry(id, at_line_start) == entry_index)
            };
            let starts = whole
                .starts
                .iter()
                .enumerate()
                .map(|(index, &start)| if is_own(index) { start } else { DEAD });
            let content = part(&whole, starts, rows_left).map_or_else(too_large, |own| {
                let graph = dot::of_dfa(self.analysis, &own, |&rule| rule);
                rows_left -= graph.states.len();
                picture(&graph).unwrap_or_else(|| table(&graph, &format!("state-{id}")))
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
            let picture =
                (size < MOST_ROWS).then(|| picture(&dot::graph(self.analysis, stage))).flatten();
            Html::text(title).within("h3") + picture.unwrap_or_else(too_large)
        };
        stages.into_iter().map(stage).collect()
    }
}

fn picture(graph: &Graph) -> Option<Html> {
    let place = |state: usize| graph.states.partition_point(|&(other, _)| other < state);
    let state = |&(state, rule): &(usize, Option<RuleId>)| State {
        label: rule.map_or(state.to_string(), |rule| format!("rule\n{}", rule.number())),
        accepts: rule.is_some(),
    };
    let automaton = Automaton {
        states: graph.states.iter().map(state).collect(),
        edges: graph
            .edges
            .iter()
            .map(|(from, to, label)| (place(*from), place(*to), label.clone()))
            .collect(),
        starts: graph.starts.iter().map(|(name, state)| (name.clone(), place(*state))).collect(),
    };
    automaton.draw()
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
    (Html::join(starts, ", ").within("p") + table)
        .folded(Html::text(format!("{} states", graph.states.len())))
}

fn too_large() -> Html {
    Html::text("Too large to show here; lexgen --dot prints it.").within("p class=faint")
}

/// The states that `starts` reach, numbered afresh, unless they are more than `most`.
fn part<L: Copy>(
    dfa: &Dfa<L>,
    starts: impl Iterator<Item = StateId>,
    most: usize,
) -> Option<Dfa<L>> {
    let (mut numbers, mut found) =
        (HashMap::from([(DEAD, DEAD)]), IndexVec::<StateId, _>::from(vec![DEAD]));
    let mut number = |state, found: &mut IndexVec<_, _>| {
        *numbers.entry(state).or_insert_with(|| found.push(state))
    };
    let starts = starts.map(|start| number(start, &mut found)).collect();
    let mut part = Dfa { width: dfa.width, next: Vec::new(), labels: IndexVec::new(), starts };
    while let Some(&state) = found.get(part.labels.next_id()) {
        part.next.extend(dfa.row(state).iter().map(|&target| number(target, &mut found)));
        part.labels.push(dfa.labels[state]);
        if found.len() - 1 > most {
            return None;
        }
    }
    Some(part)
}
