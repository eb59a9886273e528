//! A place in a file's tokens, with the steps that the readers of `.y` and `.brg` files share.

use support::{Diagnostic, Diagnostics, Source, Span};

use super::tokens::{Kind, Token, tokenize};

/// A fault that has been reported. The reader skips to a safe place and goes on.
#[derive(Clone, Copy, Debug)]
pub struct Reported;

pub struct Cursor<'a> {
    pub source: &'a Source,
    pub diagnostics: &'a mut Diagnostics,
    tokens: Vec<Token>,
    at: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(source: &'a Source, diagnostics: &'a mut Diagnostics) -> Option<Cursor<'a>> {
        Some(Cursor { tokens: tokenize(source, diagnostics)?, source, diagnostics, at: 0 })
    }

    pub fn peek(&self) -> Token {
        self.ahead(0)
    }

    pub fn ahead(&self, distance: usize) -> Token {
        self.tokens[(self.at + distance).min(self.tokens.len() - 1)]
    }

    pub fn previous(&self) -> Token {
        self.tokens[self.at.saturating_sub(1)]
    }

    pub fn at(&self, kind: Kind) -> bool {
        self.peek().kind == kind
    }

    /// Whether this punctuation comes next, with no space before it.
    pub fn touches(&self, punctuation: char) -> bool {
        self.at(Kind::Punctuation(punctuation))
            && self.previous().span.end == self.peek().span.start
    }

    pub fn bump(&mut self) -> Token {
        let token = self.peek();
        self.at = (self.at + 1).min(self.tokens.len() - 1);
        token
    }

    pub fn eat(&mut self, kind: Kind) -> Option<Span> {
        self.at(kind).then(|| self.bump().span)
    }

    pub fn eat_punctuation(&mut self, punctuation: char) -> bool {
        self.eat(Kind::Punctuation(punctuation)).is_some()
    }

    pub fn expect(&mut self, kind: Kind, wanted: &str) -> Result<Span, Reported> {
        self.eat(kind).ok_or_else(|| self.unexpected(wanted))
    }

    pub fn number(&mut self) -> Result<u32, Reported> {
        let span = self.expect(Kind::Number, "a number")?;
        let text = &self.source[span];
        let hexadecimal = text.strip_prefix("0x").or(text.strip_prefix("0X"));
        let value =
            hexadecimal.map_or_else(|| text.parse(), |digits| u32::from_str_radix(digits, 16));
        value.map_err(|_| {
            self.error(Diagnostic::error(
                span,
                format!("this is not a number from 0 to {}", u32::MAX),
            ))
        })
    }

    /// What stands inside a tag, a block of code or a prologue.
    pub fn inside(&self, token: Token) -> Span {
        let width = if token.kind == Kind::Prologue { 2 } else { 1 };
        Span { start: token.span.start + width, end: token.span.end - width }
    }

    pub fn unexpected(&mut self, wanted: &str) -> Reported {
        let token = self.peek();
        let found = match token.kind {
            Kind::End => "the end of the file".into(),
            Kind::Epilogue => "`%%`".into(),
            Kind::Code | Kind::Prologue => "a block of code".into(),
            _ => format!("`{}`", &self.source[token.span]),
        };
        self.error(Diagnostic::error(token.span, format!("expected {wanted}, found {found}")))
    }

    pub fn error(&mut self, error: Diagnostic) -> Reported {
        self.diagnostics.push(error);
        Reported
    }

    /// Skips to the first token at which `safe` holds, or to the end of the section.
    pub fn skip_until(&mut self, safe: impl Fn(&Cursor) -> bool) {
        while !safe(self)
            && !matches!(self.peek().kind, Kind::Sections | Kind::Epilogue | Kind::End)
        {
            self.bump();
        }
    }
}
