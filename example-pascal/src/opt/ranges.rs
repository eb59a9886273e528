//! Range analysis, which drops the checks that cannot fail and the branches that cannot go both ways.
//!
//! A walk of the dominator tree gives each integer an interval, which branches and checks narrow in the
//! part of the tree below them. What comes round a loop is taken from the walk before, and is at first
//! anything at all; so every walk is sound, and each is sharper than the last. Declared types are never
//! trusted, since a variable may be undefined.

use super::interval::Interval;
use crate::ir::flow::{Flow, Visit};
use crate::ir::{
    BinaryOp, Callee, Class, Cond, ENTRY, Edge, Exit, Function, Instruction, Op, Routine, Temp,
    TempInfo, UnaryOp, Value,
};
use support::IndexVec;

/// Enough for the bounds of a loop to reach the loops two levels inside it.
const WALKS: usize = 3;
/// A counter that steps by no more than this would take years to wrap, and is taken not to.
const MAX_STEP: i64 = 256;

/// The values that edges give a block's parameter.
#[derive(Clone, Copy, Default)]
struct Incoming {
    forward: Option<Interval>,
    back: Option<Interval>,
    /// Whether some edge back may bring a greater value than the parameter had, or a smaller one.
    rises: bool,
    falls: bool,
}

struct Analysis<'a> {
    temps: &'a IndexVec<Temp, TempInfo>,
    ranges: IndexVec<Temp, Interval>,
    undo: Vec<(Temp, Interval)>,
    incoming: IndexVec<Temp, Incoming>,
}

pub fn run(function: &mut Function) {
    let flow = Flow::new(function);
    let incoming = directions(function, &flow);
    let Function { temps, blocks, .. } = function;
    let mut analysis =
        Analysis { temps, ranges: temps.map(|_| Interval::ALL), undo: Vec::new(), incoming };
    let mut marks = Vec::new();
    for _ in 0..if flow.has_cycle() { WALKS } else { 1 } {
        for &visit in &flow.walk {
            let Visit::Enter(id) = visit else {
                analysis.restore(marks.pop().unwrap_or(0));
                continue;
            };
            marks.push(analysis.undo.len());
            blocks[id]
                .parameters
                .iter()
                .filter(|_| id != ENTRY)
                .for_each(|&parameter| analysis.merge(parameter));
            if let [from] = flow.predecessors[id]
                && let Exit::Branch(cond, a, b, ref edges) = blocks[from].exit
            {
                analysis.assume(if edges[0].target == id { cond } else { cond.negated() }, a, b);
            }
            blocks[id].instructions.retain_mut(|instruction| analysis.instruction(instruction));
            analysis.decide_branch(&mut blocks[id].exit);
            for (index, edge) in blocks[id]
                .exit
                .edges()
                .iter()
                .enumerate()
                .filter(|(_, edge)| !edge.arguments.is_empty())
            {
                let mark = analysis.undo.len();
                if let Exit::Branch(cond, a, b, _) = blocks[id].exit {
                    analysis.assume(if index == 0 { cond } else { cond.negated() }, a, b);
                }
                analysis.send(
                    edge,
                    &blocks[edge.target].parameters,
                    flow.retreats(id, edge.target),
                );
                analysis.restore(mark);
            }
        }
    }
}

/// Finds which way each parameter of a loop can move.
fn directions(function: &Function, flow: &Flow) -> IndexVec<Temp, Incoming> {
    let mut steps = function.temps.map(|_| None);
    for instruction in function.instructions() {
        if let (Some(result), &Op::Binary(operator, base, Value::Int(step))) =
            (instruction.result, &instruction.op)
            && (operator == BinaryOp::CheckedAdd
                || (operator == BinaryOp::Add && step.unsigned_abs() <= MAX_STEP as u64))
        {
            steps[result] = Some((base, step));
        }
    }
    let mut incoming = function.temps.map(|_| Incoming::default());
    for &id in &flow.order {
        for edge in
            function.blocks[id].exit.edges().iter().filter(|edge| flow.retreats(id, edge.target))
        {
            for (&parameter, &argument) in
                function.blocks[edge.target].parameters.iter().zip(&edge.arguments)
            {
                let (base, step) =
                    argument.temp().and_then(|temp| steps[temp]).unwrap_or((argument, 0));
                // In a cycle with two entries, the parameter's value may not have come by a forward edge.
                let is_other = base != Value::Temp(parameter) || !flow.dominates(edge.target, id);
                let entry = &mut incoming[parameter];
                *entry = Incoming {
                    back: Some(Interval::ALL),
                    rises: entry.rises || is_other || step > 0,
                    falls: entry.falls || is_other || step < 0,
                    ..*entry
                };
            }
        }
    }
    incoming
}

