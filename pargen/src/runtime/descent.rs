//! Recursive descent. The generated functions do the parsing; a table of the same parser, without its
//! actions, is consulted only about errors.

use super::formats::descent::*;
use super::*;

/// A node, and the context in which its function was called.
pub type Place = (u32, u16);

impl Table<'_> {
    /// Whether the token can come, or `None` if all that is on the stack can end before it.
    fn try_token(&self, stack: &mut Stack<'_, Place>, token: u16) -> Option<bool> {
        let (mut node, mut context) = stack.pop()?;
        while node != NOWHERE {
            match self.nodes[node as usize] {
                Node::Return => (node, context) = stack.pop()?,
                Node::Token(wanted, next) => {
                    stack.push((next, context));
                    return Some(wanted == token);
                }
                Node::Call(entry, inner, next) => {
                    if next != 0 {
                        stack.push((next, context));
                    }
                    (node, context) = (entry, inner);
                }
                Node::Choose(from, to, default) => {
                    let arms = &self.arms[from as usize..to as usize];
                    let verdict = self
                        .verdicts
                        .binary_search_by_key(&(context, token), |verdict| (verdict.0, verdict.1));
                    node = match (arms.binary_search_by_key(&token, |arm| arm.0), verdict) {
                        (Ok(arm), Ok(verdict)) if arms[arm].2 && self.verdicts[verdict].2 => {
                            NOWHERE
                        }
                        (Ok(arm), Ok(_)) if arms[arm].2 => default,
                        (Ok(arm), _) => arms[arm].1,
                        (Err(_), _) => default,
                    };
                }
            }
        }
        Some(false)
    }

    /// Whether the token can come at the first of these places, which go from the innermost outwards.
    pub fn allows(&self, mut places: impl Iterator<Item = Place>, token: u16) -> bool {
        places.find_map(|place| self.try_token(&mut Stack::over(&[place]), token)).unwrap_or(false)
    }
}

impl Recogniser for Table<'_> {
    type Frame = Place;

    fn feed(&self, stack: &mut Stack<'_, Place>, token: u16) -> bool {
        self.try_token(stack, token).unwrap_or(false)
    }

    /// A frame is what follows a call, so abandoning the frames above it completes the callee.
    fn completions(&self, _: Place) -> Vec<Place> {
        Vec::new()
    }
}

/// A call in progress. The calls form a list through the machine's stack. Padding would make it slower to build.
pub struct Frame<'a> {
    /// Where the caller goes on.
    pub resume: u32,
    /// What the caller's precedence says of operators.
    pub context: u32,
    pub depth: usize,
    pub up: Option<&'a Frame<'a>>,
}

pub const ROOT: Frame<'static> = Frame { resume: 0, context: 0, depth: 0, up: None };

