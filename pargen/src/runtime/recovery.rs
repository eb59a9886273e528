//! Panic-mode recovery that needs no `error` rules. No value can be made up for a broken phrase, so
//! from the first error on the input is only recognised, and no action runs.

use super::*;

/// A parser's stack that can be tried out without being changed.
pub struct Stack<'a, F> {
    base: &'a [F],
    top: Vec<F>,
}

impl<'a, F: Copy> Stack<'a, F> {
    pub fn over(base: &'a [F]) -> Self {
        Stack { base, top: Vec::new() }
    }

    pub fn push(&mut self, frame: F) {
        self.top.push(frame);
    }

    pub fn last(&self) -> Option<F> {
        self.top.last().or(self.base.last()).copied()
    }

    pub fn pop(&mut self) -> Option<F> {
        let last = self.last()?;
        if self.top.pop().is_none() {
            self.base = &self.base[..self.base.len() - 1];
        }
        Some(last)
    }
}

/// A parser without values.
pub trait Recogniser {
    type Frame: Copy;

    /// Says whether the token can come. If it cannot, the stack is left in no useful state.
    fn feed(&self, stack: &mut Stack<'_, Self::Frame>, token: u16) -> bool;

    /// The frames that could lie on top of this one once an abandoned phrase counts as complete.
    fn completions(&self, below: Self::Frame) -> Vec<Self::Frame>;

    fn accepts(&self, frames: &[Self::Frame], token: u16) -> bool {
        self.feed(&mut Stack::over(frames), token)
    }

    /// Of `count` kinds of token, those that can come.
    fn expected(&self, frames: &[Self::Frame], count: usize) -> Vec<u16> {
        (INVALID + 1..count as u16)
            .chain(Some(END))
            .filter(|&token| self.accepts(frames, token))
            .collect()
    }
}

/// How many tokens a repair is tried against.
const WINDOW: usize = 24;
/// How many of them must parse for the repair to count.
const CONVINCING: usize = 3;
/// How many phrases may be abandoned at once.
const DEEPEST: usize = 64;

/// Skip some tokens, abandon all frames but `keep`, then assume a complete phrase or a missing token.
#[derive(Clone, Copy)]
struct Repair<F> {
    skip: usize,
    keep: usize,
    phrase: Option<F>,
    missing: Option<u16>,
}

/// Tokens with their spans; a lexical error is `Err`, and is taken out once it has been logged.
type Window<T, E> = ::std::collections::VecDeque<(u16, Span, Result<Option<T>, Option<E>>)>;

/// Goes on from a logged error at the lookahead, with `frames` as they were before it, and logs the rest.
#[cold]
pub fn find_more_errors<R, I, T, E, U, S>(
    recogniser: &R,
    mut frames: Vec<R::Frame>,
    input: &mut Input<I, T, E, U, S>,
) where
    R: Recogniser,
    I: Iterator<Item = Result<(usize, T, usize), E>>,
    T: Lexeme,
{
    let count = input.log.names.len();
    let mut window: Window<T, E> =
        Some((input.kind, input.start..input.end, Err(None))).into_iter().collect();
    let (mut lost, mut skipped) = (true, 0);
    while input.log.unhandled == Unhandled::FindMore && !input.log.is_full() {
        while window.len() < WINDOW && window.back().is_none_or(|last| last.0 != END) {
            let end = window.back().map_or(input.end, |last| last.1.end);
            window.push_back(match input.tokens.next() {
                Some(Ok((start, token, end))) => (token.kind(), start..end, Ok(Some(token))),
                Some(Err(error)) => (INVALID, end..end, Err(Some(error))),
                None => (END, end..end, Ok(None)),
            });
        }
        let kind = window[0].0;
        let mut stack = Stack::over(&frames);
        let mut done = 1;
        if !lost && recogniser.feed(&mut stack, kind) {
            let (keep, top) = (stack.base.len(), stack.top);
            frames.truncate(keep);
            frames.extend(top);
        } else {
            if let (false, (_, span, Ok(token))) = (lost, &window[0]) {
                input.log.syntax(
                    span.clone(),
                    token.as_ref(),
                    &recogniser.expected(&frames, count),
                );
            }
            let kinds: Vec<u16> = window.iter().map(|token| token.0).collect();
            // Where no small repair helps, tokens are dropped until one follows some open phrase.
            let small = if skipped == 0 { count as u16 } else { 0 };
            let repair = best_repair(recogniser, &frames, &kinds, small);
            lost = repair.is_none();
            skipped = if lost { skipped + 1 } else { 0 };
            if let Some(repair) = repair {
                let stack = repaired(recogniser, &frames, repair).expect("it has been tried");
                let (keep, top) = (stack.base.len(), stack.top);
                frames.truncate(keep);
                frames.extend(top);
                done = repair.skip;
            }
        }
        for (_, span, token) in window.drain(..done) {
            input.end = span.end;
            if let Err(Some(error)) = token {
                input.log.push(ParseError::Lexer(error));
            }
        }
        if kind == END {
            return;
        }
    }
}

/// The repair after which the parse gets furthest; of equals, the smallest. Tokens below `count` may be inserted.
fn best_repair<R: Recogniser>(
    recogniser: &R,
    frames: &[R::Frame],
    kinds: &[u16],
    count: u16,
) -> Option<Repair<R::Frame>> {
    let mut best = (0, None);
    for skip in 0..kinds.len().min(if count == 0 { 1 } else { 4 }) {
        let plain = Repair { skip, keep: frames.len(), phrase: None, missing: None };
        let insertions = (INVALID + 1..count)
            .filter(|_| skip <= 1)
            .map(|token| Repair { missing: Some(token), ..plain });
        let abandonments = (1..=frames.len()).rev().take(DEEPEST).flat_map(|keep| {
            let phrases = recogniser.completions(frames[keep - 1]).into_iter().map(Some);
            phrases.chain(Some(None)).map(move |phrase| Repair { keep, phrase, ..plain })
        });
        for repair in Some(plain).into_iter().chain(insertions).chain(abandonments) {
            let Some(mut stack) = repaired(recogniser, frames, repair) else { continue };
            let parsed = kinds[skip..]
                .iter()
                .take_while(|&&token| recogniser.feed(&mut stack, token))
                .count();
            if skip + parsed == kinds.len() {
                return Some(repair);
            }
            if parsed >= CONVINCING && skip + parsed > best.0 {
                best = (skip + parsed, Some(repair));
            }
        }
    }
    best.1
}

fn repaired<'a, R: Recogniser>(
    recogniser: &R,
    frames: &'a [R::Frame],
    repair: Repair<R::Frame>,
) -> Option<Stack<'a, R::Frame>> {
    let mut stack =
        Stack { base: &frames[..repair.keep], top: repair.phrase.into_iter().collect() };
    repair.missing.is_none_or(|token| recogniser.feed(&mut stack, token)).then_some(stack)
}