impl Analysis<'_> {
    fn range(&self, value: Value) -> Interval {
        match value {
            Value::Temp(temp) => self.ranges[temp],
            Value::Int(value) => Interval::new(value, value),
            _ => Interval::ALL,
        }
    }

    fn narrow(&mut self, value: Value, to: Option<Interval>) {
        if let (Value::Temp(temp), Some(to)) = (value, to) {
            self.undo.push((temp, std::mem::replace(&mut self.ranges[temp], to)));
        }
    }

    fn restore(&mut self, mark: usize) {
        self.undo.drain(mark..).rev().for_each(|(temp, old)| self.ranges[temp] = old);
    }

    fn is_real(&self, value: Value) -> bool {
        value
            .temp()
            .map_or(matches!(value, Value::Real(_)), |temp| self.temps[temp].class == Class::Real)
    }

    fn assume(&mut self, cond: Cond, a: Value, b: Value) {
        if !self.is_real(a) {
            self.narrow(a, self.range(a).given(cond, self.range(b)));
            self.narrow(b, self.range(b).given(cond.swapped(), self.range(a)));
        }
    }

    fn outcome(&self, cond: Cond, a: Value, b: Value) -> Option<bool> {
        let is_impossible =
            |cond| !self.is_real(a) && self.range(a).given(cond, self.range(b)).is_none();
        [true, false]
            .into_iter()
            .find(|&truth| is_impossible(if truth { cond.negated() } else { cond }))
    }

    fn send(&mut self, edge: &Edge, parameters: &[Temp], is_back: bool) {
        for (&parameter, &argument) in parameters.iter().zip(&edge.arguments) {
            let (range, incoming) = (self.range(argument), &mut self.incoming[parameter]);
            let all = if is_back { &mut incoming.back } else { &mut incoming.forward };
            *all = Some(all.map_or(range, |all| all.hull(range)));
        }
    }

    fn merge(&mut self, parameter: Temp) {
        let Incoming { forward, back, rises, falls } = &mut self.incoming[parameter];
        self.ranges[parameter] = match (forward.take(), back.take()) {
            (Some(start), Some(back)) => {
                let all = start.hull(back);
                Interval::new(
                    if *falls { all.low } else { start.low },
                    if *rises { all.high } else { start.high },
                )
            }
            (start, back) => start.or(back).unwrap_or(Interval::ALL),
        };
    }

    fn decide_branch(&self, exit: &mut Exit) {
        if let Exit::Branch(cond, a, b, ref edges) = *exit
            && let Some(truth) = self.outcome(cond, a, b)
        {
            *exit = Exit::Jump(edges[usize::from(!truth)].clone());
        }
    }

    /// Says whether the instruction is still needed.
    fn instruction(&mut self, Instruction { result, op, .. }: &mut Instruction) -> bool {
        let range = match *op {
            Op::Check(cond, a, b, _) => {
                let needed = self.outcome(cond, a, b) != Some(true);
                self.assume(cond, a, b);
                return needed;
            }
            Op::CheckRange(value, low, high, fault) => {
                let known = self.range(value);
                self.narrow(value, known.intersection(Interval::new(low, high)));
                match (known.low >= low, known.high <= high) {
                    (true, true) => return false,
                    (true, false) => {
                        *op = Op::Check(Cond::LessOrEqual, value, Value::Int(high), fault)
                    }
                    (false, true) => {
                        *op = Op::Check(Cond::GreaterOrEqual, value, Value::Int(low), fault)
                    }
                    (false, false) => {}
                }
                return true;
            }
            Op::Binary(ref mut operator, a, b) if operator.class() == Class::Integer => {
                self.binary(operator, a, b)
            }
            Op::Compare(cond, a, b) => self
                .outcome(cond, a, b)
                .map_or(Interval::new(0, 1), |truth| self.range(Value::Int(truth.into()))),
            Op::Copy(value) => self.range(value),
            Op::Select(_, a, b) => self.range(a).hull(self.range(b)),
            Op::Unary(UnaryOp::Abs, value)
                if let Interval { low, high } = self.range(value)
                    && low > i64::MIN =>
            {
                Interval::new(0, high.max(-low))
            }
            Op::Load(access) => Interval::new(access.width.range().0, access.width.range().1),
            Op::Call(Callee::Library(Routine::ReadChar), _) => Interval::new(0, 255),
            Op::Call(Callee::Library(Routine::NewChecked), _) => Interval::new(1, i64::MAX),
            _ => Interval::ALL,
        };
        if let Some(result) = *result {
            self.ranges[result] = range;
            if range.low == range.high && !op.has_effect() {
                *op = Op::Copy(Value::Int(range.low));
            }
        }
        true
    }

    fn binary(&self, operator: &mut BinaryOp, a: Value, b: Value) -> Interval {
        let (left, right) = (self.range(a), self.range(b));
        let (range, overflows) = left.apply(*operator, right);
        *operator = match operator.unchecked() {
            BinaryOp::Div if left.low >= 0 && right.low >= 0 => BinaryOp::NaturalDiv,
            BinaryOp::Mod if left.low >= 0 => BinaryOp::NaturalMod,
            unchecked if !overflows => unchecked,
            _ => *operator,
        };
        range
    }
}
