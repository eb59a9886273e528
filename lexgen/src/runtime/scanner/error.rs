use super::*;

/// Why there is no token from `start` to `end`. With `{:#}` it prints without its offset.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LexError<E = UserError> {
    /// The offset of the first byte.
    pub start: usize,
    /// The offset after the last byte.
    pub end: usize,
    /// What is wrong.
    pub kind: LexErrorKind<E>,
}

/// What a [`LexError`] is about.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LexErrorKind<E = UserError> {
    /// No rule matches the text, which starts with this.
    Unmatched(Symbol),
    /// An action failed.
    Action(E),
    //? if Stack
    /// `yy_pop_state` found the stack empty.
    EmptyStack,
    //? end
    //? if Unput
    /// `unput` was given what is not in the input, which this scanner cannot change.
    Unput(Symbol),
    //? end
    //? if Std
    /// Reading the input or `ECHO` failed.
    Io(self::std::io::ErrorKind),
    //? end
    //? if Stream
    /// The input is not UTF-8 from here on.
    InvalidUtf8,
    /// A match needs more than the stream's limit.
    TooLong,
    //? end
}

impl<E: core::fmt::Display> core::fmt::Display for LexErrorKind<E> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        match self {
            LexErrorKind::Unmatched(symbol) => {
                f.write_str("unexpected ").and_then(|()| show(*symbol, f))
            }
            LexErrorKind::Action(error) => error.fmt(f),
            //? if Stack
            LexErrorKind::EmptyStack => f.write_str("no start condition to go back to"),
            //? end
            //? if Unput
            LexErrorKind::Unput(symbol) => {
                f.write_str("cannot put back the ").and_then(|()| show(*symbol, f))
            }
            //? end
            //? if Std
            LexErrorKind::Io(kind) => kind.fmt(f),
            //? end
            //? if Stream
            LexErrorKind::InvalidUtf8 => f.write_str("invalid UTF-8"),
            LexErrorKind::TooLong => f.write_str("too long a token"),
            //? end
        }
    }
}

impl<E: core::fmt::Display> core::fmt::Display for LexError<E> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        if f.alternate() {
            return core::fmt::Display::fmt(&self.kind, f);
        }
        write!(f, "{} at offset {}", self.kind, self.start)
    }
}

impl<E: core::fmt::Debug + core::fmt::Display> core::error::Error for LexError<E> {}
