//! Tidies the flow graph: threads jumps through empty blocks, joins a block to its only predecessor,
//! and drops what cannot be reached.

use crate::ir::flow::natural_order;
use crate::ir::{BlockId, Edge, Exit, Function, Instruction, Op, Temp, Value};
use support::IndexVec;

/// Enough, since later blocks are threaded first; and an empty loop must end somewhere.
const MAX_HOPS: usize = 4;

pub fn run(function: &mut Function) {
    let uses = function.use_counts();
    let passable = function.blocks.ids().map(|id| is_passable(function, id, &uses)).collect();
    for id in function.blocks.ids().rev() {
        thread(function, id, &passable);
    }
    let mut order = natural_order(function);
    let mut entries = function.blocks.map(|_| 0u32);
    order
        .iter()
        .flat_map(|&id| function.blocks[id].exit.edges())
        .for_each(|edge| entries[edge.target] += 1);
    let mut merged = function.blocks.map(|_| false);
    for &id in &order {
        while let Exit::Jump(edge) = &mut function.blocks[id].exit
            && entries[edge.target] == 1
        {
            let (target, arguments) = (edge.target, std::mem::take(&mut edge.arguments));
            let next = std::mem::take(&mut function.blocks[target]);
            let block = &mut function.blocks[id];
            let copy = |(parameter, argument)| Instruction {
                result: Some(parameter),
                op: Op::Copy(argument),
                line: block.exit_line,
            };
            block.instructions.extend(next.parameters.into_iter().zip(arguments).map(copy));
            block.instructions.extend(next.instructions);
            (block.exit, block.exit_line, merged[target]) = (next.exit, next.exit_line, true);
        }
    }
    order.retain(|&id| !merged[id]);
    function.reorder(&order);
}

/// A block can be passed by if it does nothing, and only its exit uses its parameters.
fn is_passable(function: &Function, id: BlockId, uses: &IndexVec<Temp, u32>) -> bool {
    let block = &function.blocks[id];
    if !block.instructions.is_empty()
        || block.parameters.len() > 32
        || !matches!(block.exit, Exit::Jump(_) | Exit::Branch(..))
    {
        return false;
    }
    let mut own_uses = 0;
    block.exit.operands(|value| {
        own_uses += u32::from(value.temp().is_some_and(|temp| block.parameters.contains(&temp)))
    });
    own_uses == block.parameters.iter().map(|&parameter| uses[parameter]).sum()
}

fn thread(function: &mut Function, id: BlockId, passable: &IndexVec<BlockId, bool>) {
    let mut exit = std::mem::take(&mut function.blocks[id].exit);
    for edge in exit.edges_mut() {
        for _ in 0..MAX_HOPS {
            let Some(onward) = passable[edge.target].then(|| onward(function, edge)).flatten()
            else {
                break;
            };
            *edge = onward;
        }
    }
    function.blocks[id].exit = match exit {
        Exit::Branch(.., [yes, no]) if yes == no => Exit::Jump(yes),
        exit => exit,
    };
}

/// Where an edge to a passable block is sure to go next.
fn onward(function: &Function, edge: &Edge) -> Option<Edge> {
    let block = &function.blocks[edge.target];
    let given = |value| {
        block
            .parameters
            .iter()
            .position(|&parameter| Value::Temp(parameter) == value)
            .map_or(value, |at| edge.arguments[at])
    };
    let next = match block.exit {
        Exit::Jump(ref next) => next,
        Exit::Branch(cond, a, b, ref edges) => {
            &edges[usize::from(!super::simplify::decide(cond, given(a), given(b))?)]
        }
        _ => return None,
    };
    Some(Edge {
        target: next.target,
        arguments: next.arguments.iter().map(|&argument| given(argument)).collect(),
    })
}
