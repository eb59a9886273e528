use super::walk::{Automaton, DEAD, NOTHING};

/// One edit that would make a token of unmatched text. Offsets are those of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LexRepair {
    /// Swap the character at this offset with the next.
    Transpose(usize),
    /// Delete the character at this offset.
    Delete(usize),
    /// Insert this character at this offset.
    Insert(usize, char),
    /// Replace the character at this offset with this one.
    Replace(usize, char),
}

impl core::fmt::Display for LexRepair {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        match *self {
            LexRepair::Transpose(at) => write!(f, "swap the two characters at offset {at}"),
            LexRepair::Delete(at) => write!(f, "delete the character at offset {at}"),
            LexRepair::Insert(at, c) => write!(f, "insert {c:?} at offset {at}"),
            LexRepair::Replace(at, c) => {
                write!(f, "replace the character at offset {at} with {c:?}")
            }
        }
    }
}

/// The edit whose token keeps most of the text from `start` on. `examples` has a member of each class.
pub fn best_repair(
    automaton: &impl Automaton,
    examples: &[(u32, char)],
    input: &[u8],
    start: usize,
    mut state: u32,
) -> Option<LexRepair> {
    // How far edits and their tokens are tried, which keeps the cost of each error constant.
    let limit = input.len().min(start + 256);
    let token_end = |mut state: u32, mut at: usize, mut end: Option<usize>| {
        while state != DEAD && at < limit {
            let (class, next) = automaton.class_at(input, at);
            (state, at) = (automaton.step(state, class), next);
            end = if automaton.outcome(state) != NOTHING { Some(at) } else { end };
        }
        end
    };
    // Of edits that keep as much, the one of higher rank wins, and then the first.
    let mut best = ((0, 0), None);
    let mut offer = |repair: LexRepair, rank: u8, state: u32, resume: usize, lost: usize| {
        let ends_here = automaton.outcome(state) != NOTHING && resume - lost > start;
        if let Some(end) = token_end(state, resume, ends_here.then_some(resume)) {
            let score = (end - start - lost, rank);
            if score.0 > 0 && score > best.0 {
                best = (score, Some(repair));
            }
        }
    };

    let mut at = start;
    while state != DEAD && at <= limit {
        for &(class, c) in examples {
            offer(LexRepair::Insert(at, c), 1, automaton.step(state, class), at, 0);
        }
        if at == input.len() {
            break;
        }
        let (class, next) = automaton.class_at(input, at);
        // A letter or digit is more likely mistyped, and anything else more likely the next token.
        let rank = if input[at].is_ascii_alphanumeric() { 2 } else { 0 };
        for &(other, c) in examples {
            offer(LexRepair::Replace(at, c), rank, automaton.step(state, other), next, next - at);
        }
        offer(LexRepair::Delete(at), 3, state, next, next - at);
        if next < input.len() {
            let (second, after) = automaton.class_at(input, next);
            offer(
                LexRepair::Transpose(at),
                4,
                automaton.step(automaton.step(state, second), class),
                after,
                0,
            );
        }
        (state, at) = (automaton.step(state, class), next);
    }
    best.1
}
