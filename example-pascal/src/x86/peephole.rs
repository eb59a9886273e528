//! Peephole optimisation (Dragon Book, 2nd edition, 8.7): removes redundant moves, loads and stores,
//! jumps to jumps, and the code that then cannot be reached.

use super::machine::{Address, Code, Exit, Inst, Operand};
use crate::ir::ENTRY;

/// Enough, since later blocks are threaded first; and an empty loop must end somewhere.
const MAX_HOPS: usize = 4;

pub fn run(code: &mut Code) {
    code.blocks.iter_mut().for_each(|block| remove_redundant_moves(&mut block.instructions));
    thread_jumps(code);
    remove_unreachable(code);
}

fn remove_redundant_moves(instructions: &mut Vec<Inst>) {
    // Two places that the last instruction left equal.
    let mut equal = None;
    instructions.retain_mut(|instruction| {
        let Inst::Move { to, from } = instruction else {
            equal = equal.filter(|_| matches!(instruction, Inst::Line(_) | Inst::FailIf { .. }));
            return true;
        };
        if to == from || equal == Some((*to, *from)) || equal == Some((*from, *to)) {
            return false;
        }
        if let Some((memory @ Operand::Mem(_), reg @ Operand::Reg(stored))) = equal
            && let (true, Operand::Reg(loaded)) = (*from == memory, *to)
            && Code::class_of_physical(stored) == Code::class_of_physical(loaded)
        {
            *from = reg;
        }
        let changes_address = matches!((*to, *from), (Operand::Reg(reg), Operand::Mem(Address { base, index, .. })) if [base, index].contains(&Some(reg)));
        equal = (!changes_address).then_some((*to, *from));
        true
    });
}

fn thread_jumps(code: &mut Code) {
    let is_empty = code.blocks.map(|block| {
        block.instructions.iter().all(|instruction| matches!(instruction, Inst::Line(_)))
    });
    for &id in code.order.iter().rev() {
        let mut exit = std::mem::take(&mut code.blocks[id].exit);
        for target in exit.targets_mut() {
            for _ in 0..MAX_HOPS {
                match code.blocks[*target].exit {
                    Exit::Jump(onward) if is_empty[*target] => *target = onward,
                    _ => break,
                }
            }
        }
        code.blocks[id].exit = match exit {
            Exit::Branch(_, [yes, no]) if yes == no => Exit::Jump(yes),
            exit => exit,
        };
    }
}

fn remove_unreachable(code: &mut Code) {
    let (mut reached, mut pending) = (code.blocks.map(|_| false), vec![ENTRY]);
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut reached[id], true) {
            pending.extend(code.blocks[id].exit.targets());
        }
    }
    code.order.retain(|&id| reached[id]);
}
