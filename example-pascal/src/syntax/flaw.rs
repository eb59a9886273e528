//! Text that is no token: what to say of it, and what the parser should take it for.

use super::grammar::Token;
use support::{Diagnostic, Source, Span};

#[derive(Clone, Copy, PartialEq)]
pub enum Flaw {
    OpenComment,
    OpenString,
    Underscore,
    /// A number with a letter straight after it.
    Joined,
    LineComment,
    DoubleQuotes,
    Hexadecimal,
    CharacterCode,
    CompoundAssignment,
    Stray,
}

impl Flaw {
    pub fn stand_in(self) -> Option<Token> {
        match self {
            Flaw::Underscore => Some(Token::Name),
            Flaw::Joined | Flaw::Hexadecimal => Some(Token::Integer),
            Flaw::OpenString | Flaw::DoubleQuotes | Flaw::CharacterCode => Some(Token::String),
            Flaw::CompoundAssignment => Some(Token::Becomes),
            Flaw::OpenComment | Flaw::LineComment | Flaw::Stray => None,
        }
    }

    /// Whether the program's meaning is still plain, so that it is worth checking.
    pub fn is_harmless(self) -> bool {
        matches!(self, Flaw::Underscore | Flaw::LineComment | Flaw::CompoundAssignment)
    }

    /// Whether it may have swallowed or spoilt tokens, so that a syntax error just after it is an echo.
    pub fn upsets_syntax(self) -> bool {
        matches!(self, Flaw::OpenComment | Flaw::OpenString | Flaw::Joined | Flaw::Stray)
    }

    pub fn diagnostic(self, source: &Source, span: Span) -> Diagnostic {
        let extension = |what, instead: &str| {
            Diagnostic::error(span, format!("{what} is an extension, not part of ISO 7185"))
                .help(instead)
        };
        match self {
            Flaw::OpenComment => Diagnostic::error(span, "this comment is never closed"),
            Flaw::OpenString => Diagnostic::error(span, "this string is not closed on its line"),
            Flaw::Joined => Diagnostic::error(span, "a number needs a space between it and a word"),
            Flaw::Underscore => extension("`_` in an identifier", "use only letters and digits"),
            Flaw::LineComment => extension("a `//` comment", "write `{ ... }` or `(* ... *)`"),
            Flaw::DoubleQuotes => {
                extension("a string in double quotes", "write it between apostrophes")
            }
            Flaw::Hexadecimal => extension("a hexadecimal number", "write it in decimal"),
            Flaw::CharacterCode => extension("a `#` character code", "use `chr`"),
            Flaw::CompoundAssignment => {
                extension("an operator joined to `=`", "write `x := x + y`")
            }
            Flaw::Stray => {
                let character = source[span].chars().next().unwrap_or_default();
                let error = Diagnostic::error(
                    span,
                    format!("unexpected character `{}`", character.escape_debug()),
                );
                match source.guessed_in(span) {
                    Some(_) => {
                        error.note("the file is not UTF-8, so this byte was read as Windows-1252")
                    }
                    None => error,
                }
            }
        }
    }
}
