//! The tokens as a parser sees them, and the errors that it has met.

use super::*;

/// The kinds of token that every grammar has.
pub const END: u16 = 0;
pub const ERROR: u16 = 1;
pub const INVALID: u16 = 2;

pub trait Lexeme {
    fn kind(&self) -> u16;

    /// What to call a token of kind `INVALID`.
    fn describe(&self) -> Option<String> {
        None
    }
}

/// Why a parser leaves its normal course. Any error has been logged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
// As wide as a word, so that a `Step` of a word is returned in registers.
#[repr(usize)]
pub enum Stop {
    /// Recovery may follow.
    Error,
    Fatal,
    /// `YYACCEPT`
    Accept,
}

pub type Step<T> = Result<T, Stop>;

/// What comes of an action that can fail or steer the parser.
pub type Outcome<T, U> = Result<Step<T>, U>;

/// What a parser does about an error that no `error` rule takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unhandled {
    Stop,
    FindMore,
}

/// What an action can ask of the parser. `S` is the start symbol's type.
pub struct Control<S> {
    pub errok: bool,
    pub clearin: bool,
    pub recovering: bool,
    pub accepted: Option<S>,
}

impl<S> Control<S> {
    pub fn errok(&mut self) {
        self.errok = true;
    }

    pub fn clearin(&mut self) {
        self.clearin = true;
    }

    pub fn accept<T, U>(&mut self, value: S) -> Outcome<T, U> {
        self.accepted = Some(value);
        Ok(Err(Stop::Accept))
    }
}

/// The errors so far.
pub struct Log<E, U> {
    /// What each kind of token is called.
    pub names: &'static [&'static str],
    pub errors: Vec<ParseError<E, U>>,
    pub limit: usize,
    pub unhandled: Unhandled,
}

impl<E, U> Log<E, U> {
    pub fn new(names: &'static [&'static str], limit: usize, unhandled: Unhandled) -> Self {
        Log { names, errors: Vec::new(), limit, unhandled }
    }

    /// Logs an error, and says whether the parser may go on.
    #[cold]
    pub fn push(&mut self, error: ParseError<E, U>) -> Stop {
        if !self.is_full() {
            self.errors.push(error);
        }
        if self.is_full() { Stop::Fatal } else { Stop::Error }
    }

    pub fn is_full(&self) -> bool {
        self.errors.len() >= self.limit
    }

    /// Logs a syntax error at a token, or for `None` at the end of the input.
    #[cold]
    pub fn syntax<T: Lexeme>(&mut self, span: Span, found: Option<&T>, expected: &[u16]) -> Stop {
        let name = |kind: u16| self.names[usize::from(kind)];
        let found = found.map(|token| (token.kind(), token)).filter(|&(kind, _)| kind != END);
        let found = found.map(|(kind, token)| {
            token.describe().filter(|_| kind == INVALID).unwrap_or_else(|| name(kind).into())
        });
        let expected = expected.iter().map(|&kind| name(kind)).collect();
        self.push(ParseError::Syntax(SyntaxError { span, found, expected }))
    }
}

/// One token of lookahead. A parser alternates `advance` and `shift`.
pub struct Input<I, T, E, U, S> {
    pub tokens: I,
    /// `None` once shifted, at the end of the input, and in the place of a lexical error.
    pub token: Option<T>,
    pub kind: u16,
    pub start: usize,
    pub end: usize,
    /// The end of the last token shifted.
    pub last_end: usize,
    /// How many tokens have been shifted, if the grammar has `error` rules.
    shifted: usize,
    /// Yacc reports nothing until three tokens have followed an `error`.
    quiet_until: usize,
    /// The value of `shifted` at the last recovery.
    recovered_at: Option<usize>,
    pub control: Control<S>,
    pub log: Log<E, U>,
}

