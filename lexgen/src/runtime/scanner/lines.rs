use super::*;

/// Converts offsets to lines and columns. Each call costs the distance from the one before.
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
        if offset < self.at {
            self.line -= line_ends(&self.input[offset..self.at]);
            self.at = self.input[..offset]
                .iter()
                .rposition(|&byte| byte == b'\n')
                .map_or(0, |end| end + 1);
            self.column = 1;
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
