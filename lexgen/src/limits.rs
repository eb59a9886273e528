//! How large a file may be. `docs/limits.md` states each of these.

/// Our fuzzer would spend all its time on reaching the real limits of size. `cfg(fuzzing)` alone
/// is not enough: it can also hold in the build script of a user who fuzzes their own crate.
const SCALE: usize =
    if cfg!(fuzzing) && option_env!("LEXGEN_SMALL_LIMITS").is_some() { 200 } else { 1 };

pub const CONDITIONS: usize = 2_000;
/// Brackets, repetitions and definitions within each other.
pub const NESTING: usize = 1_000;
pub const REPEAT_COUNT: u32 = 100_000;
/// Of all patterns together, with definitions and repetitions written out. It also bounds the
/// pairs of a rule and a start condition, each of which is an edge.
pub const NFA_STATES: usize = 4_000_000 / SCALE;
pub const DFA_STATES: usize = 1_000_000 / SCALE;
/// DFA states times character classes.
pub const DFA_CELLS: usize = 64_000_000 / SCALE;
/// Of the automata that cut trailing context where neither side has a fixed length.
pub const SPLIT_STATES: usize = 10_000 / SCALE;
/// Of all classes together, once each is cut at the ends of the others.
pub const CLASS_RANGES: usize = 20_000_000 / SCALE;
/// Elementary steps of the subset construction, which bounds its time and memory.
pub const STEPS: usize = 200_000_000 / SCALE;
