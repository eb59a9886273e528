//! A parse tree as text, JSON or Graphviz. Trees may be of any depth, so none of this recurses.

use std::borrow::Cow;
use std::io::{self, Write};

use support::escape;

use super::{Node, NodeId, Run};
use crate::grammar::{Action, Symbol, TerminalId};

/// Deeper nodes show their depth as a number, or the text would grow with the square of the depth.
const DEEPEST_INDENT: usize = 40;

pub struct Tree<'a> {
    pub run: &'a Run<'a>,
    pub root: NodeId,
    /// The input, if its tokens have text other than their names.
    pub text: Option<&'a [u8]>,
}

enum Visit {
    Enter { node: NodeId, first: bool },
    Leave,
}

impl Tree<'_> {
    /// The children as the rule is written: a list holds its items side by side, and a mid-rule action is no node.
    fn children(&self, node: NodeId) -> Option<Vec<NodeId>> {
        let grammar = self.run.grammar;
        let rule_of = |node: NodeId| match &self.run.nodes[node] {
            Node::Rule(rule, children) => Some((&grammar.rules[*rule], children)),
            Node::Token(_) => None,
        };
        let (mut rule, mut children) = rule_of(node)?;
        let mut reversed = Vec::new();
        let is_star = |rule: &crate::grammar::Rule| {
            grammar.nonterminals[rule.lhs].origin == crate::grammar::Origin::Optional
        };
        while rule.action == Action::NextItem || rule.action == Action::Default && is_star(rule) {
            reversed.extend(children[1..].iter().rev());
            (rule, children) = rule_of(children[0])?;
        }
        reversed.extend(children.iter().rev());
        reversed.retain(|&child| {
            !rule_of(child).is_some_and(|(rule, _)| matches!(rule.action, Action::MidRule { .. }))
        });
        reversed.reverse();
        Some(reversed)
    }

    /// Every node in preorder; each that is no token is left again after its children.
    fn visits(&self) -> impl Iterator<Item = Visit> {
        let mut stack = vec![Visit::Enter { node: self.root, first: true }];
        std::iter::from_fn(move || {
            let visit = stack.pop()?;
            if let Visit::Enter { node, .. } = visit
                && let Some(children) = self.children(node)
            {
                stack.push(Visit::Leave);
                stack.extend(
                    children
                        .into_iter()
                        .enumerate()
                        .rev()
                        .map(|(at, node)| Visit::Enter { node, first: at == 0 }),
                );
            }
            Some(visit)
        })
    }

    fn lexeme(&self, node: NodeId) -> Option<Cow<'_, str>> {
        match self.run.nodes[node] {
            Node::Token(word) if word.terminal != TerminalId::ERROR => {
                Some(String::from_utf8_lossy(&self.text?[word.span.range()]))
            }
            _ => None,
        }
    }

    fn label(&self, node: NodeId) -> String {
        let name = self.run.grammar.show(self.run.symbol(node));
        match self.lexeme(node).filter(|text| name.get(1..name.len() - 1) != Some(text.as_ref())) {
            Some(text) => format!("{name} {text:?}"),
            None => name,
        }
    }

    fn has_children(&self, node: NodeId) -> bool {
        matches!(self.run.symbol(node), Symbol::Nonterminal(_))
    }

    pub fn text(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut depth = 0;
        for visit in self.visits() {
            match visit {
                Visit::Enter { node, .. } => {
                    let marker =
                        if depth > DEEPEST_INDENT { format!("[{depth}] ") } else { String::new() };
                    writeln!(
                        out,
                        "{:1$}{marker}{2}",
                        "",
                        2 * depth.min(DEEPEST_INDENT),
                        self.label(node)
                    )?;
                    depth += usize::from(self.has_children(node));
                }
                Visit::Leave => depth -= 1,
            }
        }
        Ok(())
    }

    pub fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        for visit in self.visits() {
            let Visit::Enter { node, first } = visit else {
                write!(out, "]}}")?;
                continue;
            };
            let symbol = escape::json(self.run.grammar.name(self.run.symbol(node)));
            write!(out, "{}{{\"symbol\":{symbol}", if first { "" } else { "," })?;
            match (&self.run.nodes[node], self.lexeme(node)) {
                (Node::Rule(..), _) => write!(out, ",\"children\":[")?,
                (Node::Token(word), Some(text)) => write!(
                    out,
                    ",\"text\":{},\"start\":{},\"end\":{}}}",
                    escape::json(&text),
                    word.span.start,
                    word.span.end
                )?,
                (Node::Token(_), None) => write!(out, "}}")?,
            }
        }
        writeln!(out)
    }

    pub fn dot(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "digraph tree {{\n    ordering=out;")?;
        let mut parents = Vec::new();
        for visit in self.visits() {
            let Visit::Enter { node, .. } = visit else {
                parents.pop();
                continue;
            };
            let shape = if self.has_children(node) { "ellipse" } else { "box" };
            writeln!(
                out,
                "    n{node} [label={}, shape={shape}];",
                escape::dot(&self.label(node))
            )?;
            if let Some(parent) = parents.last() {
                writeln!(out, "    n{parent} -> n{node};")?;
            }
            parents.extend(self.has_children(node).then_some(node));
        }
        writeln!(out, "}}")
    }
}
