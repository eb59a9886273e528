use super::*;

/// A state's outcome, where its cells start, and the state whose cells serve where it has none.
pub type Row = (u32, u32, u32);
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
        let target = |state: u32| {
            let cell = CELLS.get((ROWS[state as usize].1 + class) as usize);
            cell.filter(|cell| cell.0 == state).map(|cell| cell.1)
        };
        target(state).or_else(|| target(ROWS[state as usize].2)).unwrap_or(DEAD)
    }

    #[inline]
    fn outcome(&self, state: u32) -> u32 {
        ROWS[state as usize].0
    }
}

impl Table {
    /// Whether a state has no way on. Only such a state has its cells at 0.
    pub fn is_last(&self, state: u32) -> bool {
        ROWS[state as usize].1 == 0
    }
}