impl<I, T, E, U, S> Input<I, T, E, U, S>
where
    I: Iterator<Item = Result<(usize, T, usize), E>>,
    T: Lexeme,
{
    #[inline]
    pub fn new(tokens: I, log: Log<E, U>) -> Self {
        let control = Control { errok: false, clearin: false, recovering: false, accepted: None };
        let (start, end, last_end, shifted, quiet_until) = (0, 0, 0, 0, 0);
        Input {
            tokens,
            token: None,
            kind: END,
            start,
            end,
            last_end,
            shifted,
            quiet_until,
            recovered_at: None,
            control,
            log,
        }
    }

    #[inline]
    pub fn advance(&mut self) {
        match self.tokens.next() {
            Some(Ok((start, token, end))) => {
                self.kind = token.kind();
                self.token = Some(token);
                self.start = start;
                self.end = end;
            }
            Some(Err(error)) => self.no_token(Some(error)),
            None => self.no_token(None),
        }
    }

    #[cold]
    fn no_token(&mut self, error: Option<E>) {
        self.token = None;
        self.start = self.end;
        self.kind = if error.is_some() { INVALID } else { END };
        if let Some(error) = error {
            self.log.push(ParseError::Lexer(error));
        }
    }

    #[inline(always)]
    pub fn shift(&mut self) -> Option<T> {
        self.last_end = self.end;
        self.token.take()
    }

    /// Goes with `shift` in a grammar that has `error` rules.
    #[inline(always)]
    pub fn count_shift(&mut self) {
        self.shifted += 1;
        self.control.recovering = self.shifted < self.quiet_until;
    }

    /// Whether an error here would be an echo of the last.
    pub fn is_quiet(&self) -> bool {
        self.control.recovering || self.recovered_at == Some(self.shifted)
    }

    /// Logs that the lookahead cannot come here, unless that would be an echo of the last error.
    #[cold]
    pub fn unexpected(&mut self, expected: impl FnOnce() -> Vec<u16>) -> Stop {
        let lexical = self.kind == INVALID && self.token.is_none();
        if lexical || self.is_quiet() {
            return if self.log.is_full() { Stop::Fatal } else { Stop::Error };
        }
        self.log.syntax(self.start..self.end, self.token.as_ref(), &expected())
    }

    /// Shifts `error`. A second recovery at one place drops a token, so there is always progress.
    #[cold]
    pub fn shift_error(&mut self) -> Step<()> {
        if self.note_recovery() { self.discard() } else { Ok(()) }
    }

    /// `shift_error` for a parser that reads no token early. Says whether one must be dropped.
    pub fn note_recovery(&mut self) -> bool {
        self.quiet_until = self.shifted + 3;
        self.control.recovering = true;
        self.recovered_at.replace(self.shifted) == Some(self.shifted)
    }

    /// Drops the lookahead during recovery.
    #[cold]
    pub fn discard(&mut self) -> Step<()> {
        self.drop_token()?;
        self.advance();
        Ok(())
    }

    /// `discard` without reading the next token.
    pub fn drop_token(&mut self) -> Step<()> {
        if self.kind == END || self.log.is_full() {
            return Err(Stop::Fatal);
        }
        self.shift();
        Ok(())
    }

    /// `yyclearin`. Dropping a token is progress, so the next error is a new one.
    pub fn clear(&mut self) {
        self.shift();
        self.recovered_at = None;
    }

    /// Does what an action asked for.
    #[inline]
    pub fn obey<V>(&mut self, outcome: Outcome<V, U>) -> Step<V> {
        if ::std::mem::take(&mut self.control.errok) {
            self.quiet_until = 0;
            self.control.recovering = false;
        }
        if ::std::mem::take(&mut self.control.clearin) && self.token.is_some() {
            self.clear();
            self.advance();
        }
        match outcome {
            Ok(Ok(value)) => Ok(value),
            Ok(Err(Stop::Accept)) => Err(Stop::Accept),
            Ok(Err(Stop::Error)) if self.control.recovering => Err(Stop::Error),
            Ok(Err(stop)) => {
                let logged = self.log.push(ParseError::Rejected(self.last_end..self.last_end));
                Err(if stop == Stop::Fatal { stop } else { logged })
            }
            Err(error) => {
                self.log.push(ParseError::Action(error));
                Err(Stop::Fatal)
            }
        }
    }

    #[inline]
    pub fn finish<V>(self, value: Step<V>) -> Parsed<V, E, U> {
        Parsed { value: value.ok(), errors: self.log.errors }
    }

    /// `finish` in a grammar that has `YYACCEPT`.
    pub fn finish_accepting(self, value: Step<S>) -> Parsed<S, E, U> {
        Parsed { value: value.ok().or(self.control.accepted), errors: self.log.errors }
    }
}

/// The span of a phrase from where its first token starts to where its last token ends. If it has no
/// tokens, `start` is that of the next one, and the span is the empty one at `end`.
#[inline]
pub fn span(start: usize, end: usize) -> Span {
    start.min(end)..end
}

#[inline]
pub fn pushed<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    list.push(item);
    list
}
