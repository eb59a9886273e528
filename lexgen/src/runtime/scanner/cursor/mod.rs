mod helpers;
mod moves;

use super::*;
pub use moves::*;

/// Outcomes beside those of the rules: no rule matches; there is no input for now; ask the table.
pub const UNMATCHED: u32 = u32::MAX;
pub const END: u32 = u32::MAX - 1;
pub const WALK: u32 = u32::MAX - 2;

/// Why the actions hand back control.
pub enum Step<T> {
    Token(T),
    Fault(LexError),
    End,
}

pub type Scanned<'input> = Result<Step<Token<'input>>, UserError>;
pub type Item<'input> = Result<(usize, Token<'input>, usize), LexError>;

/// The state of a scan, apart from its input.
#[derive(Clone)]
pub struct Cursor {
    start: usize,
    end: usize,
    pub condition: StartCondition,
    /// No `<<EOF>>` action is to run, and no other input to be read.
    pub done: bool,
    //? if Table
    memo: Memo<[Track; TRACKS]>,
    //? end
    //? if Stalls
    /// The last place and stack depth at which an action ran on no text, and in which conditions.
    stalled: (usize, usize, [bool; CONDITIONS]),
    //? end
    //? if Lines
    /// The number of the line at `counted`.
    pub line: usize,
    counted: usize,
    //? end
    //? if Stack
    pub stack: self::alloc::vec::Vec<StartCondition>,
    //? end
    //? if More
    /// The next match adds to this one.
    pub more: bool,
    //? end
    //? if SetLineStart
    /// A place, and whether a line starts there, whatever comes before it.
    line_start: (usize, bool),
    //? end
    //? if Reject
    /// The start, first state and end of the best match, until it is rejected.
    best: Option<(usize, u32, usize)>,
    /// Then the start, outcome and end of the other matches, the next best last.
    choices: self::alloc::vec::Vec<(usize, u32, usize)>,
    pub rejected: bool,
    //? end
    //? if MergeErrors
    /// The offset and first character of unmatched text whose end is not known yet.
    run: Option<(usize, Symbol)>,
    //? end
    //? if Switching
    /// The input must change before the next match.
    pub interrupted: bool,
    //? end
    //? if Pushback
    pushback: self::alloc::vec::Vec<Symbol>,
    //? end
    //? if Echo
    pub output:
        Option<self::alloc::sync::Arc<self::std::sync::Mutex<dyn self::std::io::Write + Send>>>,
    //? end
    //? if Stream
    /// More input may come.
    pub partial: bool,
    /// The offset of the buffer in the whole input.
    pub base: usize,
    attempt: Option<Attempt>,
    //? end
}

impl Cursor {
    #[inline]
    pub fn new() -> Cursor {
        Cursor {
            start: 0,
            end: 0,
            condition: StartCondition::INITIAL,
            done: false,
            //? if Table
            memo: Memo::new([Track::default(); TRACKS]),
            //? end
            //? if Stalls
            stalled: (0, 0, [false; CONDITIONS]),
            //? end
            //? if Lines
            line: 1,
            counted: 0,
            //? end
            //? if Stack
            stack: Default::default(),
            //? end
            //? if More
            more: false,
            //? end
            //? if SetLineStart
            line_start: (0, true),
            //? end
            //? if Reject
            best: None,
            choices: Default::default(),
            rejected: false,
            //? end
            //? if MergeErrors
            run: None,
            //? end
            //? if Switching
            interrupted: false,
            //? end
            //? if Pushback
            pushback: Default::default(),
            //? end
            //? if Echo
            output: None,
            //? end
            //? if Stream
            partial: false,
            base: 0,
            attempt: None,
            //? end
        }
    }

    /// Makes the next match, and gives its outcome.
    #[inline(always)]
    pub fn advance(&mut self, text: &Text) -> u32 {
        let input = bytes(text);
        //? if Reject
        if core::mem::take(&mut self.rejected) {
            return self.next_choice(input);
        }
        self.best = None;
        self.choices.clear();
        //? end
        //? if Switching
        if self.interrupted {
            return END;
        }
        //? end
        //? if MergeErrors
        if self.run.is_some() {
            return UNMATCHED;
        }
        //? end
        let at = self.end;
        //? if Blanks
        let at = skip_blanks(input, at, self.condition);
        //? end
        let start = at;
        //? if More
        let start = if self.more { self.start.min(at) } else { start };
        //? end
        (self.start, self.end) = (start, at);
        if at >= input.len() {
            core::hint::cold_path();
            return END;
        }
        let entry = self.entry(input, at);
        let found = if self.needs_table(at) { (WALK, at) } else { direct(input, at, entry) };
        //? if LongContext
        let found =
            if has_long_context(found.0) && found.1 - at > SLACK { (WALK, at) } else { found };
        //? end
        //? if Table
        let found = if found.0 == WALK { self.walk(input, at, entry) } else { found };
        //? end
        //? if Reject
        self.best = Some((at, STARTS[entry], found.1));
        //? end
        //? if More
        self.more &= found.0 == END;
        //? end
        self.accept(input, at, found)
    }

    #[inline(always)]
    fn accept(&mut self, input: &[u8], at: usize, (outcome, end): (u32, usize)) -> u32 {
        self.end = end;
        //? if Context
        self.end = head_end(outcome, input, at, end);
        //? end
        //? if EmptyHead
        if self.end == at && outcome < WALK && self.stalls() {
            return UNMATCHED;
        }
        //? end
        outcome
    }

