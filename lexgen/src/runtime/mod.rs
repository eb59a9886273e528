//! The fixed parts of generated scanners. `emit` joins the files that a scanner needs into one
//! module. It drops the `mod` and `use` lines at their tops, and what stands between `//? if Feature` and `//? end` unless the
//! scanner has that feature.
//!
//! The code must compile under every edition, and with only `core` outside those marks.
//! lexgen itself calls the parts declared first; the rest is compiled here only to be checked.
#![allow(clippy::collapsible_if, reason = "editions before 2024 cannot chain `let`")]

pub mod hash;
#[cfg(any(test, feature = "cli"))]
pub mod repair;
#[cfg(any(test, feature = "cli"))]
pub mod search;
#[cfg(any(test, feature = "cli"))]
pub mod walk;

#[cfg(test)]
mod scanner;
