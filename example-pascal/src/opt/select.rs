//! If-conversion: a branch whose arms only choose between cheap integers becomes a selection, which the
//! processor cannot mispredict.

use crate::ir::{BinaryOp, BlockId, Class, Edge, Exit, Function, Instruction, Op, Value};
use support::IndexVec;

const MAX_ARM_INSTRUCTIONS: usize = 2;
const MAX_SELECTIONS: usize = 2;

pub fn run(function: &mut Function) {
    let mut entries = function.blocks.map(|_| 0u32);
    function
        .blocks
        .iter()
        .flat_map(|block| block.exit.edges())
        .for_each(|edge| entries[edge.target] += 1);
    for id in function.blocks.ids() {
        convert(function, id, &entries);
    }
}

/// The block that an edge passes through, if it is fit to run in any case, and the edge beyond.
fn arm<'a>(
    function: &'a Function,
    edge: &'a Edge,
    entries: &IndexVec<BlockId, u32>,
) -> (Option<BlockId>, &'a Edge) {
    use BinaryOp::*;
    let block = &function.blocks[edge.target];
    let is_cheap = |instruction: &Instruction| {
        matches!(instruction.op, Op::Binary(Add | Sub | And | Or | Xor, ..) | Op::Copy(_))
    };
    match &block.exit {
        Exit::Jump(onward)
            if entries[edge.target] == 1
                && block.parameters.is_empty()
                && block.instructions.len() <= MAX_ARM_INSTRUCTIONS
                && block.instructions.iter().all(is_cheap) =>
        {
            (Some(edge.target), onward)
        }
        _ => (None, edge),
    }
}

fn convert(function: &mut Function, id: BlockId, entries: &IndexVec<BlockId, u32>) {
    let Exit::Branch(cond, a, b, ref edges) = function.blocks[id].exit else { return };
    let [(yes_arm, yes), (no_arm, no)] = edges.each_ref().map(|edge| arm(function, edge, entries));
    let differing = || yes.arguments.iter().zip(&no.arguments).filter(|(yes, no)| yes != no);
    if yes.target != no.target
        || differing().count() > MAX_SELECTIONS
        || differing().any(|(&value, _)| function.class(value) == Class::Real)
    {
        return;
    }
    let (mut joined, others, line) =
        (yes.clone(), no.arguments.clone(), function.blocks[id].exit_line);
    let mut added = Vec::new();
    for arm in [yes_arm, no_arm].into_iter().flatten() {
        added.extend(std::mem::take(&mut function.blocks[arm]).instructions);
    }
    for (argument, other) in
        joined.arguments.iter_mut().zip(others).filter(|(argument, other)| **argument != *other)
    {
        // Each selection has a comparison of its own, to be matched together with it.
        let [flag, chosen] = [(); 2].map(|()| function.new_temp(Class::Integer));
        added.push(Instruction { result: Some(flag), op: Op::Compare(cond, a, b), line });
        added.push(Instruction {
            result: Some(chosen),
            op: Op::Select(Value::Temp(flag), *argument, other),
            line,
        });
        *argument = Value::Temp(chosen);
    }
    function.blocks[id].instructions.extend(added);
    function.blocks[id].exit = Exit::Jump(joined);
}
