//! The order of blocks in memory.

use super::machine::{Code, Exit};
use crate::ir::flow::reverse_postorder;
use crate::ir::loops::Loops;
use crate::ir::{self, BlockId, Function};

/// Reverse postorder, with each loop kept together and the blocks that only fail at the end.
pub fn first_order(function: &Function, loops: &Loops) -> Vec<BlockId> {
    let mut order =
        reverse_postorder(function, |block, n| match function.blocks[block].exit.edges() {
            [first, second] if loops.depth(first.target) < loops.depth(second.target) => {
                [first, second].get(n).map(|edge| edge.target)
            }
            edges => edges.iter().nth_back(n).map(|edge| edge.target),
        });
    order[1..].sort_by_key(|&block| {
        matches!(function.blocks[block].exit, ir::Exit::Fail(_) | ir::Exit::Unreachable)
    });
    order
}

/// Rotates loops. Where a loop ends in "test, step, jump to the top", the step is put just before the
/// top, and one conditional jump a turn does for two.
pub fn final_order(code: &Code) -> Vec<BlockId> {
    let mut place = code.blocks.map(|_| 0);
    code.order.iter().enumerate().for_each(|(index, &block)| place[block] = 2 * index);
    let mut rotated = place.clone();
    let mut has_step = code.blocks.map(|_| false);
    for &[test, step] in code.order.array_windows() {
        if let (Exit::Branch(_, targets), &Exit::Jump(top)) =
            (&code.blocks[test].exit, &code.blocks[step].exit)
            && targets.contains(&step)
            && place[top] < place[step]
            && !std::mem::replace(&mut has_step[top], true)
        {
            rotated[step] = place[top] - 1;
        }
    }
    let mut order = code.order.clone();
    order.sort_by_key(|&block| rotated[block]);
    order
}
