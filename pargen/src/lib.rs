//! Turns Yacc files into fast Rust parsers, and tree-rewriting rules into instruction selectors.
//!
//! In `build.rs`, [`build`] writes `grammar.rs` into `OUT_DIR`:
//!
//! ```no_run
//! fn main() -> Result<(), pargen::Error> {
//!     pargen::build("src/grammar.y")
//! }
//! ```
//!
//! The crate then takes it in with `include!(concat!(env!("OUT_DIR"), "/grammar.rs"))`.
//! [`Builder`] sets options. With `default-features = false`, the command is not compiled.

mod builder;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod emit;
#[cfg(all(fuzzing, feature = "cli"))]
pub mod fuzz;
mod grammar;
#[cfg(feature = "cli")]
mod interpret;
mod ll1;
mod lr;
mod method;
mod precedence;
mod reader;
#[cfg(feature = "cli")]
mod report;
mod runtime;
#[cfg(feature = "cli")]
mod sentences;
mod sets;
mod shortest;
mod trees;
mod warnings;

pub use builder::{Builder, Error, build};
pub use method::Method;
