//! Classes as the file spells them, for diagrams.

use support::Span;

use super::{Node, NodeId, Patterns};

#[derive(Clone, Copy)]
pub struct Written {
    pub span: Span,
    pub caseless: bool,
}

impl Patterns {
    pub fn as_written(&self, node: NodeId) -> Option<Written> {
        let place = self.written.binary_search_by_key(&node, |entry| entry.0).ok()?;
        Some(self.written[place].1)
    }

    /// Equal sets share a node however they are spelt, so a spelling needs one of its own.
    pub(super) fn spelt(&mut self, node: NodeId, written: Written) -> NodeId {
        let Node::Set(set) = self.nodes[node] else { return node };
        self.measures.push(self.measures[node]);
        let own = self.nodes.push(Node::Set(set));
        self.written.push((own, written));
        own
    }
}
