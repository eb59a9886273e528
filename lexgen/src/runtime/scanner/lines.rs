use super::*;

/// Converts offsets to lines and columns. Each call costs the distance from the one before, and
/// going back to an earlier line the length of that line too.
#[derive(Clone, Debug)]
pub struct LexLines<'input> {
    input: &'input [u8],
    at: usize,
    line: usize,
    column: usize,
}

impl<'input> LexLines<'input> {
    /// Starts at the first line of `input`.
    pub fn new(input: &'input Text) -> Self {
        LexLines { input: bytes(input), at: 0, line: 1, column: 1 }
    }

    /// The line and the column of an offset, both from 1. A column is a character.
    pub fn locate(&mut self, offset: usize) -> (usize, usize) {
        let offset = offset.min(self.input.len());
        if let Some(between) = self.input.get(offset..self.at) {
            let line_start = || {
                self.input[..offset]
                    .iter()
                    .rposition(|&byte| byte == b'\n')
                    .map_or(0, |end| end + 1)
            };
            let columns = || between.iter().filter(|&&byte| starts_symbol(byte)).count();
            (self.at, self.line, self.column) = match line_ends(between) {
                0 => (offset, self.line, self.column - columns()),
                ends => (line_start(), self.line - ends, 1),
            };
        }
        for &byte in &self.input[self.at..offset] {
            self.line += usize::from(byte == b'\n');
            self.column =
                if byte == b'\n' { 1 } else { self.column + usize::from(starts_symbol(byte)) };
        }
        self.at = offset;
        (self.line, self.column)
    }
}

pub fn line_ends(input: &[u8]) -> usize {
    input.iter().filter(|&&byte| byte == b'\n').count()
}
