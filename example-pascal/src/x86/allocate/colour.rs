//! Optimistic graph colouring (Briggs, Cooper and Torczon, 1994), biased towards the colours that save
//! moves. When no node is sure of a colour, the one with the least usage for its degree is set aside.

use super::graph::{Graph, Node};
use crate::x86::machine::{CALLEE_SAVED, PHYSICAL, Reg, RegSet, members};
use support::IndexVec;

/// For each node, its physical register, or `None` if it must be spilled.
pub type Colours = IndexVec<Reg, Option<Reg>>;

/// A node that lives across calls may have a register that they destroy, and be saved around each,
/// if that costs less than keeping it in memory.
fn choices(node: Node) -> RegSet {
    if node.is_spill || 2.0 * node.calls < node.usage {
        node.allowed
    } else {
        node.allowed & CALLEE_SAVED
    }
}

pub fn colour(graph: &Graph) -> Colours {
    let mut colours: Colours = graph.info.map(|_| None);
    colours.ids().take(PHYSICAL).for_each(|reg| colours[reg] = Some(reg));
    for node in simplify(graph).into_iter().rev() {
        let taken = graph.neighbours[node]
            .iter()
            .filter_map(|&other| colours[other])
            .fold(0, |set, reg| set | reg.bit());
        let free = choices(graph.info[node]) & !taken;
        // A register that the callee saves costs a push and a pop, so it is for what needs one.
        let cheapest =
            free & if graph.info[node].calls > 0.0 { CALLEE_SAVED } else { !CALLEE_SAVED };
        let acceptable =
            if graph.info[node].calls > 0.0 && cheapest != 0 { cheapest } else { free };
        let mut hinted = graph.hints[node].iter().filter_map(|&other| colours[other]);
        colours[node] = hinted
            .find(|reg| acceptable & reg.bit() != 0)
            .or_else(|| members(cheapest).chain(members(free)).next());
    }
    colours
}

/// Takes the nodes out of the graph one by one; they are coloured in the opposite order.
fn simplify(graph: &Graph) -> Vec<Reg> {
    let mut degree: IndexVec<Reg, u32> =
        graph.info.ids().map(|node| graph.neighbours[node].len() as u32).collect();
    let room = graph.info.map(|&node| choices(node).count_ones());
    let (mut easy, hard): (Vec<Reg>, Vec<Reg>) =
        graph.nodes().partition(|&node| degree[node] < room[node]);
    let price = |node: Reg| {
        if graph.info[node].is_spill {
            f32::INFINITY
        } else {
            graph.info[node].usage / (degree[node] + 1) as f32
        }
    };
    let mut hard: Vec<_> = hard.into_iter().map(|node| (price(node), node)).collect();
    hard.sort_by(|a, b| b.0.total_cmp(&a.0));
    // What is coloured first has the pick of the registers: let that be what lives across calls.
    easy.sort_by_key(|&node| graph.info[node].calls == 0.0);

    let (mut order, mut removed) = (Vec::new(), graph.info.map(|_| false));
    while let Some(node) = easy.pop().or_else(|| hard.pop().map(|(_, node)| node)) {
        if std::mem::replace(&mut removed[node], true) {
            continue;
        }
        order.push(node);
        for &other in &graph.neighbours[node] {
            easy.extend((degree[other] == room[other]).then_some(other));
            degree[other] -= 1;
        }
    }
    order
}
