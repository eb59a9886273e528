//! Patterns as railroad diagrams. Each function gives `None` for one that would be too large to read.

use support::html::Rail;
use support::{Idx, Source};

use crate::Analysis;
use crate::pattern::{Node, NodeId, spell};
use crate::spec::RuleId;

const MOST_BOXES: usize = 150;
const MOST_CHARACTERS: usize = 60;

pub(super) fn of_rule(source: &Source, analysis: &Analysis, rule: RuleId) -> Option<Rail> {
    let (mut diagram, pattern) =
        (Diagram { source, analysis, boxes_left: MOST_BOXES }, analysis.patterns.rules[rule]);
    let mut rails =
        Vec::from_iter(pattern.at_line_start.then(|| Rail::Remark("line start".to_owned())));
    rails.push(diagram.rail(pattern.head, None)?);
    if let Some(trail) = pattern.trail {
        rails.extend([Rail::Remark("before".to_owned()), diagram.rail(trail, None)?]);
    }
    Some(Rail::Sequence(rails))
}

pub(super) fn of_definition(source: &Source, analysis: &Analysis, node: NodeId) -> Option<Rail> {
    Diagram { source, analysis, boxes_left: MOST_BOXES }.rail(node, Some(node))
}

fn shortened(text: &str) -> String {
    match text.char_indices().nth(MOST_CHARACTERS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

struct Diagram<'a> {
    source: &'a Source,
    analysis: &'a Analysis,
    boxes_left: usize,
}

impl Diagram<'_> {
    /// A definition other than `defining` is a link.
    fn rail(&mut self, node: NodeId, defining: Option<NodeId>) -> Option<Rail> {
        let (patterns, mode) = (&self.analysis.patterns, self.analysis.spec.mode);
        self.boxes_left = self.boxes_left.checked_sub(1)?;
        if let Some(name) = patterns.name_of(node).filter(|_| defining != Some(node)) {
            return Some(Rail::Link(
                self.source[name].to_owned(),
                format!("definition-{}", node.index()),
            ));
        }
        // One character, or one letter in both cases.
        let letter = |node: &NodeId| match patterns.nodes[*node] {
            Node::Set(set) if patterns.name_of(*node).is_none() => {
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
            nodes.iter().map(|&node| self.rail(node, None)).collect::<Option<Vec<_>>>()
        };
        Some(match patterns.nodes[node] {
            Node::Set(set) => match patterns.as_written(node) {
                Some(written) => {
                    let class = Rail::Terminal(shortened(&self.source[written.span]));
                    let has_letters = ('a'..='z').any(|c| patterns.sets[set].contains(c.into()));
                    if written.caseless && has_letters {
                        Rail::Sequence(vec![class, Rail::Remark("any case".to_owned())])
                    } else {
                        class
                    }
                }
                None => Rail::Terminal(patterns.sets[set].describe(mode)),
            },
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
}
