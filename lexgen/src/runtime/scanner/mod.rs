//! The parts that only generated code calls, with stand-ins for what `emit` writes around them.
#![allow(dead_code, unused_imports, unused_assignments)]

extern crate alloc;
extern crate std;

#[macro_use]
mod accessors;
mod borrowed;
mod bytes;
mod checked;
mod cursor;
mod error;
mod includes;
mod keywords;
mod lexer;
mod lines;
mod owned;
mod reader;
mod skip;
#[cfg(target_arch = "x86_64")]
mod sse2;
mod stream;
mod table;
mod tests;
mod text;
mod unchecked;
mod words;

use super::{hash::*, repair::*, search::*, walk::*};
use {
    cursor::*, error::*, includes::*, lines::*, owned::*, skip::*, stream::*, table::*, text::*,
    unchecked::*, words::*,
};

type Token<'input> = u32;
type Extra<'input> = String;
type UserError = String;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(clippy::upper_case_acronyms)]
pub enum StartCondition {
    INITIAL,
}

const CONDITIONS: usize = 1;
const TRACKS: usize = 1;
static STARTS: [u32; 2] = [DEAD; 2];
static ROWS: [Row; 1] = [(NOTHING, 0, DEAD, DEAD)];
static CELLS: [Cell; 1] = [(DEAD, DEAD)];
static CLASSES: [u32; 256] = [0; 256];
static WIDE_CLASSES: [(u32, u32); 1] = [(0x80, 0)];
static CHOICES: [&[u32]; 1] = [&[]];
static EXAMPLES: [(u32, char); 1] = [(0, 'a')];

fn scan<'input>(
    _: &Text,
    _: &mut Cursor,
    _: &mut Extra<'input>,
    _: &mut Includes<'input>,
) -> Result<Step<Token<'input>>, UserError> {
    Ok(Step::End)
}

fn skip_blanks(_: &[u8], at: usize, _: StartCondition) -> usize {
    at
}

fn direct(_: &[u8], start: usize, _: usize) -> (u32, usize) {
    (WALK, start)
}

fn keyword(outcome: u32, _: &[u8], _: usize, _: usize, _: usize) -> u32 {
    outcome
}

fn head_end(_: u32, _: &[u8], _: usize, end: usize) -> usize {
    end
}

fn has_long_context(_: u32) -> bool {
    false
}
