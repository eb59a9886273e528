//! What dragonkit's tools share: source text, diagnostics, indices, embedded code and output files.
//!
//! This crate is an implementation detail of `dragonkit-lexgen`, `dragonkit-pargen` and
//! `dragonkit-pascal`, which pin its exact version. It promises nothing to anyone else.

pub mod build;
#[cfg(feature = "cli")]
pub mod cli;
pub mod code;
pub mod diagnostic;
pub mod escape;
pub mod graph;
#[cfg(feature = "cli")]
pub mod html;
pub mod index;
pub mod output;
pub mod sort;
pub mod source;
pub mod suggest;
pub mod worker;

pub use diagnostic::{Diagnostic, Diagnostics};
pub use index::{BitSet, Idx, IndexVec, Lists};
pub use source::{Source, Span};
