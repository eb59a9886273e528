//! Jumps without `goto`: any graph as nested loops and labelled blocks (Ramsey, "Beyond Relooper", 2022).
//! Only a cycle with several ways in needs a variable: it is entered through an added node that
//! dispatches on it.

use support::code::Writer;
use support::{Idx, IndexVec, emit, index_type, sort};

use super::case;

index_type!(pub struct BlockId);

/// The successors of each block, once for each jump. The first block is the entry.
pub type Graph = IndexVec<BlockId, Vec<BlockId>>;

pub struct Structure {
    /// With the dispatchers, which follow the given blocks.
    graph: Graph,
    given: usize,
    dispatcher_of: IndexVec<BlockId, Option<BlockId>>,
    /// The place of each block in reverse postorder.
    rank: IndexVec<BlockId, usize>,
    is_loop: IndexVec<BlockId, bool>,
    is_join: IndexVec<BlockId, bool>,
    /// The joins that each block dominates immediately, by rank.
    joins: IndexVec<BlockId, Vec<BlockId>>,
}

/// Writes the code of one block, which must not fall through, and calls [`Structure::jump`].
pub type WriteBlock<'a> = &'a dyn Fn(&mut Writer, BlockId);

impl Structure {
    pub fn new(mut graph: Graph) -> Structure {
        let given = graph.len();
        let dispatcher_of = make_reducible(&mut graph);
        let order = reverse_postorder(&graph);
        let mut rank = IndexVec::filled(graph.len(), 0);
        for (place, &block) in order.iter().enumerate() {
            rank[block] = place;
        }

        // In a reducible graph, one pass over the forward edges finds the dominators.
        let mut is_loop = IndexVec::filled(graph.len(), false);
        let mut is_join = IndexVec::filled(graph.len(), false);
        let mut dominator = IndexVec::<BlockId, Option<BlockId>>::filled(graph.len(), None);
        for &from in &order {
            for &to in &graph[from] {
                if rank[to] <= rank[from] {
                    is_loop[to] = true;
                    continue;
                }
                is_join[to] = dominator[to].is_some();
                let (mut a, mut b) = (from, dominator[to].unwrap_or(from));
                while a != b {
                    let later = if rank[a] > rank[b] { &mut a } else { &mut b };
                    *later = dominator[*later].unwrap_or(order[0]);
                }
                dominator[to] = Some(a);
            }
        }
        let mut joins = Graph::filled(graph.len(), Vec::new());
        for &block in order.iter().filter(|&&block| is_join[block]) {
            joins[dominator[block].unwrap_or(order[0])].push(block);
        }
        Structure { graph, given, dispatcher_of, rank, is_loop, is_join, joins }
    }

    pub fn write(&self, out: &mut Writer, write_block: WriteBlock<'_>) {
        if self.graph.len() > self.given {
            out.line("let mut target: u32;");
        }
        self.tree(out, BlockId::new(0), write_block);
    }

    pub fn jump(
        &self,
        out: &mut Writer,
        from: BlockId,
        mut to: BlockId,
        write_block: WriteBlock<'_>,
    ) {
        if let Some(dispatcher) = self.dispatcher_of[to].filter(|&dispatcher| dispatcher != from) {
            emit!(out, "target = {to};");
            to = dispatcher;
        }
        if self.rank[to] <= self.rank[from] {
            emit!(out, "continue 'in_{to};");
        } else if self.is_join[to] {
            emit!(out, "break 'to_{to};");
        } else {
            self.tree(out, to, write_block);
        }
    }

    /// A block and all that it dominates.
    fn tree(&self, out: &mut Writer, block: BlockId, write_block: WriteBlock<'_>) {
        if self.is_loop[block] {
            emit!(out, "'in_{block}: loop {{");
        }
        for join in self.joins[block].iter().rev() {
            emit!(out, "'to_{join}: {{");
        }
        if block.index() < self.given {
            write_block(out, block);
        } else {
            out.line("match target {");
            for &to in self.graph[block].iter().rev() {
                emit!(out, "{} => {{", case(&[to.index()], to == self.graph[block][0]));
                self.jump(out, block, to, write_block);
                out.line("}");
            }
            out.line("}");
        }
        for &join in &self.joins[block] {
            out.line("}");
            self.tree(out, join, write_block);
        }
        if self.is_loop[block] {
            out.line("}");
        }
    }
}

/// Gives each cycle one way in, and tells which blocks are now reached through a dispatcher.
fn make_reducible(graph: &mut Graph) -> IndexVec<BlockId, Option<BlockId>> {
    let mut dispatcher_of = IndexVec::filled(graph.len(), None);
    let mut regions = vec![graph.ids().collect::<Vec<_>>()];
    while let Some(region) = regions.pop() {
        for mut cycle in components(graph, &region) {
            if cycle.len() == 1 {
                continue;
            }
            let entries = entries(graph, &cycle);
            cycle.retain(|block| !entries.contains(block));
            regions.push(cycle);
            if entries.len() <= 1 {
                continue;
            }
            let dispatcher = graph.next_id();
            for jumps in graph.iter_mut() {
                for to in jumps {
                    if entries.contains(to) {
                        (dispatcher_of[*to], *to) = (Some(dispatcher), dispatcher);
                    }
                }
            }
            graph.push(entries);
            dispatcher_of.push(None);
        }
    }
    dispatcher_of
}

/// The blocks of a cycle to which others jump, ascending.
fn entries(graph: &Graph, cycle: &[BlockId]) -> Vec<BlockId> {
    let (mut is_inside, mut entries) = (IndexVec::filled(graph.len(), false), Vec::new());
    for &block in cycle {
        is_inside[block] = true;
    }
    for from in graph.ids() {
        for &to in &graph[from] {
            if is_inside[to] && !is_inside[from] {
                entries.push(to);
            }
        }
    }
    sort::distinct(&mut entries);
    entries
}

/// The strongly connected components that the edges within a region make.
fn components(graph: &Graph, region: &[BlockId]) -> Vec<Vec<BlockId>> {
    let mut edges = Graph::filled(graph.len(), Vec::new());
    for &block in region {
        edges[block] = graph[block].clone();
    }
    support::graph::components(&edges)
}

fn reverse_postorder(graph: &Graph) -> Vec<BlockId> {
    let (mut is_seen, mut order) = (IndexVec::filled(graph.len(), false), Vec::new());
    let mut stack = vec![(BlockId::new(0), false)];
    while let Some((block, is_left)) = stack.pop() {
        if is_left {
            order.push(block);
        } else if !std::mem::replace(&mut is_seen[block], true) {
            stack.push((block, true));
            for &to in &graph[block] {
                stack.push((to, false));
            }
        }
    }
    order.reverse();
    order
}
