//! `$1`, `$$`, `$name` and `@1` in an action. Inside strings and comments they are text.

use support::code::{self, TokenKind};
use support::{Source, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sigil {
    /// `$`
    Value,
    /// `@`
    Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target<'a> {
    /// `$$` or `@$`
    Result,
    /// From 1. Bison also has 0 and less, for what lies below the rule on the stack.
    Number(i64),
    /// `$name` or `$[name]`
    Name(&'a str),
}

#[derive(Clone, Copy, Debug)]
pub struct Reference<'a> {
    pub sigil: Sigil,
    pub target: Target<'a>,
    /// The `T` of `$<T>1`.
    pub tag: Option<Span>,
    pub span: Span,
}

/// The references in the code at `span`. Rust's own `@`, in a pattern, has a name before it and a
/// space after it, or else touches that name.
pub fn find(source: &Source, span: Span) -> impl Iterator<Item = Reference<'_>> {
    let text = &source.text()[..span.end as usize];
    let (mut done, mut after_word) = (0, false);
    code::tokens(text, span.start as usize).filter_map(move |token| {
        let in_pattern = std::mem::replace(&mut after_word, token.kind == TokenKind::Word);
        let sigil = match token.kind {
            _ if token.span.start < done => return None,
            TokenKind::Punctuation('$') => Sigil::Value,
            TokenKind::Punctuation('@') if !in_pattern => Sigil::Place,
            _ => return None,
        };
        let mut at = token.span.end as usize;
        let tag = tag(text, at).inspect(|tag| at = tag.end as usize + 1);
        let (target, length) = target(&text[at..])?;
        done = (at + length) as u32;
        Some(Reference { sigil, target, tag, span: Span { start: token.span.start, end: done } })
    })
}

fn tag(text: &str, open: usize) -> Option<Span> {
    let mut depth = 1;
    let closes = |byte: u8| {
        depth += i32::from(byte == b'<') - i32::from(byte == b'>');
        depth == 0
    };
    let length = text[open..].strip_prefix('<')?.bytes().take(200).position(closes)?;
    Some(Span::new(open + 1, open + 1 + length))
}

fn target(rest: &str) -> Option<(Target<'_>, usize)> {
    let length = |from: usize, part: fn(char) -> bool| {
        from + rest[from..].find(|c| !part(c)).unwrap_or(rest.len() - from)
    };
    match rest.chars().next()? {
        '$' => Some((Target::Result, 1)),
        '[' => {
            let end = length(1, |c| c.is_alphanumeric() || matches!(c, '_' | '.' | '-'));
            rest[end..].starts_with(']').then(|| (Target::Name(&rest[1..end]), end + 1))
        }
        '-' | '0'..='9' => {
            let end = length(1, |c| c.is_ascii_digit());
            (&rest[..end] != "-")
                .then(|| (Target::Number(rest[..end].parse().unwrap_or(i64::MAX)), end))
        }
        _ => {
            let end = length(0, |c| c.is_alphanumeric() || c == '_');
            (end > 0).then(|| (Target::Name(&rest[..end]), end))
        }
    }
}

/// The code at `span` with parts of it replaced. The parts are in order, and none overlap.
pub fn replace(
    source: &Source,
    span: Span,
    parts: impl IntoIterator<Item = (Span, String)>,
) -> String {
    let (mut code, mut at) = (String::new(), span.start);
    for (part, replacement) in parts {
        code += &source[Span { start: at, end: part.start }];
        code += &replacement;
        at = part.end;
    }
    code + &source[Span { start: at, end: span.end }]
}

/// Checks that an action is Rust, with a name of the same length in the place of each reference.
#[cfg(feature = "cli")]
pub fn check_syntax(source: &Source, span: Span) -> Result<(), support::Diagnostic> {
    let names = find(source, span)
        .map(|reference| (reference.span, "y".repeat(reference.span.range().len())));
    code::syntax::check_statements(&replace(source, span, names), source, span)
}
