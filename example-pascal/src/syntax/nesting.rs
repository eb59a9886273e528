//! pargen takes right recursion, such as a chain of `else if`, for a list and sets it no limit. Here it
//! makes a deep tree, which every later stage walks recursively; so the grammar counts its levels.

use std::fmt;
use std::ops::Range;
use support::Span;

/// The same as `parse.depth-limit` in `grammar.y`.
const MAX_DEPTH: usize = 10_000;

#[derive(Default)]
pub struct Nesting {
    depth: usize,
}

#[derive(Debug)]
pub struct TooDeep(pub Span);

impl Nesting {
    pub fn enter(&mut self, at: Range<usize>) -> Result<(), TooDeep> {
        self.depth += 1;
        if self.depth > MAX_DEPTH { Err(TooDeep(at.into())) } else { Ok(()) }
    }

    pub fn leave<T>(&mut self, phrase: T) -> T {
        self.depth -= 1;
        phrase
    }
}

impl fmt::Display for TooDeep {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "nesting exceeds the limit of {MAX_DEPTH} levels")
    }
}
