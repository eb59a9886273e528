//! The fixed parts of a generated parser. `emit` copies these files, without their `//!` and
//! `use super` lines, into one module `yyparser`; `interpret` runs the same code for `--parse`.
//!
//! They must compile under every edition from 2015 on, and their names must not clash.
#![allow(
    dead_code,
    unused_imports,
    reason = "generated parsers use more of this than the interpreter does"
)]

#[cfg(feature = "cli")]
pub mod descent;
#[cfg(feature = "cli")]
mod errors;
pub mod formats;
#[cfg(feature = "cli")]
mod input;
#[cfg(feature = "cli")]
pub mod lr;
#[cfg(feature = "cli")]
pub mod precedence;
#[cfg(feature = "cli")]
mod recovery;

#[cfg(feature = "cli")]
pub use errors::*;
#[cfg(feature = "cli")]
pub use input::*;
#[cfg(feature = "cli")]
pub use recovery::*;
