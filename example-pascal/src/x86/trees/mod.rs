//! The trees that the selector is given. Each node has its Ershov number, by which the needier operand
//! is evaluated first.

mod cut;

use super::machine::Anchor;
pub use super::rules::Operator;
use super::rules::TreeNode;
use crate::ir::{Callee, Class, Cond, Fault, Line, Temp, Value, Width};
pub use cut::Cutter;
use support::{IndexVec, index_type};

index_type!(pub struct NodeId);

/// What a node holds besides its children.
#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    None,
    Value(Value),
    Width(Width),
    Cond(Cond),
    Fault(Fault),
}

pub struct Node {
    pub operator: Operator,
    pub detail: Detail,
    pub line: Line,
    children: [NodeId; 3],
    arity: u8,
    /// The registers that it takes to evaluate.
    need: u8,
    depth: u8,
}

pub enum Root {
    Statement(NodeId),
    Call { callee: Callee, arguments: Vec<(Class, NodeId)>, result: Option<Temp>, line: Line },
}

/// The trees of one block. Its memory is reused from block to block.
#[derive(Default)]
pub struct Forest {
    pub nodes: IndexVec<NodeId, Node>,
    pub roots: Vec<Root>,
    /// The condition of a branch, the index of a table, or the value returned.
    pub exit: Option<NodeId>,
}

impl TreeNode for NodeId {
    fn operator(self, forest: &Forest) -> Operator {
        forest.nodes[self].operator
    }

    fn child(self, forest: &Forest, index: usize) -> NodeId {
        forest.nodes[self].children[index]
    }

    fn right_to_left(self, forest: &Forest) -> bool {
        matches!(*forest.children(self), [left, right] if forest.nodes[right].need > forest.nodes[left].need)
    }
}

/// What the guards and actions of `rules.brg` ask of a node.
impl Forest {
    pub fn children(&self, id: NodeId) -> &[NodeId] {
        &self.nodes[id].children[..self.nodes[id].arity.into()]
    }

    /// Of a constant; a real gives its bits.
    pub fn int(&self, id: NodeId) -> i64 {
        match self.nodes[id].detail {
            Detail::Value(Value::Int(value)) => value,
            Detail::Value(Value::Real(bits)) => bits as i64,
            _ => unreachable!("not a constant"),
        }
    }

    pub fn temp(&self, id: NodeId) -> Temp {
        let Detail::Value(Value::Temp(temp)) = self.nodes[id].detail else {
            unreachable!("not a temporary")
        };
        temp
    }

    pub fn anchor(&self, id: NodeId) -> Anchor {
        match self.nodes[id].detail {
            Detail::Value(Value::Global(global)) => Anchor::Global(global),
            Detail::Value(Value::Function(function)) => Anchor::Function(function),
            Detail::Value(Value::Slot(slot)) => Anchor::Slot(slot),
            _ => unreachable!("not an address"),
        }
    }

    pub fn width(&self, id: NodeId) -> Width {
        let Detail::Width(width) = self.nodes[id].detail else { unreachable!("not an access") };
        width
    }

    pub fn cond(&self, id: NodeId) -> Cond {
        let Detail::Cond(cond) = self.nodes[id].detail else { unreachable!("not a comparison") };
        cond
    }

    pub fn is_equality(&self, id: NodeId) -> bool {
        matches!(self.cond(id), Cond::Equal | Cond::NotEqual)
    }

    /// What to report if the node fails, and where.
    pub fn blame(&self, id: NodeId) -> (Fault, Line) {
        (
            if let Detail::Fault(fault) = self.nodes[id].detail { fault } else { Fault::Overflow },
            self.nodes[id].line,
        )
    }

    pub fn same(&self, a: NodeId, b: NodeId) -> bool {
        let (x, y) = (&self.nodes[a], &self.nodes[b]);
        x.operator == y.operator
            && x.detail == y.detail
            && self.children(a).iter().zip(self.children(b)).all(|(&a, &b)| self.same(a, b))
    }
}
