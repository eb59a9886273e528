//! Walks the plan with an explicit stack, so no input is too deep for it.

use support::Idx;

use super::plan::{Call, ContextId, Kind, NodeId, Plan};
use super::table::{self, Packed};
use crate::grammar::{Symbol, TerminalId};
use crate::interpret::{self, Input, Run};
use crate::runtime::descent::{Place, Trail};
use crate::runtime::formats::descent::Table;
use crate::runtime::{Step, Stop};

/// A function that is waiting for a call to return.
struct Caller {
    call: NodeId,
    next: NodeId,
    context: ContextId,
    /// Where its values start.
    base: usize,
}

struct Walker<'a> {
    plan: &'a Plan,
    packed: &'a Packed,
    table: &'a Table<'a>,
    trail: Trail<'a>,
    node: NodeId,
    context: ContextId,
    base: usize,
    callers: Vec<Caller>,
    /// The places of the callers that have tokens left to take, from the outermost.
    places: Vec<(usize, Place)>,
    values: Vec<interpret::NodeId>,
}

pub fn interpret(
    plan: &Plan,
    start: usize,
    input: &mut Input,
    run: &mut Run,
) -> Step<interpret::NodeId> {
    let packed = &table::pack(plan);
    let table = &Table { nodes: &packed.nodes, arms: &packed.arms, verdicts: &packed.verdicts };
    let (callers, places, values) = Default::default();
    let (node, context) = (plan.starts[start], ContextId::new(0));
    let mut walker = Walker {
        plan,
        packed,
        table,
        trail: Trail::new(table),
        node,
        context,
        base: 0,
        callers,
        places,
        values,
    };
    input.advance();
    let result = loop {
        match walker.step(input, run) {
            Ok(None) => {}
            Ok(Some(root)) => break Ok(root),
            Err(stop) => {
                run.trace(input, walker.values.iter().rev().copied(), |_| "error".into());
                if let Err(stop) = walker.recover(stop, input) {
                    break Err(stop);
                }
            }
        }
    };
    input.conclude(walker.trail, result.err());
    result
}

impl Walker<'_> {
    fn place(&self, node: NodeId) -> Place {
        (self.packed.number[node], self.context.index() as u16)
    }

    fn step(&mut self, input: &mut Input, run: &mut Run) -> Step<Option<interpret::NodeId>> {
        let (token, here) = (TerminalId::new(input.kind.into()), self.place(self.node));
        let outer = self.places.iter().rev().map(|&(_, place)| place);
        let stack = self.values.iter().rev().copied();
        self.node = match &self.plan.nodes[self.node].kind {
            &Kind::Shift(TerminalId::ERROR, next) => {
                run.trace(input, stack, |_| "match error".into());
                input.take_error(&mut self.trail);
                self.values.push(run.token(None));
                input.resume(&self.trail, [self.place(next)].into_iter().chain(outer))?;
                next
            }
            &Kind::Shift(wanted, next) if wanted == token => {
                run.trace(input, stack, |grammar| format!("match {}", grammar.show_token(token)));
                self.trail.passed.clear();
                self.values.push(run.token(input.shift()));
                input.count_shift();
                input.advance();
                next
            }
            &Kind::Call(Call { callee, context, next, .. }) => {
                run.trace(input, stack, |grammar| {
                    format!("expand {}", grammar.show(Symbol::Nonterminal(callee)))
                });
                self.places.extend(
                    Some((self.callers.len(), self.place(next))).filter(|(_, place)| place.0 != 0),
                );
                self.callers.push(Caller {
                    call: self.node,
                    next,
                    context: self.context,
                    base: self.base,
                });
                (self.context, self.base) = (context, self.values.len());
                self.plan.functions[&callee]
            }
            &Kind::Reduce(rule, next) => {
                run.trace(input, stack, |grammar| format!("complete {}", grammar.show_rule(rule)));
                let children =
                    self.values.split_off(self.values.len() - run.grammar.rules[rule].rhs.len());
                self.values.push(run.reduce(rule, children));
                next
            }
            Kind::Choose(choice) => {
                let places = [here].into_iter().chain(outer);
                let arm = choice.arm(token, &self.plan.contexts[self.context]);
                let by_default = !choice.is_trivial()
                    && arm.map(|arm| arm.target) == choice.default.as_ref().map(|arm| arm.target);
                match arm.filter(|_| {
                    !(by_default && choice.catches) || self.table.allows(places.clone(), input.kind)
                }) {
                    Some(arm) => {
                        self.trail.passed.extend(by_default.then_some(here));
                        arm.target
                    }
                    None => return Err(input.fail(&mut self.trail, places)),
                }
            }
            Kind::Return => self.leave().expect("a start is a call").next,
            Kind::Accept if token == TerminalId::END => {
                run.trace(input, stack, |_| "accept".into());
                return Ok(self.values.pop());
            }
            Kind::Shift(..) | Kind::Accept | Kind::Missing => {
                return Err(input.fail(&mut self.trail, [here].into_iter().chain(outer)));
            }
        };
        Ok(None)
    }

    fn leave(&mut self) -> Option<Caller> {
        let caller = self.callers.pop()?;
        self.places.pop_if(|(owner, _)| *owner == self.callers.len());
        (self.context, self.base) = (caller.context, caller.base);
        Some(caller)
    }

    /// Goes to the innermost choice at which `error` can come.
    fn recover(&mut self, stop: Stop, input: &mut Input) -> Step<()> {
        let mut catch = self.plan.catch_at(self.node);
        while catch.is_none() {
            catch = self.plan.catch_at(self.leave().ok_or(stop)?.call);
        }
        self.node = catch.ok_or(stop)?;
        self.values.truncate(self.base + self.plan.nodes[self.node].height);
        input.catch(&mut self.trail, stop)
    }
}
