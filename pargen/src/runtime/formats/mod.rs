//! What the emitters and the drivers agree on. A `build.rs` need compile no more of the runtime.

pub mod descent;
pub mod lr;
pub mod precedence;
