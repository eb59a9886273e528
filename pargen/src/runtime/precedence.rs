//! The operator-precedence parser. The relation between the topmost token and the next one decides
//! whether to shift or to reduce; the state of the checker says whether that can be done, and by which rule.

use super::formats::precedence::*;
use super::*;

#[derive(Clone, Copy)]
pub enum Move {
    Shift(u32),
    Reduce(u32),
}

#[inline]
fn look_up<K: Ord + Copy>(list: &[(K, u32)], key: K) -> Option<u32> {
    if list.len() <= 8 {
        return list.iter().find(|entry| entry.0 == key).map(|entry| entry.1);
    }
    list.binary_search_by_key(&key, |entry| entry.0).ok().map(|at| list[at].1)
}

impl Precedence<'_> {
    #[inline]
    fn next_move(&self, state: u32, token: u16) -> Option<Move> {
        let state = &self.states[state as usize];
        let takes_precedence = match self.relations {
            Relations::Functions(f, g) => f[state.row as usize] > g[usize::from(token)],
            Relations::Matrix(rows) => match rows[state.row as usize][usize::from(token)] {
                b' ' => return None,
                relation => relation == b'>',
            },
        };
        match state.reductions {
            _ if !takes_precedence => look_up(state.shifts, token).map(Move::Shift),
            &[(_, only)] => Some(Move::Reduce(only)),
            several => look_up(several, token).map(Move::Reduce),
        }
    }

    /// Lists the handles to reduce before the token, each with the state after it, and gives the state
    /// after the token. Nothing is done unless the token can come, so an error leaves the stack as it was.
    #[inline]
    fn plan(&self, states: &[u32], token: u16, reductions: &mut Vec<(u32, u32)>) -> Option<u32> {
        let (mut top, mut below) = (*states.last()?, states.len() - 1);
        reductions.clear();
        loop {
            match self.next_move(top, token)? {
                Move::Shift(state) => return Some(state),
                Move::Reduce(handle) => {
                    let Handle(nonterminal, length, _) = self.handles[handle as usize];
                    below = below + 1 - length as usize;
                    top = look_up(self.states[states[below - 1] as usize].operands, nonterminal)?;
                    reductions.push((handle, top));
                }
            }
        }
    }
}

impl Recogniser for Precedence<'_> {
    type Frame = u32;

    fn feed(&self, stack: &mut Stack<'_, u32>, token: u16) -> bool {
        while let Some(next) = stack.last().and_then(|state| self.next_move(state, token)) {
            let state = match next {
                Move::Shift(state) => Some(state),
                Move::Reduce(handle) => {
                    let Handle(nonterminal, length, _) = self.handles[handle as usize];
                    (0..length).for_each(|_| _ = stack.pop());
                    stack.last().and_then(|below| {
                        look_up(self.states[below as usize].operands, nonterminal)
                    })
                }
            };
            let Some(state) = state else { break };
            stack.push(state);
            if let Move::Shift(_) = next {
                return true;
            }
        }
        false
    }

    fn completions(&self, below: u32) -> Vec<u32> {
        self.states[below as usize].operands.iter().map(|operand| operand.1).collect()
    }
}

/// A value on the stack. An empty phrase starts at `usize::MAX`, so that it adds nothing to a span.
pub struct Slot<V> {
    pub value: V,
    pub start: usize,
    pub end: usize,
    nonterminal: u32,
}

/// What the parser is doing, for `pargen --trace`.
#[derive(Clone, Copy)]
pub enum Event {
    /// From this state.
    Shift(u32),
    /// This handle, from this state.
    Reduce(u32, u32),
    Error,
}

/// What goes with a state on the stack.
#[derive(Clone, Copy)]
struct Mark {
    /// How many steps of the current handle are done, and how many of its values they have not reached.
    done: u32,
    raw: u32,
    /// How many values there were. Recovery can come back only if none of them has changed.
    height: usize,
    changed: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Recovery {
    Over,
    ErrorComes,
    /// `error` has been shifted, and tokens are dropped until one can come.
    Dropping,
}

struct Parser<'a, V, R> {
    table: &'a Precedence<'a>,
    states: Vec<u32>,
    marks: Vec<Mark>,
    values: Vec<Slot<V>>,
    /// Raw values, set aside while a rule is applied to those beneath them.
    aside: Vec<Slot<V>>,
    reduce: R,
}

