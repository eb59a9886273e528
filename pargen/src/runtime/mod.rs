//! The fixed parts of a generated parser. `emit` copies these files, without their `//!` and
//! `use super` lines, into one module `yyparser`; `interpret` runs the same code for `--parse`.
//!
//! They must compile under every edition from 2015 on, and their names must not clash.
#![allow(
    dead_code,
    unused_imports,
    reason = "generated parsers use more of this than the interpreter does"
)]

pub mod descent;
mod errors;
mod input;
pub mod lr;
pub mod precedence;
mod recovery;

pub use errors::*;
pub use input::*;
pub use recovery::*;
