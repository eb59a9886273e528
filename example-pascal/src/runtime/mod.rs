//! The run-time library. `build.rs` compiles this module on its own, with `--cfg standalone`, into
//! the object file that every program is linked with. The interpreter calls the same code in place.
#![cfg_attr(standalone, no_std)]

#[cfg(standalone)]
extern crate alloc;

#[macro_use]
mod routines;
mod fault;
#[cfg(native)]
pub mod library;
#[cfg(standalone)]
mod standalone;

pub use fault::Fault;

/// With checks on, a pointer is an address shifted left this far, plus a generation. The word before
/// a variable on the heap equals its pointer for exactly as long as the variable lives.
pub const GENERATION_BITS: i64 = 16;

/// A file is described by the size of its component, negated if that is an integer with a sign; or by
/// this, if it is a text.
pub const TEXT: i64 = 0;
