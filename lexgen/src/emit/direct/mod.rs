//! The automaton as code: one function, in which each state is a block.

mod blocks;
mod write;

use support::IndexVec;

use super::structure::BlockId;
use crate::automaton::ClassId;
use crate::pattern::CharSet;
use crate::plan::{OutcomeId, Plan};

pub(super) struct Direct<'a> {
    plan: &'a Plan,
    blocks: IndexVec<BlockId, Block>,
}

enum Block {
    /// Chooses a start: each way on, with the entries that take it.
    Entry(Vec<(Vec<usize>, Exit)>),
    State(State),
    /// Notes a match, and goes on as another state.
    Note(Option<OutcomeId>, Exit),
    /// Looks the match of this host up among the keywords.
    Lookup(OutcomeId),
}

struct State {
    /// Nothing has been read yet, and a byte is known to be there.
    is_first: bool,
    /// The bytes on which the state loops.
    skipped: CharSet,
    /// What the text so far matches.
    accepts: Option<OutcomeId>,
    arms: Vec<Arm>,
    /// Where no arm fits.
    otherwise: Exit,
}

struct Arm {
    test: Test,
    /// Whether what follows may fail, and must then come back to this state's match.
    may_fail: bool,
    exit: Exit,
}

enum Test {
    Byte(CharSet),
    /// The only way on, through states that accept nothing.
    String(Vec<u8>),
    /// Any character beyond ASCII.
    AnyWide,
    /// A character beyond ASCII, of one of these classes.
    Wide(Vec<ClassId>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Exit {
    Jump(BlockId),
    Accept(OutcomeId),
    BackUp,
    /// The state is not written as code, so the match starts again in the table.
    Walk,
}

impl Direct<'_> {
    /// Whether some states are left to the table.
    pub fn is_partial(&self) -> bool {
        self.blocks.iter().any(|block| block.exits().contains(&Exit::Walk))
    }

    /// Whether any state tells characters beyond ASCII apart.
    pub fn decodes(&self) -> bool {
        let decodes =
            |state: &State| state.arms.iter().any(|arm| matches!(arm.test, Test::Wide(_)));
        self.blocks.iter().any(|block| matches!(block, Block::State(state) if decodes(state)))
    }
}

impl Block {
    /// Each is written exactly once.
    fn exits(&self) -> Vec<Exit> {
        let mut exits = Vec::new();
        match self {
            Block::Entry(ways) => ways.iter().for_each(|way| exits.push(way.1)),
            Block::State(state) => {
                state.arms.iter().for_each(|arm| exits.push(arm.exit));
                exits.push(state.otherwise);
            }
            Block::Note(_, exit) => exits.push(*exit),
            Block::Lookup(_) => {}
        }
        exits
    }

    fn jumps(&self) -> Vec<BlockId> {
        let mut jumps = Vec::new();
        for exit in self.exits() {
            if let Exit::Jump(to) = exit {
                jumps.push(to);
            }
        }
        jumps
    }
}