    /// Which start of the automaton serves.
    #[inline(always)]
    pub fn entry(&self, input: &[u8], at: usize) -> usize {
        let entry = 2 * self.condition as usize;
        //? if LineStart
        let entry = entry + usize::from(self.starts_line(input, at));
        //? end
        entry
    }

    #[inline(always)]
    fn starts_line(&self, input: &[u8], at: usize) -> bool {
        //? if SetLineStart
        if at == self.line_start.0 {
            return self.line_start.1;
        }
        //? end
        at == 0 || input[at - 1] == b'\n'
    }

    #[inline(always)]
    fn needs_table(&self, at: usize) -> bool {
        //? if Table
        if TRACKS > 0 && at < self.memo.horizon {
            core::hint::cold_path();
            return true;
        }
        //? end
        //? if Stream
        if self.attempt.is_some() {
            return true;
        }
        //? end
        false
    }
    //? if Table

    /// Lends out only copies: a pointer into the cursor would keep all of it out of registers.
    #[inline(always)]
    fn walk(&mut self, input: &[u8], at: usize, entry: usize) -> (u32, usize) {
        let (mut memo, mut waiting, partial) = (self.memo.clone(), None, false);
        //? if Stream
        let partial = partial || self.partial;
        waiting = self.attempt;
        //? end
        let found = walk(&mut memo, &mut waiting, partial, input, at, entry);
        self.memo = memo;
        //? if Stream
        self.attempt = waiting;
        //? end
        found
    }
    //? end

    /// Steps over text that no rule matches.
    #[inline(always)]
    pub fn unmatched<T>(&mut self, text: &Text) -> Step<T> {
        self.start = self.end;
        let first = || (self.span().start, symbol_at(text, self.end).unwrap_or_default());
        let (run, input): (Option<(usize, Symbol)>, _) = (None, bytes(text));
        //? if MergeErrors
        let run = run.or(self.run);
        //? end
        let (start, symbol) = run.unwrap_or_else(first);
        if run.is_none() {
            self.end += width(input[self.end]);
        }
        //? if MergeErrors
        self.run = Some((start, symbol));
        loop {
            match if self.end < input.len() {
                self.walk(input, self.end, self.entry(input, self.end)).0
            } else {
                END
            } {
                UNMATCHED => self.end += width(input[self.end]),
                //? if Stream
                END if self.partial => return Step::End,
                //? end
                _ => break,
            }
        }
        self.run = None;
        //? end
        Step::Fault(LexError { start, end: self.span().end, kind: LexErrorKind::Unmatched(symbol) })
    }

    #[inline(always)]
    pub fn text<'text>(&self, text: &'text Text) -> &'text Text {
        matched(text, self.start, self.end)
    }

    /// Where the match lies in the input.
    #[inline(always)]
    pub fn span(&self) -> core::ops::Range<usize> {
        let (start, end) = (self.start, self.end);
        //? if Stream
        let (start, end) = (self.base + start, self.base + end);
        //? end
        start..end
    }

    pub fn error(&self, kind: LexErrorKind) -> LexError {
        LexError { start: self.span().start, end: self.span().end, kind }
    }

    /// What the iterator yields after the actions have run.
    #[inline(always)]
    pub fn item<T>(
        &self,
        scanned: Result<Step<T>, UserError>,
    ) -> Option<Result<(usize, T, usize), LexError>> {
        match scanned {
            Ok(Step::Token(token)) => Some(Ok((self.span().start, token, self.span().end))),
            Ok(Step::Fault(error)) => Some(Err(error)),
            Ok(Step::End) => None,
            Err(error) => Some(Err(self.error(LexErrorKind::Action(error)))),
        }
    }

    pub fn begin(&mut self, condition: StartCondition) {
        self.condition = condition;
        //? if Stream
        self.attempt = None;
        //? end
    }
    //? if Stalls

    /// The condition whose `<<EOF>>` action is due, if any.
    pub fn at_end(&mut self) -> Option<StartCondition> {
        let waits = self.done;
        //? if Stream
        let waits = waits || self.partial;
        //? end
        //? if Switching
        let waits = waits || self.interrupted;
        //? end
        if waits || self.stalls() { None } else { Some(self.condition) }
    }

    /// Whether an action has run here on no text, in this condition, and would so run for ever.
    fn stalls(&mut self) -> bool {
        let (here, depth) = (self.span().end, 0);
        //? if Stack
        let depth = depth + self.stack.len();
        //? end
        if here != self.stalled.0 || depth < self.stalled.1 {
            self.stalled = (here, depth, [false; CONDITIONS]);
        }
        core::mem::replace(&mut self.stalled.2[self.condition as usize], true)
    }

    pub fn forget_stalls(&mut self) {
        self.stalled.0 = usize::MAX;
    }
    //? end
}

/// The last match, after a longer one has failed at `at`.
#[inline(always)]
pub fn back_up(
    input: &[u8],
    start: usize,
    entry: usize,
    last: (u32, usize),
    at: usize,
) -> (u32, usize) {
    //? if Stream
    // The end of a buffer may be to blame.
    if input.len() - at <= SLACK {
        return (WALK, start);
    }
    //? end
    //? if Table
    if TRACKS > 0 && at - last.1 > SLACK {
        return (WALK, start);
    }
    //? end
    //? if Keywords
    let last = (keyword(last.0, input, start, last.1, entry), last.1);
    //? end
    last
}
