//! `--parse`: the textbook's driver (Dragon Book, 2nd edition, 4.6.3) on the plain table, with Yacc's recovery.

use support::Idx;

use super::Lr;
use super::automaton::StateId;
use super::table::Action;
use crate::grammar::TerminalId;
use crate::interpret::{Input, NodeId, Run};
use crate::runtime::{self, Recogniser, Stack, Step, Stop};

pub fn parse(lr: &Lr, start: usize, input: &mut Input, run: &mut Run) -> Step<NodeId> {
    let (mut states, mut nodes) = (vec![StateId::new(start)], Vec::new());
    input.advance();
    loop {
        // Default reductions would lose what was expected, so the token is tried out first.
        let token = TerminalId::new(input.kind.into());
        if !lr.accepts(&states, input.kind) {
            let kinds = input.log.names.len();
            if input.unexpected(|| lr.expected(&states, kinds)) != Stop::Error {
                return Err(Stop::Fatal);
            }
            if !can_recover(lr, &states, input.kind) {
                run.trace(input, nodes.iter().rev().copied(), |_| "error".into());
                runtime::find_more_errors(lr, states, input);
                return Err(Stop::Fatal);
            }
        }

        let next = loop {
            match lr.table.action(states[states.len() - 1], token) {
                Action::Shift(next) => break Some(next),
                Action::Error => break None,
                Action::Reduce(production) => {
                    let rule = lr.productions[production].rule.expect("accepting comes first");
                    run.trace(input, nodes.iter().rev().copied(), |grammar| {
                        format!("reduce {}", grammar.show_rule(rule))
                    });
                    let children = nodes.split_off(nodes.len() - lr.productions[production].length);
                    states.truncate(nodes.len() + 1);
                    let below = &lr.table.automaton[states[nodes.len()]];
                    states.push(
                        below.goto(run.grammar.rules[rule].lhs).expect("the state predicts it"),
                    );
                    nodes.push(run.reduce(rule, children));
                }
            }
        };

        let step = |text: &str, input: &Input, run: &mut Run| {
            run.trace(input, nodes.iter().rev().copied(), |_| text.into())
        };
        match next {
            Some(next) if lr.accepts_in(next) => {
                step("accept", input, run);
                return Ok(nodes[0]);
            }
            Some(next) => {
                step(&format!("shift, go to state {next}"), input, run);
                // The end of the input is never used up, so shifting it is no progress.
                if token != TerminalId::END {
                    input.count_shift();
                }
                let span = (input.start..input.end).into();
                states.push(next);
                nodes.push(run.token(
                    input.shift().or(Some(crate::interpret::Word { terminal: token, span })),
                ));
                input.advance();
            }
            None => {
                step("error", input, run);
                let (depth, next) = (0..states.len())
                    .rev()
                    .find_map(|depth| Some((depth, after_error(lr, states[depth])?)))
                    .ok_or(Stop::Fatal)?;
                states.truncate(depth + 1);
                nodes.truncate(depth);
                states.push(next);
                nodes.push(run.token(None));
                input.shift_error()?;
                while !lr.accepts(&states, input.kind) {
                    run.trace(input, nodes.iter().rev().copied(), |_| "drop the token".into());
                    input.discard()?;
                }
            }
        }
    }
}

fn after_error(lr: &Lr, state: StateId) -> Option<StateId> {
    lr.table.automaton[state].shift(TerminalId::ERROR)
}

/// Whether some state can shift `error` once the reductions before a faulty token have been made.
fn can_recover(lr: &Lr, states: &[StateId], token: u16) -> bool {
    let mut stack = Stack::over(states);
    lr.feed(&mut stack, token);
    std::iter::from_fn(|| stack.pop()).any(|state| after_error(lr, state).is_some())
}

impl Recogniser for Lr {
    type Frame = StateId;

    fn feed(&self, stack: &mut Stack<'_, StateId>, token: u16) -> bool {
        while let Some(top) = stack.last() {
            let production = match self.table.action(top, TerminalId::new(token.into())) {
                Action::Shift(next) => {
                    stack.push(next);
                    return true;
                }
                Action::Error => return false,
                Action::Reduce(production) => &self.productions[production],
            };
            (0..production.length).for_each(|_| _ = stack.pop());
            let next = stack
                .last()
                .zip(production.left)
                .and_then(|(below, left)| self.table.automaton[below].goto(left));
            let Some(next) = next else { return false };
            stack.push(next);
        }
        false
    }

    fn completions(&self, below: StateId) -> Vec<StateId> {
        self.table.automaton[below].gotos.iter().map(|goto| goto.1).collect()
    }
}
