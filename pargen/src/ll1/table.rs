//! The plan without its reductions, in the form that `runtime::descent` consults about errors.

use support::{Idx, IndexVec, sort};

use super::plan::{Kind, NodeId, Plan};
use crate::grammar::TerminalId;
use crate::runtime::formats::descent::{NOWHERE, Node};

pub struct Packed {
    pub nodes: Vec<Node>,
    pub arms: Vec<(u16, u32, bool)>,
    pub verdicts: Vec<(u16, u16, bool)>,
    /// The number here of each node of the plan.
    pub number: IndexVec<NodeId, u32>,
}

pub fn pack(plan: &Plan) -> Packed {
    let mut count = 0;
    let own = plan.nodes.map(|node| {
        count += u32::from(!matches!(node.kind, Kind::Reduce(..) | Kind::Return));
        if matches!(node.kind, Kind::Return) { 0 } else { count }
    });
    let number: IndexVec<_, _> =
        plan.nodes.ids().map(|node| own[plan.past_reductions(node)]).collect();
    let kind = |token: TerminalId| token.index() as u16;

    let (mut nodes, mut arms) = (vec![Node::Return], Vec::new());
    for node in &plan.nodes {
        nodes.push(match &node.kind {
            Kind::Reduce(..) | Kind::Return => continue,
            Kind::Shift(token, next) => Node::Token(kind(*token), number[*next]),
            Kind::Call(call) => Node::Call(
                number[plan.functions[&call.callee]],
                call.context.index() as u16,
                number[call.next],
            ),
            Kind::Accept => Node::Token(kind(TerminalId::END), 0),
            Kind::Missing => Node::Choose(0, 0, NOWHERE),
            Kind::Choose(choice) => {
                let from = arms.len();
                for arm in &choice.arms {
                    arms.extend(arm.tokens.iter().map(|token| {
                        (kind(token), number[arm.target], choice.contested.contains(token))
                    }));
                }
                arms.extend(choice.forbidden.iter().map(|token| (kind(token), NOWHERE, false)));
                sort::by_key(&mut arms[from..], |arm| arm.0.into());
                Node::Choose(
                    from as u32,
                    arms.len() as u32,
                    choice.default.as_ref().map_or(NOWHERE, |arm| number[arm.target]),
                )
            }
        });
    }

    let mut verdicts = Vec::new();
    for (id, context) in plan.contexts.entries() {
        let all = context
            .ends
            .iter()
            .map(|token| (token, false))
            .chain(context.forbidden.iter().map(|token| (token, true)));
        verdicts.extend(all.map(|(token, is_error)| (id.index() as u16, kind(token), is_error)));
    }
    sort::by_key(&mut verdicts, |&(context, token, _)| {
        usize::from(context) << 16 | usize::from(token)
    });
    Packed { nodes, arms, verdicts, number }
}
