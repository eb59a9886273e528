//! What a parser tells its caller.

pub use std::convert::Infallible;
pub use std::iter::{IntoIterator, Iterator};
pub use std::option::Option;
pub use std::result::Result;
pub use std::vec::Vec;

/// What the generated file exports.
pub mod public {
    pub use super::{NestingLimit, ParseError, Parsed, SyntaxError};
}

/// A range of the offsets that the lexer gave.
pub type Span = ::std::ops::Range<usize>;

/// A token, or the end of the input, where the grammar does not allow it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SyntaxError {
    /// Where the token stands. At the end of the input, the empty range after the last token.
    pub span: Span,
    /// The token's alias or name, or `None` at the end of the input.
    pub found: Option<String>,
    /// Exactly the tokens that could have come, by alias or name, and `"end of input"` if that could.
    pub expected: Vec<&'static str>,
}

/// Why a parse failed. `E` is the lexer's error, and `U` that of the actions.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParseError<E, U = Infallible> {
    /// The tokens do not fit the grammar.
    Syntax(SyntaxError),
    /// The lexer gave an error.
    Lexer(E),
    /// An action failed.
    Action(U),
    /// An action said `YYERROR` or `YYABORT` when the parser had come this far.
    Rejected(Span),
    /// The input nests beyond a limit here.
    TooDeep(Span, NestingLimit),
}

/// A limit on nesting, and its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NestingLimit {
    /// `parse.depth-limit`, in levels.
    Depth(usize),
    /// `parse.stack-limit`, in bytes.
    Stack(usize),
}

/// The outcome of a parse that went on after errors.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parsed<T, E, U = Infallible> {
    /// The start symbol's value, if there was no error or `error` rules took them all.
    pub value: Option<T>,
    /// In the order in which they were found. Never empty if there is no value.
    pub errors: Vec<ParseError<E, U>>,
}

impl<T, E, U> Parsed<T, E, U> {
    /// The first error, or else the value.
    #[inline]
    pub fn into_result(mut self) -> Result<T, ParseError<E, U>> {
        match self.value {
            Some(value) if self.errors.is_empty() => Ok(value),
            _ => Err(self.errors.swap_remove(0)),
        }
    }
}

impl<E, U> ParseError<E, U> {
    /// Where the error is. Those of the lexer and of actions carry their own places.
    pub fn span(&self) -> Option<Span> {
        match self {
            ParseError::Syntax(SyntaxError { span, .. })
            | ParseError::Rejected(span)
            | ParseError::TooDeep(span, _) => Some(span.clone()),
            ParseError::Lexer(_) | ParseError::Action(_) => None,
        }
    }

    /// The tokens that could have come, if this is a syntax error.
    pub fn expected(&self) -> &[&'static str] {
        match self {
            ParseError::Syntax(error) => &error.expected,
            _ => &[],
        }
    }

    /// Whether the input merely ended early, so that more of it could mend the error.
    pub fn is_incomplete(&self) -> bool {
        matches!(self, ParseError::Syntax(SyntaxError { found: None, .. }))
    }
}

/// What `expected` calls the end of the input.
pub const END_OF_INPUT: &str = "end of input";

/// `{}` tells the offsets, and `{:#}` leaves the place to the caller.
impl ::std::fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
        let show = |name: &str| match name {
            END_OF_INPUT => name.to_owned(),
            _ if name.contains(char::is_control) => format!("`{}`", name.escape_debug()),
            _ => format!("`{name}`"),
        };
        write!(f, "unexpected {}", show(self.found.as_deref().unwrap_or(END_OF_INPUT)))?;
        write_place(f, &self.span)?;
        for (at, name) in self.expected.iter().enumerate() {
            let last = at + 1 == self.expected.len();
            write!(
                f,
                "{}{}",
                if at == 0 {
                    "; expected "
                } else if last {
                    " or "
                } else {
                    ", "
                },
                show(name)
            )?;
        }
        Ok(())
    }
}

/// `{}` tells the offsets, and `{:#}` leaves the place to the caller.
impl<E: ::std::fmt::Display, U: ::std::fmt::Display> ::std::fmt::Display for ParseError<E, U> {
    fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
        match self {
            ParseError::Syntax(error) => return error.fmt(f),
            ParseError::Lexer(error) => return error.fmt(f),
            ParseError::Action(error) => return error.fmt(f),
            ParseError::Rejected(_) => f.write_str("the input was rejected")?,
            ParseError::TooDeep(_, NestingLimit::Depth(limit)) => {
                write!(f, "nesting exceeds the limit of {limit} levels")?
            }
            ParseError::TooDeep(_, NestingLimit::Stack(limit)) => {
                write!(f, "nesting exceeds the limit of {limit} bytes of stack")?
            }
        }
        self.span().map_or(Ok(()), |span| write_place(f, &span))
    }
}

fn write_place(f: &mut ::std::fmt::Formatter<'_>, span: &Span) -> ::std::fmt::Result {
    if f.alternate() { Ok(()) } else { write!(f, " at offset {}", span.start) }
}

impl ::std::error::Error for SyntaxError {}

impl<E, U> ::std::error::Error for ParseError<E, U>
where
    E: ::std::fmt::Debug + ::std::fmt::Display,
    U: ::std::fmt::Debug + ::std::fmt::Display,
{
}
