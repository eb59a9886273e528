//! The driver of every LR parser.

use super::formats::lr::*;
use super::*;

/// An entry of the table is a move's number, and above it the move's target.
pub trait Table: Copy + Default {
    const MOVE_BITS: u32;
    /// For each move: how many states it pops, times 4, plus `SHIFTS` and `LOOKS_UP`.
    const MOVES: &'static [u32];
    /// The states from this one on need a token.
    const READING: usize;
    /// The columns of the nonterminals. If `RECOVERS`, the next gives the state after `error`, and the
    /// one after that the stack that holds the state's value.
    const GOTOS: ::std::ops::Range<usize>;
    const RECOVERS: bool;
    const SPANS: bool;

    fn action(state: usize, kind: u16) -> usize;
    /// 0 for none.
    fn goto(state: usize, column: usize) -> usize;
}

/// The lookahead is never `error`, so that kind serves while no token has been read.
pub const NO_TOKEN: u16 = ERROR;
/// The start of a phrase that has no tokens.
const NOWHERE: usize = usize::MAX;

/// What the driver does after a move.
pub enum Flow {
    Go,
    /// Like `Go`, after an action that may have said `yyclearin`.
    Steered,
    Read,
    Fail,
    Accept,
    Stop(Stop, Lookahead),
}

/// What a move has done with the token, if one was read.
pub enum Lookahead {
    Kept,
    Shifted,
}

/// The top state, and the number below it. Kept apart from them, it stays in registers, and reductions
/// write nothing: the stack as it was when the lookahead was read can be had again, to say what was expected.
#[derive(Clone, Copy, PartialEq)]
pub struct Cursor {
    depth: usize,
    pub state: usize,
}

pub struct Machine<R> {
    table: R,
    /// Longer than the depth.
    states: Vec<u32>,
    at: Cursor,
    /// The lookahead's kind, or `NO_TOKEN`.
    kind: u16,
    /// Where the lookahead was read, and what empty rules have overwritten since.
    mark: Cursor,
    overwritten: Vec<(usize, u32)>,
    spans: Vec<(usize, usize)>,
    clears: bool,
    dropping: Option<Dropping>,
}

/// Recovery, from the shift of `error` until a token can follow.
#[derive(Clone, Copy)]
struct Dropping {
    /// The input has a token that the table has not been shown.
    holds: bool,
    /// The next token must go, whatever it is, or there would be no progress.
    owes: bool,
    /// The stack with `error` on top.
    error: Cursor,
}

impl<R: Table> Machine<R> {
    pub fn new(state: usize) -> Self {
        let at = Cursor { depth: 0, state };
        Machine {
            table: R::default(),
            states: vec![state as u32; 64],
            at,
            kind: NO_TOKEN,
            mark: at,
            overwritten: Vec::new(),
            spans: Vec::new(),
            clears: false,
            dropping: None,
        }
    }

