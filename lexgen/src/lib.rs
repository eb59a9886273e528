//! Turns Lex files into fast Rust scanners.
//!
//! In `build.rs`:
//!
//! ```no_run
//! fn main() -> Result<(), lexgen::Error> {
//!     lexgen::build("src/tokens.l")
//! }
//! ```
//!
//! and in the crate, `include!(concat!(env!("OUT_DIR"), "/tokens.rs"));` gives `Lexer::new(input)`,
//! an iterator of tokens. With `default-features = false`, nothing of the command is compiled.
//!
//! The API is [`build`], [`Builder`] and [`Error`]. The hidden modules serve dragonkit's own commands,
//! and may change in any release.
#![allow(clippy::needless_doctest_main, reason = "a build script is a `main`")]

mod action;
mod analysis;
mod automaton;
mod builder;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod command;
mod emit;
#[cfg(feature = "cli")]
mod inspect;
mod limits;
mod lint;
mod pattern;
mod plan;
mod runtime;
mod spec;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod tryout;
mod warning;

use analysis::{Analysis, analyse};
pub use builder::{Builder, build};
pub use support::build::Error;
