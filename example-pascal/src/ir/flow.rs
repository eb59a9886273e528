//! The flow graph of a function: an order of its blocks, their predecessors, and dominators by the
//! iteration of Cooper, Harvey and Kennedy ("A Simple, Fast Dominance Algorithm").

use super::{BlockId, ENTRY, Function};
use crate::lists::Lists;
use support::IndexVec;

pub struct Flow {
    /// The reachable blocks in reverse postorder.
    pub order: Vec<BlockId>,
    /// Each block's place in `order`.
    pub rank: IndexVec<BlockId, u32>,
    /// One for each edge from a reachable block, by rising rank.
    pub predecessors: Lists<BlockId, BlockId>,
    /// The immediate dominator; the entry is its own.
    pub dominator: IndexVec<BlockId, BlockId>,
    /// A depth-first walk of the dominator tree. It enters a block after all its predecessors of
    /// lower rank.
    pub walk: Vec<Visit>,
    /// Where each block is entered and left in `walk`.
    interval: IndexVec<BlockId, (u32, u32)>,
}

#[derive(Clone, Copy)]
pub enum Visit {
    Enter(BlockId),
    Leave,
}

/// `successor(block, n)` is the `n`th to be explored. The last explored comes first in the result.
pub fn reverse_postorder(
    function: &Function,
    successor: impl Fn(BlockId, usize) -> Option<BlockId>,
) -> Vec<BlockId> {
    let mut seen = function.blocks.map(|_| false);
    let (mut order, mut stack) =
        (Vec::with_capacity(function.blocks.len()), Vec::with_capacity(64));
    stack.push((ENTRY, 0));
    while let Some((block, next)) = stack.pop() {
        let Some(target) = successor(block, next) else {
            order.push(block);
            continue;
        };
        stack.push((block, next + 1));
        if !std::mem::replace(&mut seen[target], true) {
            stack.push((target, 0));
        }
    }
    order.reverse();
    order
}

/// The reachable blocks, with a block's first successor straight after it where that can be.
pub fn natural_order(function: &Function) -> Vec<BlockId> {
    reverse_postorder(function, |block, n| {
        function.blocks[block].exit.edges().iter().nth_back(n).map(|edge| edge.target)
    })
}

impl Flow {
    pub fn new(function: &Function) -> Flow {
        let order = natural_order(function);
        let count = function.blocks.len();
        let mut rank = IndexVec::filled(count, u32::MAX);
        let mut edges = Vec::with_capacity(2 * order.len());
        for (place, &block) in (0..).zip(&order) {
            rank[block] = place;
            edges.extend(
                function.blocks[block].exit.edges().iter().map(|edge| (edge.target, block)),
            );
        }
        let predecessors = Lists::new(count, &edges);
        let dominator = dominators(&order, &rank, &predecessors);

        let tree: Vec<_> = order[1..].iter().map(|&block| (dominator[block], block)).collect();
        let children = Lists::new(count, &tree);
        let (mut walk, mut interval) =
            (Vec::with_capacity(2 * order.len()), IndexVec::filled(count, (0, 0)));
        let mut stack = vec![(ENTRY, Visit::Enter(ENTRY))];
        while let Some((block, visit)) = stack.pop() {
            interval[block].1 = walk.len() as u32;
            if let Visit::Enter(_) = visit {
                interval[block].0 = walk.len() as u32;
                stack.push((block, Visit::Leave));
                stack.extend(
                    children[block].iter().rev().map(|&child| (child, Visit::Enter(child))),
                );
            }
            walk.push(visit);
        }
        Flow { order, rank, predecessors, dominator, walk, interval }
    }

    pub fn dominates(&self, a: BlockId, b: BlockId) -> bool {
        (self.interval[a].0..self.interval[a].1).contains(&self.interval[b].0)
    }

    /// Whether an edge goes against the order, as one in every cycle does.
    pub fn retreats(&self, from: BlockId, to: BlockId) -> bool {
        self.rank[to] <= self.rank[from]
    }

    pub fn has_cycle(&self) -> bool {
        self.order.iter().any(|&block| {
            self.predecessors[block].last().is_some_and(|&from| self.retreats(from, block))
        })
    }
}

fn dominators(
    order: &[BlockId],
    rank: &IndexVec<BlockId, u32>,
    predecessors: &Lists<BlockId, BlockId>,
) -> IndexVec<BlockId, BlockId> {
    let mut dominator = rank.map(|_| ENTRY);
    // No block is climbed past twice for one join, which keeps a join of very many paths linear.
    let (mut climbed_in, mut meeting) = (rank.map(|_| 0usize), 0);
    let (mut first_round, mut changed) = (true, true);
    while changed {
        changed = first_round;
        for &block in &order[1..] {
            meeting += 1;
            let known = predecessors[block]
                .iter()
                .rev()
                .filter(|&&from| !first_round || rank[from] < rank[block]);
            let common = known.copied().reduce(|mut a, mut b| {
                while a != b {
                    if rank[a] > rank[b] {
                        a = dominator[a]
                    } else if std::mem::replace(&mut climbed_in[b], meeting) == meeting {
                        break;
                    } else {
                        b = dominator[b]
                    }
                }
                a
            });
            let common = common.unwrap_or(ENTRY);
            changed |= std::mem::replace(&mut dominator[block], common) != common;
        }
        first_round = false;
    }
    dominator
}