    /// Parses to the end, or gives `None` where it needs a token and none is `ready`.
    #[inline(always)]
    pub fn run<I, T, E, U, S, V>(
        &mut self,
        input: &mut Input<I, T, E, U, S>,
        values: &mut V,
        ready: impl Fn(&I) -> bool,
        discard: fn(&mut V, usize),
        mut make_move: impl FnMut(
            u16,
            &mut Cursor,
            &mut Self,
            &mut Input<I, T, E, U, S>,
            &mut V,
        ) -> Flow,
    ) -> Option<Step<()>>
    where
        I: Iterator<Item = Result<(usize, T, usize), E>>,
        T: Lexeme,
    {
        loop {
            if R::RECOVERS && self.dropping.is_some() {
                match self.drop_tokens(input, &ready) {
                    Ok(true) => {}
                    Ok(false) => return self.pause(self.at),
                    Err(stop) => return Some(Err(stop)),
                }
            }
            let (mut at, mut kind) = (self.at, self.kind);
            let flow = 'moves: loop {
                if kind == NO_TOKEN && at.state >= R::READING {
                    if R::RECOVERS && self.dropping.is_some() {
                        break Flow::Read;
                    }
                    if !ready(&input.tokens) {
                        return self.pause(at);
                    }
                    input.advance();
                    kind = input.kind;
                    self.set_mark(at);
                }
                loop {
                    match make_move(kind, &mut at, self, input, values) {
                        Flow::Go if kind != NO_TOKEN => {}
                        Flow::Steered if !self.clear(kind, input) && kind != NO_TOKEN => {}
                        Flow::Go | Flow::Steered | Flow::Read => break,
                        other => break 'moves other,
                    }
                }
                kind = NO_TOKEN;
            };
            self.at = at;
            self.kind = kind;
            let stop = match flow {
                Flow::Accept => return Some(Ok(())),
                Flow::Fail => None,
                Flow::Stop(stop, lookahead) => {
                    if matches!(lookahead, Lookahead::Shifted) || self.clear(kind, input) {
                        self.kind = NO_TOKEN;
                    }
                    Some(stop)
                }
                _ => continue,
            };
            if let Err(stop) = self.recover(stop, input, &mut |stack| discard(values, stack)) {
                return Some(Err(stop));
            }
        }
    }

    #[inline(always)]
    fn set_mark(&mut self, at: Cursor) {
        self.mark = at;
        self.overwritten.clear();
    }

    fn pause(&mut self, at: Cursor) -> Option<Step<()>> {
        self.states[at.depth] = at.state as u32;
        self.at = at;
        self.kind = NO_TOKEN;
        None
    }

    /// The kinds of token that can come, before the first run or after a pause.
    pub fn expected(&self, count: usize) -> Vec<u16> {
        Moves(self.table).expected(&self.states[..=self.at.depth], count)
    }

    pub fn accepts(&self, kind: u16) -> bool {
        Moves(self.table).accepts(&self.states[..=self.at.depth], kind)
    }

    #[inline(always)]
    pub fn push(&mut self, at: &mut Cursor, state: usize) {
        if at.depth + 1 >= self.states.len() {
            self.grow();
        }
        self.states[at.depth] = at.state as u32;
        *at = Cursor { depth: at.depth + 1, state };
    }

    #[cold]
    fn grow(&mut self) {
        self.states.resize(2 * self.states.len(), 0);
    }

    /// `push` for an empty rule, which leaves the lookahead where it is.
    #[inline]
    pub fn push_empty(&mut self, at: &mut Cursor, state: usize) {
        if at.depth < self.mark.depth {
            self.overwritten.push((at.depth, self.states[at.depth]));
        }
        self.push(at, state);
    }

    /// Replaces the top `count` states, at least one.
    #[inline(always)]
    pub fn replace(&self, at: &mut Cursor, count: usize, state: usize) {
        *at = Cursor { depth: at.depth + 1 - count, state };
    }

    /// Where a nonterminal leads once `count` states are popped.
    #[inline(always)]
    pub fn goto(&self, at: &Cursor, count: usize, column: usize) -> usize {
        R::goto(self.below(at, count), column)
    }

    #[inline(always)]
    fn below(&self, at: &Cursor, count: usize) -> usize {
        if count == 0 { at.state } else { self.states[at.depth - count] as usize }
    }

    /// Gives up a rule whose action has failed. Its span becomes that of the `error` to come.
    #[inline]
    pub fn abandon(
        &mut self,
        at: &mut Cursor,
        count: usize,
        stop: Stop,
        lookahead: Lookahead,
    ) -> Flow {
        *at = Cursor { depth: at.depth - count, state: self.below(at, count) };
        Flow::Stop(stop, lookahead)
    }

    /// `Input::obey`, except that `yyclearin` must not read the next token.
    #[inline]
    pub fn obey<I, T, E, U, S, V>(
        &mut self,
        input: &mut Input<I, T, E, U, S>,
        outcome: Outcome<V, U>,
    ) -> Step<V>
    where
        I: Iterator<Item = Result<(usize, T, usize), E>>,
        T: Lexeme,
    {
        self.clears = ::std::mem::take(&mut input.control.clearin);
        input.obey(outcome)
    }

    /// Drops the lookahead if the last action asked for that, and says whether `kind` is gone.
    #[inline]
    fn clear<I, T, E, U, S>(&mut self, kind: u16, input: &mut Input<I, T, E, U, S>) -> bool
    where
        I: Iterator<Item = Result<(usize, T, usize), E>>,
        T: Lexeme,
    {
        if !self.clears || input.kind == END {
            return false;
        }
        let set_aside =
            self.dropping.as_mut().is_some_and(|dropping| ::std::mem::take(&mut dropping.holds));
        if set_aside || kind != NO_TOKEN {
            input.clear();
        }
        kind != NO_TOKEN
    }

    #[inline(always)]
    pub fn push_span(&mut self, start: usize, end: usize) {
        self.spans.push((start, end));
    }

    /// The span of the symbol that has `later` others above it.
    #[inline]
    pub fn span(&self, later: usize) -> Span {
        let (start, end) = self.spans[self.spans.len() - 1 - later];
        span(start, end)
    }

    /// Replaces the top `count` spans by that of their phrase.
    #[inline]
    pub fn join_spans(&mut self, count: usize, end: usize) {
        let first = self.spans.len() - count;
        let start = self.spans[first..].iter().map(|span| span.0).find(|&start| start != NOWHERE);
        self.spans.truncate(first);
        self.spans.push((start.unwrap_or(NOWHERE), end));
    }

    /// Yacc's recovery: pops to a state that can shift `error`, and shifts it. `stop` is what an action
    /// asked for, or `None` if the lookahead has no move.
    #[cold]
    fn recover<I, T, E, U, S>(
        &mut self,
        stop: Option<Stop>,
        input: &mut Input<I, T, E, U, S>,
        discard: &mut dyn FnMut(usize),
    ) -> Step<()>
    where
        I: Iterator<Item = Result<(usize, T, usize), E>>,
        T: Lexeme,
    {
        let (moves, kinds) = (Moves(self.table), input.log.names.len());
        match stop.unwrap_or_else(|| {
            input.unexpected(|| self.at_mark(|frames| moves.expected(frames, kinds)))
        }) {
            Stop::Error => {}
            other => return Err(other),
        }
        let after_error = |count: usize| {
            Some((count, self.goto(&self.at, count, R::GOTOS.end))).filter(|found| found.1 != 0)
        };
        let Some((count, state)) =
            (0..=self.at.depth).take_while(|_| R::RECOVERS).find_map(after_error)
        else {
            if stop.is_none() && input.log.unhandled == Unhandled::FindMore {
                find_more_errors(&moves, self.at_mark(<[u32]>::to_vec), input);
            }
            return Err(Stop::Fatal);
        };

        (0..count).for_each(|count| discard(self.goto(&self.at, count, R::GOTOS.end + 1)));
        let mut at = Cursor { depth: self.at.depth - count, state: self.below(&self.at, count) };
        if R::SPANS {
            self.join_spans(self.spans.len() - at.depth, input.last_end);
        }
        self.push(&mut at, state);
        self.at = at;
        let holds = self.kind != NO_TOKEN || self.dropping.is_some_and(|dropping| dropping.holds);
        self.dropping = Some(Dropping { holds, owes: input.note_recovery(), error: at });
        self.kind = NO_TOKEN;
        Ok(())
    }

    /// Drops tokens until one can come, unless rules that need none must be reduced first. Gives `false`
    /// if it needs a token and none is `ready`.
    #[cold]
    fn drop_tokens<I, T, E, U, S>(
        &mut self,
        input: &mut Input<I, T, E, U, S>,
        ready: &dyn Fn(&I) -> bool,
    ) -> Step<bool>
    where
        I: Iterator<Item = Result<(usize, T, usize), E>>,
        T: Lexeme,
    {
        self.states[self.at.depth] = self.at.state as u32;
        while let Some(dropping) =
            self.dropping.filter(|dropping| dropping.owes || self.at.state >= R::READING)
        {
            if !dropping.holds {
                if !ready(&input.tokens) {
                    return Ok(false);
                }
                input.advance();
            }
            if !dropping.owes && (!input.is_quiet() || self.accepts(input.kind)) {
                self.dropping = None;
                self.kind = input.kind;
                self.set_mark(self.at);
                break;
            }
            input.drop_token()?;
            self.dropping = Some(Dropping { holds: false, owes: false, ..dropping });
            if R::SPANS && self.at == dropping.error {
                self.push_span(input.start, input.end);
                self.join_spans(2, input.end);
            }
        }
        Ok(true)
    }

    /// Looks at the stack as it was when the lookahead was read.
    fn at_mark<X>(&mut self, look: impl FnOnce(&[u32]) -> X) -> X {
        let states = &mut self.states;
        self.overwritten.push((self.mark.depth, self.mark.state as u32));
        self.overwritten
            .iter_mut()
            .rev()
            .for_each(|old| ::std::mem::swap(&mut states[old.0], &mut old.1));
        let seen = look(&states[..=self.mark.depth]);
        self.overwritten
            .iter_mut()
            .for_each(|old| ::std::mem::swap(&mut states[old.0], &mut old.1));
        self.overwritten.pop();
        seen
    }
}

