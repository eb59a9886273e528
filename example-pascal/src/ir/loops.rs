//! Natural loops and their nesting (Dragon Book, 2nd edition, 9.6.6). A cycle with two entries, which
//! only `goto` makes, is no loop here.

use super::BlockId;
use super::flow::Flow;
use support::{IndexVec, index_type};

index_type!(pub struct LoopId);

pub struct Loop {
    pub header: BlockId,
    pub parent: Option<LoopId>,
    /// Those that are in no inner loop, in reverse postorder; so the header is first.
    pub blocks: Vec<BlockId>,
    /// 1 for an outermost loop.
    pub depth: u32,
    pub is_innermost: bool,
}

pub struct Loops {
    /// Each loop comes before the loops around it.
    pub all: IndexVec<LoopId, Loop>,
    pub innermost: IndexVec<BlockId, Option<LoopId>>,
}

impl Loops {
    pub fn new(flow: &Flow) -> Loops {
        let mut all: IndexVec<LoopId, Loop> = IndexVec::new();
        let mut innermost = flow.rank.map(|_| None);
        for &header in flow.order.iter().rev() {
            let latches = flow.predecessors[header]
                .iter()
                .copied()
                .filter(|&from| flow.dominates(header, from));
            let mut stack: Vec<_> = latches.collect();
            if stack.is_empty() {
                continue;
            }
            let id = all.push(Loop {
                header,
                parent: None,
                blocks: Vec::new(),
                depth: 1,
                is_innermost: true,
            });
            innermost[header] = Some(id);
            // Walk back from the latches. An inner loop is passed in one step, by way of its header.
            while let Some(block) = stack.pop() {
                let Some(mut inner) = innermost[block] else {
                    innermost[block] = Some(id);
                    stack.extend(&flow.predecessors[block]);
                    continue;
                };
                while let Some(parent) = all[inner].parent {
                    inner = parent;
                }
                if inner != id {
                    (all[inner].parent, all[id].is_innermost) = (Some(id), false);
                    stack.extend(&flow.predecessors[all[inner].header]);
                }
            }
        }
        for id in all.ids().rev() {
            all[id].depth = all[id].parent.map_or(1, |parent| all[parent].depth + 1);
        }
        for &block in &flow.order {
            innermost[block].into_iter().for_each(|id| all[id].blocks.push(block));
        }
        Loops { all, innermost }
    }

    pub fn depth(&self, block: BlockId) -> u32 {
        self.innermost[block].map_or(0, |id| self.all[id].depth)
    }
}
