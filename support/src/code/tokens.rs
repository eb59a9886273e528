//! One tokeniser for Rust, C and C++: just enough to tell code from literals and comments.

use crate::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// Blanks and tabs.
    Space,
    Newline,
    Comment,
    /// A name or a keyword.
    Word,
    /// Digits and letters, without any `.`: `$1.0` has two numbers.
    Number,
    /// `'a`, as a lifetime or a label.
    Lifetime,
    Character,
    String,
    Punctuation(char),
    /// A string or a comment that runs to the end of the text.
    Unclosed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

impl Token {
    pub fn is_trivia(&self) -> bool {
        matches!(self.kind, TokenKind::Space | TokenKind::Newline | TokenKind::Comment)
    }
}

/// The tokens of `text` from offset `from` on. Together they cover every byte.
pub fn tokens(text: &str, from: usize) -> impl Iterator<Item = Token> + Clone {
    let mut at = from;
    std::iter::from_fn(move || {
        let rest = &text[at..];
        let (kind, length) =
            first_token(rest, rest.chars().next()?).unwrap_or((TokenKind::Unclosed, rest.len()));
        at += length;
        Some(Token { kind, span: Span::new(at - length, at) })
    })
}

#[inline]
fn first_token(rest: &str, first: char) -> Option<(TokenKind, usize)> {
    Some(match first {
        '\n' => (TokenKind::Newline, 1),
        ' ' | '\t' | '\r' => (
            TokenKind::Space,
            rest.bytes().take_while(|b| matches!(b, b' ' | b'\t' | b'\r')).count(),
        ),
        '/' if rest.starts_with("//") => {
            (TokenKind::Comment, rest.find('\n').unwrap_or(rest.len()))
        }
        '/' if rest.starts_with("/*") => (TokenKind::Comment, block_comment(rest)?),
        '"' => (TokenKind::String, string(rest)?),
        '\'' => match character(rest) {
            Some(length) => (TokenKind::Character, length),
            None if word(&rest[1..]) > 0 => (TokenKind::Lifetime, 1 + word(&rest[1..])),
            None => (TokenKind::Punctuation('\''), 1),
        },
        '0'..='9' => (TokenKind::Number, word(rest)),
        _ if first == '_' || first.is_alphabetic() => {
            let (name, after) = rest.split_at(word(rest));
            match raw_string_closer(name, after) {
                Some((opener, closer)) => (
                    TokenKind::String,
                    name.len() + opener + after[opener..].find(&closer)? + closer.len(),
                ),
                None => (TokenKind::Word, name.len()),
            }
        }
        _ => (TokenKind::Punctuation(first), first.len_utf8()),
    })
}

pub(super) fn is_in_word(c: char) -> bool {
    c == '_' || c.is_alphanumeric()
}

#[inline]
fn word(text: &str) -> usize {
    let ascii = text.bytes().take_while(|&b| b == b'_' || b.is_ascii_alphanumeric()).count();
    match text.as_bytes().get(ascii) {
        Some(0x80..) => text.find(|c| !is_in_word(c)).unwrap_or(text.len()),
        _ => ascii,
    }
}

fn string(text: &str) -> Option<usize> {
    let mut at = 1;
    loop {
        match text.as_bytes().get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

fn character(text: &str) -> Option<usize> {
    let mut chars = text.char_indices().skip(1);
    let most = match chars.next()?.1 {
        '\\' => chars.next().map(|_| "{10ffff}'".len())?,
        '\n' => return None,
        _ => 1,
    };
    chars.take(most).take_while(|&(_, c)| c != '\n').find(|&(_, c)| c == '\'').map(|(at, _)| at + 1)
}

/// If a raw string starts with `prefix`, the length of the rest of its opener, and what closes it.
#[inline]
fn raw_string_closer(prefix: &str, after: &str) -> Option<(usize, String)> {
    if !after.starts_with(['"', '#']) {
        return None;
    }
    match prefix {
        "r" | "br" | "cr" => {
            let hashes = after.bytes().take_while(|&b| b == b'#').count();
            after[hashes..]
                .starts_with('"')
                .then(|| (hashes + 1, format!("\"{}", &after[..hashes])))
        }
        "R" | "LR" | "uR" | "UR" | "u8R" => {
            let inside = after.strip_prefix('"')?;
            let length = inside.bytes().take(17).position(|b| b"( \"\\\n".contains(&b))?;
            inside[length..]
                .starts_with('(')
                .then(|| (length + 2, format!("){}\"", &inside[..length])))
        }
        _ => None,
    }
}

/// Comments nest in Rust but not in C. One is taken to nest if, read so, it closes in a likely place.
fn block_comment(text: &str) -> Option<usize> {
    // Besides being unlikely, deeper nesting would make a file of C comments take quadratic time.
    const DEEPEST: usize = 32;
    let flat = text[2..].find("*/")? + 4;
    if !text[2..flat - 2].contains("/*") {
        return Some(flat);
    }
    let (bytes, mut at, mut depth) = (text.as_bytes(), 2, 1);
    while depth <= DEEPEST {
        match bytes[at..] {
            [b'/', b'*', ..] => (at, depth) = (at + 2, depth + 1),
            [b'*', b'/', ..] if depth > 1 => (at, depth) = (at + 2, depth - 1),
            [b'*', b'/', b'"', ..] | [b'\n', b'%', b'%', ..] | [] => break,
            [b'*', b'/', ..] => return Some(at + 2),
            _ => at += 1,
        }
    }
    Some(flat)
}
