//! The tokens of a `.y` or `.brg` file.

use support::code::{self, TokenKind};
use support::{Diagnostic, Diagnostics, Source, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    Number,
    /// `"text"`, or Bison's translatable `_("text")`.
    String,
    Character,
    /// `<Type>`
    Tag,
    /// `{ … }`
    Code,
    /// `%{ … %}`
    Prologue,
    /// `%token`
    Directive,
    /// The first `%%`.
    Sections,
    /// All that follows the second `%%`.
    Epilogue,
    Punctuation(char),
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

/// The tokens up to and with `End`, or `None` if something is never closed and the rest cannot be read.
pub fn tokenize(source: &Source, diagnostics: &mut Diagnostics) -> Option<Vec<Token>> {
    let text = source.text();
    let (mut tokens, mut at, mut in_rules) = (Vec::new(), 0, false);
    loop {
        let found =
            skip_trivia(text, at).and_then(|start| Ok((start, next(text, start, diagnostics)?)));
        let (start, (kind, end)) = found.map_err(|error| diagnostics.push(error)).ok()?;
        let span = Span::new(start, end);
        at = end;
        match kind {
            Kind::End => break,
            Kind::Sections if in_rules => {
                tokens.push(Token { kind: Kind::Epilogue, span: Span::new(end, text.len()) });
                break;
            }
            Kind::Sections => in_rules = true,
            Kind::Name | Kind::String | Kind::Character => {
                if let Some(guess) = source.guessed_in(span) {
                    let error = Diagnostic::error(
                        guess,
                        "this byte is not UTF-8, so the symbol's spelling is in doubt",
                    );
                    diagnostics.push(error.help("save the file as UTF-8"));
                }
            }
            _ => {}
        }
        tokens.push(Token { kind, span });
    }
    tokens.push(Token { kind: Kind::End, span: source.end() });
    Some(tokens)
}

fn skip_trivia(text: &str, mut at: usize) -> Result<usize, Diagnostic> {
    loop {
        let rest = text[at..].trim_ascii_start().trim_start();
        at = text.len() - rest.len();
        if rest.starts_with("//") || rest.starts_with("#line ") {
            at += rest.find('\n').unwrap_or(rest.len());
        } else if let Some(inside) = rest.strip_prefix("/*") {
            let unclosed =
                || Diagnostic::error(Span::new(at, at + 2), "this comment is never closed");
            at += inside.find("*/").ok_or_else(unclosed)? + 4;
        } else {
            return Ok(at);
        }
    }
}

/// The kind and the end of the token at `start`.
fn next(
    text: &str,
    start: usize,
    diagnostics: &mut Diagnostics,
) -> Result<(Kind, usize), Diagnostic> {
    let rest = &text[start..];
    let Some(first) = rest.chars().next() else { return Ok((Kind::End, start)) };
    let name_end = |from: usize| {
        let part = |c: char| c.is_alphanumeric() || matches!(c, '_' | '.' | '-');
        let ascii = text[from..].bytes().take_while(|&b| b.is_ascii_alphanumeric() || b == b'_');
        let from = from + ascii.count();
        text[from..].find(|c| !part(c)).map_or(text.len(), |length| from + length)
    };
    Ok(match first {
        '{' => (Kind::Code, code::block_end(text, start)?),
        '<' => (Kind::Tag, tag_end(text, start)?),
        '"' => (Kind::String, quoted_end(text, start, diagnostics)),
        '\'' => (Kind::Character, quoted_end(text, start, diagnostics)),
        '_' if rest.starts_with("_(\"") => {
            let end = quoted_end(text, start + 2, diagnostics);
            (Kind::String, end + usize::from(text[end..].starts_with(')')))
        }
        '%' => match rest[1..].chars().next() {
            Some('%') => (Kind::Sections, start + 2),
            Some('{') => (Kind::Prologue, prologue_end(text, start)?),
            // Bison's predicates, and the spellings of the first Yacc.
            Some('?' | '<' | '>' | '=') => (Kind::Directive, start + 2),
            Some(c) if c.is_alphanumeric() => (Kind::Directive, name_end(start + 1)),
            _ => (Kind::Punctuation('%'), start + 1),
        },
        '0'..='9' => {
            (Kind::Number, start + rest.bytes().take_while(u8::is_ascii_alphanumeric).count())
        }
        _ if first.is_alphabetic() || first == '_' || first == '.' => (Kind::Name, name_end(start)),
        _ => (Kind::Punctuation(first), start + first.len_utf8()),
    })
}

fn quoted_end(text: &str, start: usize, diagnostics: &mut Diagnostics) -> usize {
    let (bytes, mut at) = (text.as_bytes(), start + 1);
    loop {
        match bytes[at..] {
            [quote, ..] if quote == bytes[start] => return at + 1,
            [] | [b'\n', ..] => break,
            [b'\\', next, ..] if next != b'\n' => at += 2,
            _ => at += 1,
        }
    }
    diagnostics
        .push(Diagnostic::error(Span::new(start, at), "this quotation is not closed on its line"));
    at
}

fn tag_end(text: &str, start: usize) -> Result<usize, Diagnostic> {
    let (bytes, mut depth) = (text.as_bytes(), 0);
    for at in start..bytes.len() {
        match bytes[at] {
            b'<' => depth += 1,
            b'>' if bytes[at - 1] == b'-' => {}
            b'>' if depth == 1 => return Ok(at + 1),
            b'>' => depth -= 1,
            b'%' => break,
            _ => {}
        }
    }
    Err(Diagnostic::error(Span::new(start, start + 1), "this `<` is never closed")
        .label("a type stands between `<` and `>`"))
}

fn prologue_end(text: &str, start: usize) -> Result<usize, Diagnostic> {
    let mut signs =
        code::tokens(text, start + 2).filter(|token| token.kind == TokenKind::Punctuation('%'));
    let close = signs.find(|token| text[token.span.end as usize..].starts_with('}'));
    close.map(|token| token.span.end as usize + 1).ok_or_else(|| {
        Diagnostic::error(Span::new(start, start + 2), "this `%{` is never closed")
            .label("it needs a `%}`")
    })
}

/// The text of a string or a character literal, with the escapes of C and of Rust resolved.
pub fn unquote(literal: &str) -> Option<String> {
    let literal = literal
        .strip_prefix("_(")
        .map_or(literal, |inner| inner.strip_suffix(')').unwrap_or(inner));
    let (quote, inside) = literal.split_at_checked(1)?;
    let mut rest = inside.strip_suffix(quote).unwrap_or(inside);
    let mut text = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (c, length) = unescape(escape)?;
        text.push_str(plain);
        text.push(c);
        rest = &escape[length..];
    }
    Some(text + rest)
}

/// The character that follows a backslash, and the length of its spelling.
fn unescape(escape: &str) -> Option<(char, usize)> {
    let number = |from: usize, radix: u32, most: usize| {
        let digits = escape[from..].chars().take(most).take_while(|c| c.is_digit(radix)).count();
        let code = u32::from_str_radix(&escape[from..from + digits], radix).ok()?;
        Some((char::from_u32(code)?, from + digits))
    };
    match escape.chars().next()? {
        '0'..='7' => number(0, 8, 3),
        'u' if escape.starts_with("u{") => number(2, 16, 6)
            .filter(|&(_, end)| escape[end..].starts_with('}'))
            .map(|(c, end)| (c, end + 1)),
        'u' => number(1, 16, 4),
        'x' | 'U' => number(1, 16, 8),
        c => "abtnvfr\\'\"?".find(c).map(|at| (b"\x07\x08\t\n\x0b\x0c\r\\'\"?"[at] as char, 1)),
    }
}
