//! Basic blocks, and the order of the quadruples in them.

use std::collections::{BTreeSet, HashMap};

use super::quads::{Operand, Position, Quad, numbered};

/// Where blocks begin: at the start, at a call, after a jump and where one leads. The end is last.
fn leaders(quads: &[(Quad, usize)]) -> Vec<Position> {
    let mut leaders = BTreeSet::from([0, quads.len()]);
    for (position, &(quad, _)) in quads.iter().enumerate() {
        match quad {
            Quad::Jump(to) | Quad::JumpIfGreater(.., to) => leaders.extend([to, position + 1]),
            Quad::Call(_) => leaders.extend([position]),
            _ => {}
        }
    }
    leaders.into_iter().collect()
}

/// The flow graph: each block with its quadruples and its successors.
pub fn listing(quads: &[(Quad, usize)]) -> Vec<String> {
    let leaders = leaders(quads);
    let name = |leader: Position| {
        if leader == quads.len() {
            return "exit".to_owned();
        }
        format!("B{}", leaders.partition_point(|&other| other <= leader))
    };
    let describe = |first: Position, end: Position| {
        let successors = match quads[end - 1].0 {
            Quad::Jump(to) => name(to),
            Quad::JumpIfGreater(.., to) => format!("{}, {}", name(end), name(to)),
            _ => name(end),
        };
        format!("{}: {} to {}, then {successors}", name(first), numbered(first), numbered(end - 1))
    };
    leaders.windows(2).map(|pair| describe(pair[0], pair[1])).collect()
}

/// `-` and `DIV` want their first operand in the accumulator, so the second is computed before it.
pub fn rearrange(quads: &mut [(Quad, usize)]) {
    // A run of arithmetic changes no variable and lies in one block, so it is a forest of trees.
    let both_compute = |a: &(Quad, usize), b: &(Quad, usize)| {
        matches!((a.0, b.0), (Quad::Apply(..), Quad::Apply(..)))
    };
    for run in quads.chunk_by_mut(both_compute) {
        let mut unused = HashMap::new();
        let mut operands = vec![[None; 2]; run.len()];
        for (position, &(quad, _)) in run.iter().enumerate() {
            let Quad::Apply(operator, left, right, result) = quad else { continue };
            let order = if operator.commutes() { [left, right] } else { [right, left] };
            operands[position] = order.map(|operand| match operand {
                Operand::Intermediate(value) => unused.remove(&value),
                _ => None,
            });
            unused.insert(result, position);
        }
        // Visiting parents first and later operands first gives the new order backwards.
        let mut work: Vec<Position> = unused.into_values().collect();
        work.sort_unstable();
        let (old, mut slots) = (run.to_vec(), run.iter_mut().rev());
        while let (Some(position), Some(slot)) = (work.pop(), slots.next()) {
            *slot = old[position];
            work.extend(operands[position].into_iter().flatten());
        }
    }
}
