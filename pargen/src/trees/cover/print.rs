//! A cover as text, JSON or Graphviz.

use std::io::{self, Write};

use serde_json::{Map, Value, json};
use support::{Idx, IndexVec, escape};

use super::Cover;
use crate::trees::grammar::{Cost, Rule, RuleId};
use crate::trees::label::NodeId;

/// Deeper nodes are not indented further, or the text would grow with the square of the depth.
const DEEPEST_INDENT: usize = 40;

impl Cover<'_> {
    pub fn text(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", self.heading().join("\n"))?;
        let (chosen, mut pending) = (self.chosen(), vec![(self.root, 0)]);
        while let Some((node, depth)) = pending.pop() {
            let mut start = format!(
                "{:indent$}{}",
                "",
                self.operator(node),
                indent = 2 * DEEPEST_INDENT.min(depth)
            );
            if chosen[node].is_empty() {
                writeln!(out, "{start}")?;
            }
            for &rule in &chosen[node] {
                writeln!(out, "{:23} {}", std::mem::take(&mut start), self.describe(node, rule))?;
            }
            pending.extend(
                self.tree.nodes[node].children.iter().rev().map(|&child| (child, depth + 1)),
            );
        }
        Ok(())
    }

    /// Nodes are listed children first, and name each other by their places, so that the JSON does not nest.
    pub fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let grammar = self.tree.grammar;
        let rules: Value =
            self.steps.iter().map(|&(_, variant)| grammar.rule_of(variant).number).collect();
        let assumed: Value = self.assumed().map(|(id, rule)| {
            let cost = self.costs[id].filter(|_| matches!(rule.cost, Cost::Computed(_)));
            json!({ "rule": rule.number, "guard": rule.guard.map(|_| self.costs[id].is_some()), "cost": cost })
        }).collect();
        let start = escape::json(&grammar.nonterminals[self.goal].name);
        write!(
            out,
            r#"{{"cost":{},"start":{start},"rules":{rules},"assumed":{assumed},"nodes":["#,
            self.cost()
        )?;
        for (id, chosen) in self.chosen().entries() {
            let node = &self.tree.nodes[id];
            let costs = node.label.entries().filter_map(|(goal, best)| {
                Some((grammar.nonterminals[goal].name.clone(), (*best)?.cost.into()))
            });
            let node = json!({
                "operator": self.operator(id),
                "children": node.children.iter().map(|child| child.index()).collect::<Value>(),
                "costs": costs.collect::<Map<_, _>>(),
                "rules": chosen.iter().map(|rule| rule.number).collect::<Value>(),
            });
            write!(out, "{}{node}", if id.index() == 0 { "" } else { "," })?;
        }
        writeln!(out, "]}}")
    }

    pub fn dot(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(
            out,
            "digraph cover {{\n  ordering=out; label={};",
            escape::dot(&self.heading().join("\n"))
        )?;
        for (id, chosen) in self.chosen().entries() {
            let label = chosen.iter().fold(self.operator(id).to_owned(), |label, rule| {
                label + "\n" + &self.describe(id, rule)
            });
            let shape = if chosen.is_empty() { "plaintext" } else { "box" };
            writeln!(out, "  n{id} [shape={shape}, label={}];", escape::dot(&label))?;
            self.tree.nodes[id]
                .children
                .iter()
                .try_for_each(|child| writeln!(out, "  n{id} -> n{child};"))?;
        }
        writeln!(out, "}}")
    }

    fn cost(&self) -> i64 {
        self.tree.nodes[self.root].label[self.goal].map_or(0, |best| best.cost)
    }

    fn heading(&self) -> Vec<String> {
        let assumed = self.assumed().map(|(id, rule)| {
            let what = match (self.costs[id], rule.guard, rule.cost) {
                (None, ..) => "its guard is false".to_owned(),
                (Some(_), _, Cost::Fixed(_)) => "its guard holds".to_owned(),
                (Some(cost), None, _) => format!("it costs {cost}"),
                (Some(cost), Some(_), _) => format!("its guard holds and it costs {cost}"),
            };
            format!("assumed of rule {} ({}): {what}", rule.number, rule.text)
        });
        [format!("cost {}", self.cost())].into_iter().chain(assumed).collect()
    }

    /// The rules with a guard or a computed cost whose operators match somewhere in the tree.
    fn assumed(&self) -> impl Iterator<Item = (RuleId, &Rule)> {
        let (tree, grammar) = (&self.tree, self.tree.grammar);
        let mut matched = grammar.rules.map(|_| false);
        for variant in
            grammar.variants.iter().filter(|variant| !grammar.rules[variant.rule].is_plain())
        {
            matched[variant.rule] |= tree
                .nodes
                .ids()
                .any(|node| super::operands(tree, &variant.pattern, node, &mut Vec::new()));
        }
        grammar.rules.entries().filter(move |&(id, _)| matched[id])
    }

    /// The rules at each node, the outermost first.
    fn chosen(&self) -> IndexVec<NodeId, Vec<&Rule>> {
        let mut chosen = self.tree.nodes.map(|_| Vec::new());
        self.steps
            .iter()
            .rev()
            .for_each(|&(node, variant)| chosen[node].push(self.tree.grammar.rule_of(variant)));
        chosen
    }

    fn operator(&self, node: NodeId) -> &str {
        self.tree.nodes[node]
            .operator
            .map_or("_", |operator| &self.tree.grammar.operators[operator].name)
    }

    fn describe(&self, node: NodeId, rule: &Rule) -> String {
        let cost = self.tree.nodes[node].label[rule.left].map_or(0, |best| best.cost);
        format!("cost {cost} by rule {}, {}", rule.number, rule.text)
    }
}