/// The table's moves without their code.
struct Moves<R>(R);

impl<R: Table> Recogniser for Moves<R> {
    type Frame = u32;

    fn feed(&self, stack: &mut Stack<'_, u32>, token: u16) -> bool {
        while let Some(top) = stack.last() {
            let entry = R::action(top as usize, token);
            let (number, target) = (entry & ((1 << R::MOVE_BITS) - 1), entry >> R::MOVE_BITS);
            if number <= ACCEPT {
                return number == ACCEPT;
            }
            let shape = R::MOVES[number];
            for _ in 0..shape / 4 {
                stack.pop();
            }
            let below = stack.last().unwrap_or(0) as usize;
            stack.push(if shape & LOOKS_UP != 0 { R::goto(below, target) } else { target } as u32);
            if shape & SHIFTS != 0 {
                return true;
            }
        }
        false
    }

    fn completions(&self, below: u32) -> Vec<u32> {
        R::GOTOS
            .map(|column| R::goto(below as usize, column) as u32)
            .filter(|&state| state != 0)
            .collect()
    }
}

/// The tokens of a push parser: at most one at a time, until the caller says that they have ended.
pub struct Pushed<T, E> {
    pub item: Option<Result<(usize, T, usize), E>>,
    pub ended: bool,
}

impl<T, E> Pushed<T, E> {
    pub fn is_ready(&self) -> bool {
        self.ended || self.item.is_some()
    }
}

impl<T, E> Iterator for Pushed<T, E> {
    type Item = Result<(usize, T, usize), E>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.item.take()
    }
}
