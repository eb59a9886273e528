//! Patterns: from flex's syntax to regular expressions over sets of characters.

mod char_set;
mod habits;
mod parser;
mod unicode;
#[cfg(feature = "cli")]
mod written;

use std::collections::HashMap;

use support::{Diagnostics, IndexVec, Source, Span, index_type};

use crate::spec::{RuleId, Spec};
pub use char_set::{CharSet, Symbol, spell};
pub use parser::{numeric_escape, posix_class_length};

index_type!(pub struct NodeId);
index_type!(pub struct SetId);

/// A regular expression. Uses of one definition share their nodes.
pub enum Node {
    Set(SetId),
    Sequence(Vec<NodeId>),
    Choice(Vec<NodeId>),
    Repeat { body: NodeId, min: u32, max: Option<u32> },
}

/// What is known of a node without visiting its parts. Every figure saturates.
#[derive(Clone, Copy)]
pub struct Measure {
    pub shortest: usize,
    /// `None` if there is no bound.
    pub longest: Option<usize>,
    /// At least the states of its NFA, and the steps to build them.
    pub size: usize,
    pub depth: usize,
}

#[derive(Clone, Copy)]
pub struct Pattern {
    pub at_line_start: bool,
    pub head: NodeId,
    /// What must follow without being taken: `/...` or `$`.
    pub trail: Option<NodeId>,
}

#[derive(Default)]
pub struct Patterns {
    pub rules: IndexVec<RuleId, Pattern>,
    pub nodes: IndexVec<NodeId, Node>,
    pub measures: IndexVec<NodeId, Measure>,
    pub sets: IndexVec<SetId, CharSet>,
    set_nodes: HashMap<CharSet, NodeId>,
    /// The nodes that stand for definitions, ascending, with their names.
    pub definitions: Vec<(NodeId, Span)>,
    /// The names of the definitions that no rule reaches.
    pub unused: Vec<Span>,
    /// Ascending by node.
    #[cfg(feature = "cli")]
    written: Vec<(NodeId, written::Written)>,
}

/// Parses the pattern of every rule, and the definitions that they use.
pub fn parse(source: &Source, spec: &Spec, diagnostics: &mut Diagnostics) -> Option<Patterns> {
    let mut parser = parser::Parser::new(source, spec, diagnostics);
    for rule in &spec.rules {
        if let Err(error) = parser.rule(rule.pattern) {
            diagnostics.push(error);
            if diagnostics.is_full() || parser.is_exhausted() {
                break;
            }
        }
    }
    if diagnostics.has_errors() {
        return None;
    }
    diagnostics.extend(spec.patterns().filter_map(|pattern| habits::find(source, pattern)));
    Some(parser.finish())
}

impl Measure {
    pub fn fixed_length(self) -> Option<usize> {
        self.longest.filter(|&longest| longest == self.shortest)
    }
}

impl Patterns {
    /// The name of the definition for which a node stands, if it does.
    #[cfg(feature = "cli")]
    pub fn name_of(&self, node: NodeId) -> Option<Span> {
        let place = self.definitions.binary_search_by_key(&node, |definition| definition.0).ok()?;
        Some(self.definitions[place].1)
    }

    fn set(&mut self, set: CharSet) -> NodeId {
        if let Some(&node) = self.set_nodes.get(&set) {
            return node;
        }
        let id = self.sets.push(set.clone());
        let node = self.add(Node::Set(id));
        self.set_nodes.insert(set, node);
        node
    }

    fn copy(&mut self, node: NodeId) -> NodeId {
        let copy = match self.nodes[node] {
            Node::Set(set) => Node::Set(set),
            _ => Node::Sequence(vec![node]),
        };
        #[cfg(feature = "cli")]
        self.written
            .extend(self.as_written(node).map(|it| (support::Idx::new(self.nodes.len()), it)));
        self.push(copy, self.measures[node])
    }

    fn add(&mut self, node: Node) -> NodeId {
        let combine =
            |parts: &[NodeId], low: fn(usize, usize) -> usize, high: fn(usize, usize) -> usize| {
                let whole = parts.iter().map(|&part| self.measures[part]).reduce(|a, b| Measure {
                    shortest: low(a.shortest, b.shortest),
                    longest: a.longest.zip(b.longest).map(|(a, b)| high(a, b)),
                    size: a.size.saturating_add(b.size),
                    depth: a.depth.max(b.depth),
                });
                whole.unwrap_or(Measure { shortest: 0, longest: Some(0), size: 0, depth: 0 })
            };
        let inner = match node {
            Node::Sequence(ref parts) | Node::Choice(ref parts) if parts.len() == 1 => {
                return parts[0];
            }
            Node::Set(_) => Measure { shortest: 1, longest: Some(1), size: 0, depth: 0 },
            Node::Sequence(ref parts) => {
                combine(parts, usize::saturating_add, usize::saturating_add)
            }
            Node::Choice(ref parts) => combine(parts, usize::min, usize::max),
            Node::Repeat { body, min, max } => {
                let body = self.measures[body];
                let copies = max.unwrap_or(min.max(1)) as usize;
                Measure {
                    shortest: body.shortest.saturating_mul(min as usize),
                    longest: max.and(body.longest).map(|longest| longest.saturating_mul(copies)),
                    size: body.size.saturating_add(1).saturating_mul(copies),
                    depth: body.depth,
                }
            }
        };
        self.push(node, inner)
    }

    /// `inner` measures the node's parts.
    fn push(&mut self, node: Node, inner: Measure) -> NodeId {
        self.measures.push(Measure {
            size: inner.size.saturating_add(1),
            depth: inner.depth + 1,
            ..inner
        });
        self.nodes.push(node)
    }
}
