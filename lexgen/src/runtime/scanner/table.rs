use super::*;

/// A state's outcome, where its cells start, the state whose cells serve where it has none, and the
/// target where neither has one.
pub type Row = (u32, u32, u32, u32);
/// The state to which a cell belongs, and its target.
pub type Cell = (u32, u32);

/// The automaton as packed rows, for the rare matches that `direct` leaves.
pub struct Table;

impl Automaton for Table {
    #[inline]
    fn class_at(&self, input: &[u8], at: usize) -> (u32, usize) {
        class_at(input, at)
    }

    #[inline]
    fn step(&self, state: u32, class: u32) -> u32 {
        let (_, _, fallback, usual) = ROWS[state as usize];
        let target = |state: u32| {
            let cell = CELLS.get((ROWS[state as usize].1 + class) as usize);
            cell.filter(|cell| cell.0 == state && state != DEAD).map(|cell| cell.1)
        };
        target(state).or_else(|| target(fallback)).unwrap_or(usual)
    }

    #[inline]
    fn outcome(&self, state: u32) -> u32 {
        ROWS[state as usize].0
    }
}

/// Matches by the table. If the input is `partial` and too short to decide, the attempt is left `waiting`.
#[cold]
#[inline(never)]
pub fn walk(
    memo: &mut Memo<[Track; TRACKS]>,
    waiting: &mut Option<Attempt>,
    partial: bool,
    input: &[u8],
    at: usize,
    entry: usize,
) -> (u32, usize) {
    let mut attempt =
        waiting.take().unwrap_or_else(|| memo.begin(&Table, input, at, STARTS[entry]));
    memo.run(&Table, input, &mut attempt);
    // Only a state with no way on has its cells at 0.
    if partial && ROWS[attempt.state as usize].1 != 0 {
        *waiting = Some(attempt);
        return (END, at);
    }
    memo.finish(&attempt);
    //? if Keywords
    attempt.outcome = keyword(attempt.outcome, input, at, attempt.end, entry);
    //? end
    (attempt.outcome, attempt.end)
}
