//! Where a pattern and an action end, which takes no understanding of either.

use support::code::{TokenKind, tokens};
use support::{Diagnostic, Source, Span};

use crate::pattern::{numeric_escape, posix_class_length};

/// The length of the pattern that `text` starts with: up to a blank outside quotes, classes and
/// `(?x:...)`. If one of those is left open, the error is where it starts.
pub(super) fn pattern_length(text: &str) -> Result<usize, usize> {
    let bytes = text.as_bytes();
    // Where each open group starts, and whether it ignores white space.
    let mut groups: Vec<(usize, bool)> = Vec::new();
    let mut at = 0;
    loop {
        let (group, spaced) = groups.last().copied().unwrap_or_default();
        at += match &bytes[at..] {
            [] | [b'\n', b'%', b'%', ..] if spaced => return Err(group),
            [] => return Ok(at),
            [b' ' | b'\t' | b'\n', ..] if !spaced => return Ok(at),
            [b'\\', next, ..] if *next != b'\n' => 2,
            [b'"', rest @ ..] => 1 + delimited(rest, b'"').ok_or(at)?,
            [b'[', b'^', b']', rest @ ..] => 3 + delimited(rest, b']').ok_or(at)?,
            [b'[', b']', rest @ ..] => 2 + delimited(rest, b']').ok_or(at)?,
            [b'[', rest @ ..] => 1 + delimited(rest, b']').ok_or(at)?,
            [b'/', b'*', ..] if spaced => 4 + text[at + 2..].find("*/").ok_or(at)?,
            [b'(', b'?', b'#', ..] => 1 + text[at..].find(')').ok_or(at)?,
            [b'(', rest @ ..] => {
                let flags = rest.strip_prefix(b"?").unwrap_or_default().iter();
                let (mut on, mut inner) = (true, spaced);
                for &flag in flags.take_while(|flag| b"isx-".contains(flag)) {
                    on &= flag != b'-';
                    inner = if flag == b'x' { on } else { inner };
                }
                groups.push((if spaced { group } else { at }, inner));
                1
            }
            [b')', ..] => {
                groups.pop();
                1
            }
            _ => 1,
        };
    }
}

/// The length up to and with the `close` of a string or a class.
fn delimited(bytes: &[u8], close: u8) -> Option<usize> {
    let mut at = 0;
    loop {
        at += match &bytes[at..] {
            [] | [b'\n', ..] => return None,
            [b'\\', next, ..] if *next != b'\n' => 2,
            [byte, ..] if *byte == close => return Some(at + 1),
            rest if close == b']' => posix_class_length(rest).unwrap_or(1),
            _ => 1,
        };
    }
}

/// The end of the action at `start`: the first line end outside its brackets, strings and comments.
pub(super) fn action_end(text: &str, start: usize) -> Result<usize, Diagnostic> {
    let (mut braces, mut brackets, mut open) = (0usize, 0usize, Span::default());
    for token in tokens(text, start) {
        let outermost = braces + brackets == 0;
        if outermost {
            open = token.span;
        }
        match token.kind {
            TokenKind::Newline if outermost => return Ok(token.span.start as usize),
            TokenKind::Newline if text[token.span.end as usize..].starts_with("%%") => break,
            TokenKind::Punctuation('{') => braces += 1,
            TokenKind::Punctuation('}') => braces = braces.saturating_sub(1),
            TokenKind::Punctuation('(' | '[') if braces == 0 => brackets += 1,
            TokenKind::Punctuation(')' | ']') if braces == 0 => {
                brackets = brackets.saturating_sub(1)
            }
            TokenKind::Unclosed => {
                return Err(Diagnostic::error(
                    token.span,
                    "this string or comment is never closed",
                ));
            }
            _ => {}
        }
    }
    if braces + brackets == 0 {
        return Ok(text.len());
    }
    Err(Diagnostic::error(open, format!("this `{}` is never closed", &text[open.range()]))
        .label("the action that starts here does not end"))
}

/// The first escape from `\x80` to `\xff` in a pattern.
pub(super) fn high_escape(source: &Source, pattern: Span) -> Option<Span> {
    let (text, mut at) = (source[pattern].as_bytes(), 0);
    while at + 1 < text.len() {
        if text[at] == b'\\' {
            if let Some((0x80..=0xff, length)) = numeric_escape(&text[at + 1..]) {
                let start = pattern.start as usize + at;
                return Some(Span::new(start, start + 1 + length));
            }
            at += 1;
        }
        at += 1;
    }
    None
}
