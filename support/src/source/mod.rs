//! A user's file as text, and places in it.

mod decode;

use std::io::{self, Read};
use std::ops::{Index, Range};
use std::path::Path;

/// The largest file that is read. It keeps every offset within a `u32`, even after decoding.
pub const MAX_BYTES: u64 = 256 << 20;

/// A range of bytes in a [`Source`]; the end is exclusive.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    #[inline]
    pub fn new(start: usize, end: usize) -> Span {
        Span { start: start as u32, end: end as u32 }
    }

    /// The smallest span that holds both.
    pub fn to(self, other: Span) -> Span {
        Span { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Span {
        Span::new(range.start, range.end)
    }
}

/// Decoded text, and the name that messages give it.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    line_starts: Vec<u32>,
    guessed: Vec<Span>,
}

impl Source {
    /// A source whose line ends all become `\n`.
    pub fn new(name: impl Into<String>, text: &str) -> Source {
        Source::decode(name, text.as_bytes())
    }

    /// Text kept byte for byte: the input of a scanner, whose offsets must not move.
    pub fn verbatim(name: impl Into<String>, text: String) -> Source {
        let line_starts = line_starts(text.as_bytes());
        Source { name: name.into(), text, line_starts, guessed: Vec::new() }
    }

    /// Reads bytes as people save them: UTF-8 or UTF-16, with or without a mark, with any line ends.
    /// A byte that is not UTF-8 is taken as Windows-1252, and remembered by [`Source::guessed_in`].
    pub fn decode(name: impl Into<String>, bytes: &[u8]) -> Source {
        let (text, guessed) = decode::decode(bytes);
        Source { guessed, ..Source::verbatim(name, text) }
    }

    /// [`Source::decode`], without a copy where the bytes are already as they should be.
    pub fn from_bytes(name: impl Into<String>, bytes: Vec<u8>) -> Source {
        match String::from_utf8(bytes) {
            Ok(text) if decode::is_plain(&text) => Source::verbatim(name, text),
            Ok(text) => Source::decode(name, text.as_bytes()),
            Err(error) => Source::decode(name, error.as_bytes()),
        }
    }

    pub fn read(path: &Path) -> io::Result<Source> {
        Ok(Source::from_bytes(path.to_string_lossy(), read_file(path)?))
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// The name without its folders and on one line, as generated code cites it.
    pub fn short_name(&self) -> String {
        let name = Path::new(&self.name).file_name().unwrap_or_default();
        crate::escape::one_line(&name.to_string_lossy())
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The first character in `span` whose encoding was a guess.
    pub fn guessed_in(&self, span: Span) -> Option<Span> {
        let first = self.guessed.partition_point(|guess| guess.start < span.start);
        self.guessed.get(first).copied().filter(|guess| guess.start < span.end)
    }

    /// The line of an offset, from 1.
    pub fn line(&self, offset: u32) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    /// The column of an offset, from 1, in characters.
    pub fn column(&self, offset: u32) -> usize {
        let start = self.line_starts[self.line(offset) - 1] as usize;
        self.text[start..self.text.floor_char_boundary(offset as usize)].chars().count() + 1
    }

    /// The line that holds an offset, without its line end.
    pub fn line_span(&self, offset: u32) -> Span {
        let line = self.line(offset);
        let end = self.line_starts.get(line).map_or(self.text.len() as u32, |next| next - 1);
        Span { start: self.line_starts[line - 1], end }
    }

    /// The empty span after the last visible character, where something missing is reported.
    pub fn end(&self) -> Span {
        let end = self.text.trim_end().len();
        Span::new(end, end)
    }
}

impl Index<Span> for Source {
    type Output = str;
    #[inline]
    fn index(&self, span: Span) -> &str {
        &self.text[span.range()]
    }
}

/// Eight bytes at a time, since most lines are too short to repay a call of `memchr`.
fn line_starts(bytes: &[u8]) -> Vec<u32> {
    const LOW_BITS: u64 = u64::from_le_bytes([0x7f; 8]);
    let (words, rest) = bytes.as_chunks::<8>();
    let mut last = [0; 8];
    last[..rest.len()].copy_from_slice(rest);
    let mut starts = vec![0];
    for index in 0..words.len() + 1 {
        let word = u64::from_le_bytes(*words.get(index).unwrap_or(&last));
        let others = word ^ u64::from_le_bytes([b'\n'; 8]);
        // The top bit of each byte that is zero in `others`.
        let mut feeds = !(((others & LOW_BITS) + LOW_BITS) | others | LOW_BITS);
        while feeds != 0 {
            starts.push(index as u32 * 8 + feeds.trailing_zeros() / 8 + 1);
            feeds &= feeds - 1;
        }
    }
    starts
}

pub fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let file = std::fs::File::open(path)?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    read_limited(file, size)
}

/// Reads to the end, but no more than [`MAX_BYTES`].
pub fn read_limited(reader: impl Read, likely_size: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(likely_size.min(MAX_BYTES + 1) as usize);
    reader.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_BYTES {
        return Err(io::Error::other(format!(
            "it is larger than the limit of {} MiB",
            MAX_BYTES >> 20
        )));
    }
    Ok(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_common_encoding_gives_the_same_text() {
        let clean = "é a\n\tb€\n";
        let dos = clean.replace('\n', "\r\n");
        let little: Vec<u8> = dos.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = dos.encode_utf16().flat_map(u16::to_be_bytes).collect();
        let forms = [
            dos.clone().into_bytes(),
            clean.replace('\n', "\r").into_bytes(),
            format!("\u{feff}{dos}\x1a").into_bytes(),
            [&[0xff, 0xfe], &little[..]].concat(),
            [&[0xfe, 0xff], &big[..]].concat(),
            format!("\u{feff}{clean}").into_bytes(),
            format!("{clean}\x1a").into_bytes(),
            little,
            big,
            b"\xe9 a\r\n\tb\x80\r\n".to_vec(),
        ];
        for form in forms {
            assert_eq!(Source::from_bytes("f", form.clone()).text(), clean, "{form:?}");
        }
    }

    #[test]
    fn lines_start_after_each_line_feed_and_no_other_byte() {
        let bytes: Vec<u8> = (0..=255).flat_map(|byte| [byte, b'\n', byte]).collect();
        for end in 0..bytes.len() {
            let naive = (0..=end).filter(|&at| at == 0 || bytes[at - 1] == b'\n');
            assert!(line_starts(&bytes[..end]).into_iter().eq(naive.map(|at| at as u32)));
        }
    }

    #[test]
    fn a_guessed_character_keeps_its_place() {
        let source = Source::decode("f", b"a\r\nb\xe9c");
        let guess = source.guessed_in(Span::new(0, 6)).unwrap();
        assert_eq!((&source[guess], source.line(guess.end), source.column(guess.end)), ("é", 2, 3));
        assert_eq!(source.guessed_in(Span::new(0, 3)), None);
    }
}