/// `token` makes a token's value. `reduce` makes a rule's from the top of the stack and its span.
#[inline]
pub fn parse<I, T, E, U, S, V>(
    table: &Precedence<'_>,
    start: u32,
    input: &mut Input<I, T, E, U, S>,
    mut token: impl FnMut(Option<T>) -> V,
    reduce: impl FnMut(u32, &mut [Slot<V>], Span, &mut Input<I, T, E, U, S>) -> Step<V>,
    mut watch: impl FnMut(Event, &[Slot<V>], &Input<I, T, E, U, S>),
) -> Step<V>
where
    I: Iterator<Item = Result<(usize, T, usize), E>>,
    T: Lexeme,
{
    let marks = vec![Mark { done: 0, raw: 0, height: 0, changed: false }];
    let mut parser =
        Parser { table, states: vec![start], marks, values: Vec::new(), aside: Vec::new(), reduce };
    let (mut reductions, mut recovery) = (Vec::new(), Recovery::Over);
    input.advance();
    loop {
        let kind = if recovery == Recovery::ErrorComes { ERROR } else { input.kind };
        let Some(state) = table.plan(&parser.states, kind, &mut reductions) else {
            if recovery == Recovery::Dropping {
                input.discard()?;
                continue;
            }
            watch(Event::Error, &parser.values, input);
            let count = input.log.names.len();
            let stop = input.unexpected(|| table.expected(&parser.states, count));
            if stop == Stop::Error && parser.error_rule().is_none() {
                find_more_errors(table, parser.states, input);
                return Err(stop);
            }
            recovery = parser.recover(stop, input)?;
            continue;
        };

        let (start, end) = (input.start, input.end);
        let mut step = reductions.iter().try_for_each(|&(handle, state)| {
            watch(Event::Reduce(handle, parser.top()), &parser.values, input);
            parser.reduce_handle(handle, state, input)
        });
        // Unless `yyclearin` has put another kind of token in its place.
        if step.is_ok() && (kind == ERROR || kind == input.kind) {
            watch(Event::Shift(parser.top()), &parser.values, input);
            let value = token(if kind == ERROR { None } else { input.shift() });
            step = parser.shift(state, Slot { value, start, end, nonterminal: 0 }, input);
            recovery = if kind == ERROR { Recovery::Dropping } else { Recovery::Over };
            if kind == END && step.is_ok() {
                return Ok(parser.values.swap_remove(0).value);
            } else if kind > ERROR {
                input.count_shift();
                input.advance();
            }
        }
        if let Err(stop) = step {
            recovery = parser.recover(stop, input)?;
        }
    }
}

