//! Code from Ershov numbers (Dragon Book, 2nd edition, 8.10).

use super::machine::{Code, Instruction, Operand, Register};
use super::tree::{Labels, Node, NodeId, Tree};

/// How many registers each node needs if nothing is stored.
pub fn numbers(tree: &Tree) -> Labels<usize> {
    tree.label(|node, numbers: &Labels<usize>| match node {
        Node::Leaf(_) => 1,
        Node::Apply(_, left, right) if numbers[left] == numbers[right] => numbers[left] + 1,
        Node::Apply(_, left, right) => numbers[left].max(numbers[right]),
    })
}

enum Task<'input> {
    /// Compute a node into this register, using only it and the ones just below it.
    Compute(NodeId, Register),
    Emit(Instruction<'input>),
}

pub fn generate<'input>(
    tree: &Tree<'input>,
    root: NodeId,
    numbers: &Labels<usize>,
    registers: usize,
) -> Code<'input> {
    let mut code = Vec::new();
    let mut work = vec![(Task::Compute(root, Register(registers)), 0)];
    while let Some((task, offset)) = work.pop() {
        let (id, top) = match task {
            Task::Compute(id, top) => (id, top),
            Task::Emit(instruction) => {
                code.push((instruction, offset));
                continue;
            }
        };
        let tasks = match tree.node(id) {
            Node::Leaf(operand) => vec![Task::Emit(Instruction::Load(top, operand))],
            Node::Apply(operator, left, right) => {
                let below = Register(top.0 - 1);
                let left_is_big = numbers[left] > numbers[right];
                let (big, little) = if left_is_big { (left, right) } else { (right, left) };
                let apply = |big, little| {
                    let (left, right) = if left_is_big { (big, little) } else { (little, big) };
                    Task::Emit(Instruction::Apply(operator, top, left, Operand::Register(right)))
                };
                if numbers[little] < top.0 {
                    vec![Task::Compute(big, top), Task::Compute(little, below), apply(top, below)]
                } else {
                    // Both want every register. Spills within `little` have smaller numbers.
                    let spill = Operand::Temporary(numbers[id]);
                    vec![
                        Task::Compute(big, top),
                        Task::Emit(Instruction::Store(spill, top)),
                        Task::Compute(little, top),
                        Task::Emit(Instruction::Load(below, spill)),
                        apply(below, top),
                    ]
                }
            }
        };
        work.extend(tasks.into_iter().rev().map(|task| (task, tree.offset(id))));
    }
    code
}
