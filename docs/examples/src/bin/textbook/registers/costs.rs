//! Code by dynamic programming (Dragon Book, 2nd edition, 8.11). Each instruction costs 1, and an
//! operator overwrites its first operand.

use super::machine::{Code, Instruction, Operand, Register};
use super::tree::{Labels, Node, NodeId, Tree};

/// Entry 0 is the cost of having a node in memory; entry `i`, of computing it with `i` registers.
pub type Costs = Vec<usize>;

/// The ways to compute an operator.
#[derive(Clone, Copy)]
enum Order {
    RightInMemory,
    LeftFirst,
    RightFirst,
}

/// The cheapest way with this many registers, and its cost.
fn cheapest(left: &Costs, right: &Costs, registers: usize) -> (Order, usize) {
    let mut best = (Order::RightInMemory, left[registers] + right[0] + 1);
    if registers > 1 {
        for (order, cost) in [
            (Order::LeftFirst, left[registers] + right[registers - 1] + 1),
            (Order::RightFirst, right[registers] + left[registers - 1] + 1),
        ] {
            if cost < best.1 {
                best = (order, cost);
            }
        }
    }
    best
}

pub fn vectors(tree: &Tree, registers: usize) -> Labels<Costs> {
    tree.label(|node, costs: &Labels<Costs>| match node {
        Node::Leaf(_) => (0..=registers).map(|count| count.min(1)).collect(),
        Node::Apply(_, left, right) => {
            let cost = |count| cheapest(&costs[left], &costs[right], count).1;
            [cost(registers) + 1].into_iter().chain((1..=registers).map(cost)).collect()
        }
    })
}

pub fn show(costs: &Costs) -> String {
    format!("({})", costs.iter().map(usize::to_string).collect::<Vec<_>>().join(", "))
}

enum Task<'input> {
    /// Compute a node into the first of these registers, using no others.
    Compute(NodeId, Vec<Register>),
    Emit(Instruction<'input>, NodeId),
}

pub fn generate<'input>(
    tree: &Tree<'input>,
    root: NodeId,
    costs: &Labels<Costs>,
    registers: usize,
) -> Code<'input> {
    // A subtree that goes to memory gets all registers, so its code precedes that of its user.
    let mut subtrees = vec![root];
    let mut pieces: Vec<Code> = Vec::new();
    while let Some(&subtree) = subtrees.get(pieces.len()) {
        let mut code = Vec::new();
        let mut work = vec![Task::Compute(subtree, (1..=registers).map(Register).collect())];
        while let Some(task) = work.pop() {
            match task {
                Task::Emit(instruction, id) => code.push((instruction, tree.offset(id))),
                Task::Compute(id, free) => {
                    work.extend(plan(tree, costs, id, free, &mut subtrees).into_iter().rev());
                }
            }
        }
        if !pieces.is_empty() {
            let store = Instruction::Store(Operand::Temporary(pieces.len()), Register(1));
            code.push((store, tree.offset(subtree)));
        }
        pieces.push(code);
    }
    pieces.into_iter().rev().flatten().collect()
}

/// The tasks for one node. Temporary `n` is to hold `subtrees[n]`.
fn plan<'input>(
    tree: &Tree<'input>,
    costs: &Labels<Costs>,
    id: NodeId,
    mut free: Vec<Register>,
    subtrees: &mut Vec<NodeId>,
) -> Vec<Task<'input>> {
    let target = free[0];
    let (operator, left, right) = match tree.node(id) {
        Node::Leaf(operand) => return vec![Task::Emit(Instruction::Load(target, operand), id)],
        Node::Apply(operator, left, right) => (operator, left, right),
    };
    let apply = |operand| Task::Emit(Instruction::Apply(operator, target, target, operand), id);
    match cheapest(&costs[left], &costs[right], free.len()).0 {
        Order::RightInMemory => {
            let operand = if let Node::Leaf(operand) = tree.node(right) {
                operand
            } else {
                subtrees.push(right);
                Operand::Temporary(subtrees.len() - 1)
            };
            vec![Task::Compute(left, free), apply(operand)]
        }
        Order::LeftFirst => {
            let (apply, rest) = (apply(Operand::Register(free[1])), free[1..].to_vec());
            vec![Task::Compute(left, free), Task::Compute(right, rest), apply]
        }
        Order::RightFirst => {
            free.swap(0, 1);
            let (apply, rest) = (apply(Operand::Register(free[0])), free[1..].to_vec());
            vec![Task::Compute(right, free), Task::Compute(left, rest), apply]
        }
    }
}
