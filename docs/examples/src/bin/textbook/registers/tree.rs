//! Expression trees. A long sum is a deep tree, so nodes live in a list and no walk is recursive.

use std::ops::Index;

use super::machine::Operand;
use crate::arithmetic::Operator;

#[derive(Clone, Copy)]
pub struct NodeId(usize);

#[derive(Clone, Copy)]
pub enum Node<'input> {
    Leaf(Operand<'input>),
    Apply(Operator, NodeId, NodeId),
}

/// Nodes with their places in the source, children before parents.
#[derive(Default)]
pub struct Tree<'input>(Vec<(Node<'input>, usize)>);

/// A value for each node.
pub struct Labels<T>(Vec<T>);

impl<T> Index<NodeId> for Labels<T> {
    type Output = T;
    fn index(&self, id: NodeId) -> &T {
        &self.0[id.0]
    }
}

impl<'input> Tree<'input> {
    pub fn add(&mut self, node: Node<'input>, offset: usize) -> NodeId {
        self.0.push((node, offset));
        NodeId(self.0.len() - 1)
    }

    pub fn node(&self, id: NodeId) -> Node<'input> {
        self.0[id.0].0
    }

    pub fn offset(&self, id: NodeId) -> usize {
        self.0[id.0].1
    }

    /// Each use of a variable, with its place.
    pub fn variables(&self) -> impl Iterator<Item = (&str, usize)> + Clone {
        self.0.iter().filter_map(|&(node, offset)| match node {
            Node::Leaf(Operand::Variable(name)) => Some((name, offset)),
            _ => None,
        })
    }

    /// Labels the tree from the bottom up: `label` may look at the labels of a node's children.
    pub fn label<T>(&self, label: impl Fn(Node, &Labels<T>) -> T) -> Labels<T> {
        let mut labels = Labels(Vec::new());
        for &(node, _) in &self.0 {
            labels.0.push(label(node, &labels));
        }
        labels
    }

    /// One node a line, above its operands. Indentation stops growing after 40 levels.
    pub fn draw(&self, root: NodeId, label: impl Fn(NodeId) -> String) -> String {
        let (mut drawing, mut work) = (String::new(), vec![(root, 0)]);
        while let Some((id, depth)) = work.pop() {
            let text = match self.node(id) {
                Node::Leaf(operand) => operand.show(""),
                Node::Apply(operator, left, right) => {
                    work.extend([(right, depth + 1), (left, depth + 1)]);
                    operator.sign().to_owned()
                }
            };
            drawing += &format!("{}{text} {}\n", "  ".repeat(depth.min(40)), label(id));
        }
        drawing
    }
}
