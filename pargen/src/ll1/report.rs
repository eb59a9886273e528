//! The rewritten grammar and its table, read off the plan: each choice or shared node is a nonterminal.

use std::collections::{HashMap, VecDeque};

use serde_json::{Map, Value, json};
use support::Idx;

use super::plan::{Kind, NodeId, Plan};
use crate::grammar::{Grammar, Symbol};
use crate::report::{Body, Section, show_tokens};
use crate::sets::Tokens;

struct Production {
    lhs: String,
    rhs: String,
    /// `None` for the only production of its nonterminal.
    lookahead: Option<Tokens>,
    /// The operators among them that the caller's precedence can overrule.
    contested: Tokens,
}

fn productions(plan: &Plan, grammar: &Grammar) -> Vec<Production> {
    let (joins, mut all) = (plan.joins(), Vec::new());
    for (&function, &entry) in &plan.functions {
        let base = &grammar.nonterminals[function].name;
        let mut names = HashMap::from([(entry, base.clone())]);
        let mut queue = VecDeque::from([entry]);
        while let Some(first) = queue.pop_front() {
            let lhs = names[&first].clone();
            let mut rhs = |mut node: NodeId| {
                let mut words = Vec::new();
                loop {
                    let kind = &plan.nodes[node].kind;
                    if matches!(kind, Kind::Choose(_))
                        || joins.contains(node) && (node != first || !words.is_empty())
                    {
                        let name = format!("{base}'{}", names.len());
                        queue.extend((!names.contains_key(&node)).then_some(node));
                        words.push(names.entry(node).or_insert(name).clone());
                        break;
                    }
                    words.push(match kind {
                        Kind::Shift(token, _) => grammar.show_token(*token),
                        Kind::Call(call) => grammar.show(Symbol::Nonterminal(call.callee)),
                        Kind::Reduce(rule, _) => format!("{{{}}}", rule.index() + 1),
                        Kind::Missing => "(conflict)".to_owned(),
                        _ => break,
                    });
                    let Some(&next) = plan.successors(node).first() else { break };
                    node = next;
                }
                if words.is_empty() { "%empty".to_owned() } else { words.join(" ") }
            };
            match &plan.nodes[first].kind {
                Kind::Choose(choice) => all.extend(choice.all_arms().map(|arm| Production {
                    lhs: lhs.clone(),
                    rhs: rhs(arm.target),
                    lookahead: Some(arm.tokens.clone()),
                    contested: arm.tokens.intersection(&choice.contested),
                })),
                _ => all.push(Production {
                    lhs,
                    rhs: rhs(first),
                    lookahead: None,
                    contested: Tokens::new(),
                }),
            }
        }
    }
    all
}

pub fn sections(plan: &Plan, grammar: &Grammar) -> Vec<Section> {
    let productions = productions(plan, grammar);
    let mut text = "{N} marks where rule N is complete and its action runs.\n".to_owned();
    for group in productions.chunk_by(|a, b| a.lhs == b.lhs) {
        let alternatives: Vec<_> = group.iter().map(|production| production.rhs.as_str()).collect();
        text += &format!("\n{}\n    : {}\n", group[0].lhs, alternatives.join("\n    | "));
    }
    let rows = productions.into_iter().map(|production| {
        let lookahead = production
            .lookahead
            .map_or("(no choice)".into(), |tokens| show_tokens(grammar, &tokens));
        let remark = if production.contested.is_empty() {
            ""
        } else {
            "  (unless precedence ends the operand)"
        };
        vec![production.lhs, lookahead, production.rhs + remark]
    });
    let headings = ["nonterminal", "on", "becomes"].map(String::from).to_vec();
    vec![
        Section::new("Rewritten grammar", Body::Text(text)),
        Section::new("LL(1) table", Body::Table([headings].into_iter().chain(rows).collect())),
    ]
}

/// `table`: nonterminal → terminal → right side, for each nonterminal that has a choice.
pub fn json(plan: &Plan, grammar: &Grammar) -> Value {
    let mut table = Map::new();
    for production in productions(plan, grammar) {
        for token in production.lookahead.iter().flat_map(Tokens::iter) {
            table.entry(&production.lhs).or_insert(json!({}))[&grammar.terminals[token].name] =
                production.rhs.as_str().into();
        }
    }
    json!({ "table": table })
}