impl<V, R> Parser<'_, V, R> {
    fn top(&self) -> u32 {
        self.states[self.states.len() - 1]
    }

    /// How much of the stack to keep so that `error` can come.
    fn error_rule(&self) -> Option<usize> {
        let is_intact = |keep: &usize| {
            !self.marks[keep - 1].changed && self.marks[keep - 1].height <= self.values.len()
        };
        let mut reductions = Vec::new();
        let keeps = (1..=self.states.len()).rev().filter(|_| self.table.has_error_rules);
        keeps
            .filter(is_intact)
            .find(|&keep| self.table.plan(&self.states[..keep], ERROR, &mut reductions).is_some())
    }

    #[cold]
    fn recover<I, T, E, U, S>(
        &mut self,
        stop: Stop,
        input: &mut Input<I, T, E, U, S>,
    ) -> Step<Recovery>
    where
        I: Iterator<Item = Result<(usize, T, usize), E>>,
        T: Lexeme,
    {
        let keep = self.error_rule().filter(|_| stop == Stop::Error).ok_or(stop)?;
        self.states.truncate(keep);
        self.marks.truncate(keep);
        self.values.truncate(self.marks[keep - 1].height);
        self.aside.clear();
        input.shift_error().map(|()| Recovery::ErrorComes)
    }

    #[inline]
    fn shift<In>(&mut self, state: u32, token: Slot<V>, input: &mut In) -> Step<()>
    where
        R: FnMut(u32, &mut [Slot<V>], Span, &mut In) -> Step<V>,
    {
        let (table, below) = (self.table, self.marks[self.marks.len() - 1]);
        let operand =
            u32::from(table.states[self.top() as usize].length == 0 && self.states.len() > 1);
        let State { length, agreed: (handle, agreed), .. } = table.states[state as usize];
        let (done, raw) =
            if length > operand + 1 { (below.done, below.raw + 1) } else { (0, operand + 1) };
        self.values.push(token);
        let raw = self.run(
            &table.handles[handle as usize].2[done as usize..agreed as usize],
            raw,
            input,
        )?;
        self.states.push(state);
        self.marks.push(Mark { done: agreed, raw, height: self.values.len(), changed: false });
        Ok(())
    }

    #[inline]
    fn reduce_handle<In>(&mut self, handle: u32, state: u32, input: &mut In) -> Step<()>
    where
        R: FnMut(u32, &mut [Slot<V>], Span, &mut In) -> Step<V>,
    {
        let (Handle(_, length, steps), top) =
            (&self.table.handles[handle as usize], self.marks[self.marks.len() - 1]);
        self.run(&steps[top.done as usize..], top.raw, input)?;
        let keep = self.states.len() - *length as usize;
        let below = self.marks[keep - 1];
        self.states.truncate(keep);
        self.marks.truncate(keep);
        self.states.push(state);
        self.marks.push(Mark {
            done: below.done,
            raw: below.raw + 1,
            height: self.values.len(),
            changed: false,
        });
        Ok(())
    }

    /// Takes steps over the topmost `raw` values, and says how many of those are left.
    fn run<In>(&mut self, steps: &[Op], mut raw: u32, input: &mut In) -> Step<u32>
    where
        R: FnMut(u32, &mut [Slot<V>], Span, &mut In) -> Step<V>,
    {
        let (table, others) = (self.table, self.aside.len());
        for &step in steps {
            match step {
                Op::Reduce(..) => {}
                _ if raw > 0 => raw -= 1,
                _ => self.values.extend(self.aside.pop()),
            }
            match step {
                Op::Token => {}
                Op::Operand(wanted) => loop {
                    let there = self.values[self.values.len() - 1 - raw as usize].nonterminal;
                    let Some(chain) =
                        (there != wanted).then(|| look_up(table.chains, (wanted, there))).flatten()
                    else {
                        break;
                    };
                    self.set_aside(&mut raw);
                    self.run(table.handles[chain as usize].2, 1, input)?;
                },
                Op::Reduce(rule, nonterminal, length) => {
                    self.set_aside(&mut raw);
                    let first = self.values.len() - length as usize;
                    if table.has_error_rules {
                        let above =
                            self.marks.iter_mut().rev().take_while(|mark| mark.height > first);
                        above.for_each(|mark| mark.changed = true);
                    }
                    let start = self.values[first..]
                        .iter()
                        .map(|slot| slot.start)
                        .find(|&start| start != usize::MAX);
                    let (start, end) = (
                        start.unwrap_or(usize::MAX),
                        self.values.last().map_or(0, |slot| slot.end),
                    );
                    let value = (self.reduce)(rule, &mut self.values, span(start, end), input)?;
                    self.values.truncate(first);
                    self.values.push(Slot { value, start, end, nonterminal });
                }
            }
        }
        while self.aside.len() > others {
            self.values.extend(self.aside.pop());
            raw += 1;
        }
        Ok(raw)
    }

    #[inline]
    fn set_aside(&mut self, raw: &mut u32) {
        for _ in 0..::std::mem::take(raw) {
            self.aside.extend(self.values.pop());
        }
    }
}
