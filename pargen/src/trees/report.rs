//! `--report` for tree-rewriting rules.

use serde_json::{Map, Value, json};

use super::Analysis;
use super::grammar::{Cost, Rule};
use crate::report::table;

impl Analysis {
    pub fn text(&self) -> String {
        let grammar = &self.grammar;
        let mut orders = grammar.rules.map(|_| 0);
        grammar.variants.iter().for_each(|variant| orders[variant.rule] += 1);
        let rules = grammar.rules.entries().map(|(id, rule)| {
            let cost = fixed_cost(rule).map_or("computed".into(), |cost| cost.to_string());
            let guard = if rule.guard.is_some() { "yes" } else { "" };
            [rule.number.to_string(), rule.text.clone(), cost, guard.into(), orders[id].to_string()]
        });
        let rules: Vec<_> = [["number", "rule", "cost", "guard", "orders"].map(String::from)]
            .into_iter()
            .chain(rules)
            .collect();

        let operators = grammar.operators.entries().map(|(id, operator)| {
            let mut numbers: Vec<_> = self.plan.rooted[id]
                .iter()
                .map(|&variant| grammar.rule_of(variant).number)
                .collect();
            numbers.sort_unstable();
            numbers.dedup();
            [
                operator.name.clone(),
                operator.arity.map_or("unused".into(), |arity| arity.to_string()),
                (if operator.commutative { "yes" } else { "" }).into(),
                numbers.iter().map(u32::to_string).collect::<Vec<_>>().join(" "),
            ]
        });
        let headings = ["operator", "children", "commutative", "root of rules"].map(String::from);
        let operators: Vec<_> = [headings].into_iter().chain(operators).collect();

        let starts = grammar.starts.iter().map(|&start| {
            let name = &grammar.nonterminals[start].name;
            match self.proved.iter().find(|proof| proof.0 == start) {
                Some(&(_, shape)) => format!(
                    "  `{name}` covers every tree of the shape `{}`\n",
                    grammar.shapes[shape].name
                ),
                None => format!("  `{name}` is not proved to cover any shape\n"),
            }
        });
        format!(
            "Rules\n\n{}\nOperators\n\n{}\nStart symbols\n\n{}",
            table(&rules),
            table(&operators),
            starts.collect::<String>()
        )
    }

    pub fn json(&self) -> String {
        let grammar = &self.grammar;
        let name = |&id| grammar.nonterminals[id].name.as_str();
        let rule = |rule: &Rule| json!({ "number": rule.number, "rule": rule.text, "cost": fixed_cost(rule), "guarded": rule.guard.is_some() });
        let report = json!({
            "operators": grammar.operators.iter().map(|operator| (operator.name.clone(), operator.arity.into())).collect::<Map<_, _>>(),
            "nonterminals": grammar.nonterminals.iter().map(|nonterminal| nonterminal.name.as_str()).collect::<Value>(),
            "start": grammar.starts.iter().map(name).collect::<Value>(),
            "rules": grammar.rules.iter().map(rule).collect::<Value>(),
            "proved": self.proved.iter().map(|proof| name(&proof.0)).collect::<Value>(),
        });
        format!("{report}\n")
    }
}

fn fixed_cost(rule: &Rule) -> Option<u32> {
    if let Cost::Fixed(cost) = rule.cost { Some(cost) } else { None }
}
