//! How large a file may be. `docs/limits.md` states each of these.

pub const CONDITIONS: usize = 2_000;
/// Brackets, repetitions and definitions within each other.
pub const NESTING: usize = 1_000;
pub const REPEAT_COUNT: u32 = 100_000;
/// Of all patterns together, with definitions and repetitions written out. It also bounds the
/// pairs of a rule and a start condition, each of which is an edge.
pub const NFA_STATES: usize = 4_000_000;
pub const DFA_STATES: usize = 1_000_000;
/// DFA states times character classes.
pub const DFA_CELLS: usize = 64_000_000;
/// Of the automata that cut trailing context where neither side has a fixed length.
pub const SPLIT_STATES: usize = 10_000;
/// Of all classes together, once each is cut at the ends of the others.
pub const CLASS_RANGES: usize = 20_000_000;
/// Elementary steps of the subset construction, which bounds its time and memory.
pub const STEPS: usize = 200_000_000;
