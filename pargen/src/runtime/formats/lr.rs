//! The numbers in an LR parser's table.

/// The move takes the token.
pub const SHIFTS: u32 = 2;
/// The target is a column, to be looked up in the state that is uncovered.
pub const LOOKS_UP: u32 = 1;
/// The moves that every table has.
pub const FAIL: usize = 0;
pub const ACCEPT: usize = 1;
