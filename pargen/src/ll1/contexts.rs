//! Precedence climbing. Whether an operator goes on with an operand depends on the rule that called
//! for the operand, so each such call is given a context with Yacc's verdict on every operator.

use std::collections::HashMap;

use indexmap::IndexMap;
use support::{Idx, sort};

use super::conflicts::{Cause, Conflict};
use super::plan::{Context, ContextId, Kind, NodeId, Plan};
use crate::grammar::{Grammar, NonterminalId, RuleId, TerminalId, Verdict};
use crate::sets::Follow;

pub fn assign(grammar: &Grammar, follow: &Follow, plan: &mut Plan, conflicts: &mut Vec<Conflict>) {
    // Each function's contested operators, with the rule that each goes on with.
    let mut operators: HashMap<NonterminalId, IndexMap<TerminalId, Option<RuleId>>> =
        HashMap::new();
    for node in &plan.nodes {
        if let Kind::Choose(choice) = &node.kind {
            for token in choice.contested.iter() {
                let rule = choice.arm(token, &Context::default()).and_then(|arm| arm.rule);
                operators.entry(node.function).or_default().insert(token, rule);
            }
        }
    }

    let mut callers: IndexMap<_, Vec<NodeId>> = IndexMap::new();
    for (id, node) in plan.nodes.entries() {
        let Kind::Call(call) = &node.kind else { continue };
        let mut context = Context::default();
        for (&token, &inner) in operators.get(&call.callee).into_iter().flatten() {
            let from_follow = !call.then.contains(token);
            if from_follow && !(call.then_ends && follow[node.function].contains(token)) {
                continue;
            }
            let conflict = |cause, outer| Conflict {
                cause,
                node: call.next,
                token,
                rules: [outer, inner],
                from_follow,
            };
            match first_move(plan, call.next, token) {
                Move::Reduce(rule) => match grammar.settle(grammar.rules[rule].precedence, token) {
                    Some(Verdict::Shift) => {}
                    Some(Verdict::Reduce) => _ = context.ends.insert(token),
                    Some(Verdict::Error) => _ = context.forbidden.insert(token),
                    None => conflicts.push(conflict(Cause::EndOrGoOn, Some(rule))),
                },
                Move::Shift => conflicts
                    .push(conflict(Cause::InnerOrOuter, owner(grammar, plan, call.next, token))),
                Move::Fail => _ = context.forbidden.insert(token),
            }
        }
        if context != Context::default() {
            callers.entry(context).or_default().push(id);
        }
    }

    // In the order of binding, so that generated code compares against ranges.
    let mut callers: Vec<_> = callers.into_iter().collect();
    sort::by_key(&mut callers, |(context, _)| context.ends.len());
    for (context, nodes) in callers {
        let id: ContextId = plan.contexts.push(context);
        for node in nodes {
            if let Kind::Call(call) = &mut plan.nodes[node].kind {
                call.context = id;
            }
        }
    }
}

enum Move {
    Shift,
    Reduce(RuleId),
    Fail,
}

/// What an LR parser would do first on this token.
fn first_move(plan: &Plan, mut node: NodeId, token: TerminalId) -> Move {
    loop {
        node = match &plan.nodes[node].kind {
            Kind::Reduce(rule, _) => return Move::Reduce(*rule),
            Kind::Shift(..) => return Move::Shift,
            Kind::Call(call) => plan.functions[&call.callee],
            Kind::Choose(choice) => match choice.arm(token, &plan.contexts[ContextId::new(0)]) {
                Some(arm) => arm.target,
                None => return Move::Fail,
            },
            Kind::Return | Kind::Accept | Kind::Missing => return Move::Fail,
        }
    }
}

/// The rule that a node is in the middle of.
fn owner(grammar: &Grammar, plan: &Plan, mut node: NodeId, token: TerminalId) -> Option<RuleId> {
    loop {
        match &plan.nodes[node].kind {
            Kind::Reduce(rule, _) if !grammar.rules[*rule].rhs.is_empty() => return Some(*rule),
            Kind::Choose(choice) => {
                return choice.arm(token, &Context::default()).or(choice.arms.first())?.rule;
            }
            _ => node = *plan.successors(node).first()?,
        }
    }
}