impl<'a> Frame<'a> {
    #[inline(always)]
    pub fn call(&'a self, resume: u32, context: u32) -> Frame<'a> {
        Frame { resume, context, depth: self.depth, up: Some(self) }
    }

    /// A call that counts as a level of nesting.
    #[inline(always)]
    pub fn nest(&'a self, resume: u32, context: u32) -> Frame<'a> {
        Frame { resume, context, depth: self.depth + 1, up: Some(self) }
    }

    /// `node` in this call, then where each caller goes on.
    pub fn places(&'a self, node: u32) -> impl Iterator<Item = Place> + 'a {
        let frames = ::std::iter::successors(Some(self), |frame| frame.up);
        let callers = frames.filter_map(|frame| Some((frame.resume, frame.up?.context as u16)));
        Some((node, self.context as u16)).into_iter().chain(callers)
    }
}

/// What the parser knows of its errors.
pub struct Trail<'a> {
    table: &'a Table<'a>,
    /// The choices that took their default since the last token. What they could have taken was expected too.
    pub passed: Vec<Place>,
    /// The stack at an error that no `error` rule has taken yet.
    stuck: Vec<Place>,
    /// The lookahead, while `error` stands in front of it.
    held: u16,
}

impl<'a> Trail<'a> {
    pub fn new(table: &'a Table<'a>) -> Self {
        Trail { table, passed: Vec::new(), stuck: Vec::new(), held: END }
    }
}

/// The steps of recovery. `places` go from the innermost outwards.
impl<I, T, E, U, S> Input<I, T, E, U, S>
where
    I: Iterator<Item = Result<(usize, T, usize), E>>,
    T: Lexeme,
{
    pub fn fail(&mut self, trail: &mut Trail<'_>, places: impl Iterator<Item = Place>) -> Stop {
        trail.stuck = trail.passed.drain(..).chain(places).collect();
        trail.stuck.reverse();
        let count = self.log.names.len();
        self.unexpected(|| trail.table.expected(&trail.stuck, count))
    }

    /// Puts `error` in front of the lookahead, so that the parser can go on from where that may come.
    #[cold]
    pub fn catch(&mut self, trail: &mut Trail<'_>, stop: Stop) -> Step<()> {
        if stop != Stop::Error || self.kind == ERROR {
            return Err(stop);
        }
        trail.stuck.clear();
        self.shift_error()?;
        trail.held = ::std::mem::replace(&mut self.kind, ERROR);
        Ok(())
    }

    pub fn take_error(&mut self, trail: &mut Trail<'_>) {
        trail.passed.clear();
        self.kind = trail.held;
    }

    /// After `error`, drops tokens until one can come.
    pub fn resume(&mut self, trail: &Trail<'_>, places: impl Iterator<Item = Place>) -> Step<()> {
        let places: Vec<Place> = places.collect();
        while !trail.table.allows(places.iter().copied(), self.kind) {
            self.discard()?;
        }
        Ok(())
    }

    /// Looks for further errors if the parse ended at one.
    pub fn conclude(&mut self, trail: Trail<'_>, stop: Option<Stop>) {
        if stop == Some(Stop::Error) && !trail.stuck.is_empty() {
            find_more_errors(trail.table, trail.stuck, self);
        }
    }
}

/// The generated functions are methods of this.
pub struct Descent<I, T, E, U, S> {
    pub input: Input<I, T, E, U, S>,
    pub trail: Trail<'static>,
    /// The address of the outermost frame.
    base: usize,
}

impl<I, T, E, U, S> Descent<I, T, E, U, S>
where
    I: Iterator<Item = Result<(usize, T, usize), E>>,
    T: Lexeme,
{
    #[inline]
    pub fn new(
        input: Input<I, T, E, U, S>,
        table: &'static Table<'static>,
        root: &Frame<'_>,
    ) -> Self {
        Descent { input, trail: Trail::new(table), base: root as *const Frame<'_> as usize }
    }

    /// Frames vary in size with the values and the build, so the stack is measured as well as counted.
    #[inline(always)]
    pub fn enter(&mut self, up: &Frame<'_>, levels: usize, bytes: usize) -> Step<()> {
        // Sanitizers scatter frames, so shallow input is not measured.
        if up.depth > levels.min(8)
            && (up.depth > levels || self.base.abs_diff(up as *const Frame<'_> as usize) > bytes)
        {
            return Err(self.too_deep(if up.depth > levels {
                NestingLimit::Depth(levels)
            } else {
                NestingLimit::Stack(bytes)
            }));
        }
        Ok(())
    }

    #[cold]
    fn too_deep(&mut self, limit: NestingLimit) -> Stop {
        self.input.log.push(ParseError::TooDeep(self.input.start..self.input.end, limit));
        Stop::Fatal
    }

    #[inline(always)]
    pub fn expect(&mut self, up: &Frame<'_>, node: u32, kind: u16) -> Step<()> {
        if self.input.kind == kind { Ok(()) } else { Err(self.fail(up, node)) }
    }

    #[inline(always)]
    pub fn shift(&mut self) -> Option<T> {
        self.trail.passed.clear();
        self.input.shift()
    }

    /// `shift` without the value, where no action can tell the difference: none has a span or steers the parser.
    #[inline(always)]
    pub fn skip(&mut self) {
        self.trail.passed.clear();
    }

    #[inline(always)]
    pub fn pass(&mut self, up: &Frame<'_>, node: u32) {
        self.trail.passed.push((node, up.context as u16));
    }

    #[cold]
    #[inline(never)]
    pub fn fail(&mut self, up: &Frame<'_>, node: u32) -> Stop {
        self.input.fail(&mut self.trail, up.places(node))
    }

    pub fn allows(&self, up: &Frame<'_>, node: u32) -> bool {
        self.trail.table.allows(up.places(node), self.input.kind)
    }

    #[cold]
    pub fn catch(&mut self, stop: Stop) -> Step<()> {
        self.input.catch(&mut self.trail, stop)
    }

    #[cold]
    pub fn resume(&mut self, up: &Frame<'_>, node: u32) -> Step<()> {
        self.input.resume(&self.trail, up.places(node))
    }

    #[inline]
    pub fn conclude<V>(mut self, value: &Step<V>) -> Input<I, T, E, U, S> {
        self.input.conclude(self.trail, value.as_ref().err().copied());
        self.input
    }
}
