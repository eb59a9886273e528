//! Strength reduction (Dragon Book, 2nd edition, 9.1.8). In an innermost loop, the product of a counter
//! and an invariant becomes a second counter. It needs the preheaders that `hoist` leaves.

use super::hoist::homes;
use crate::ir::flow::Flow;
use crate::ir::loops::{Loop, Loops};
use crate::ir::{BinaryOp, BlockId, Class, Function, Instruction, Op, Temp, Value};
use support::IndexVec;

/// Each new counter takes a register for the whole loop.
const MAX_NEW_COUNTERS: usize = 3;

pub fn run(function: &mut Function) {
    if !function.instructions().any(|instruction| as_product(&instruction.op).is_some()) {
        return;
    }
    let flow = Flow::new(function);
    let home = homes(function);
    for this in Loops::new(&flow).all.iter().filter(|this| this.is_innermost) {
        if let [preheader, latch] = flow.predecessors[this.header] {
            reduce(function, this, [preheader, latch], &flow, &home);
        }
    }
}

/// A power of two is a shift, or is free in an address.
fn as_product(op: &Op) -> Option<[Value; 2]> {
    match *op {
        Op::Binary(BinaryOp::Mul, _, Value::Int(factor)) if factor.count_ones() == 1 => None,
        Op::Binary(BinaryOp::Mul, a, b) => Some([a, b]),
        _ => None,
    }
}

fn reduce(
    function: &mut Function,
    this: &Loop,
    [preheader, latch]: [BlockId; 2],
    flow: &Flow,
    home: &IndexVec<Temp, BlockId>,
) {
    let is_invariant = |value: Value| {
        value.temp().is_none_or(|temp| {
            home.get(temp).is_some_and(|&at| flow.rank[at] < flow.rank[this.header])
        })
    };
    let Some(back) =
        function.blocks[latch].exit.edges().iter().position(|edge| edge.target == this.header)
    else {
        return;
    };
    let instructions = || {
        this.blocks.iter().flat_map(|&id| {
            function.blocks[id].instructions.iter().enumerate().map(move |(at, it)| (id, at, it))
        })
    };

    let (parameters, next_values) = (
        &function.blocks[this.header].parameters,
        &function.blocks[latch].exit.edges()[back].arguments,
    );
    let counters: Vec<_> = (instructions().filter_map(|(.., instruction)| match instruction.op {
        Op::Binary(
            BinaryOp::Add | BinaryOp::CheckedAdd,
            Value::Temp(counter),
            Value::Int(step),
        ) if home.get(counter) == Some(&this.header) => {
            let index = parameters.iter().take(64).position(|&parameter| parameter == counter)?;
            (next_values[index].temp() == instruction.result).then_some((
                Value::Temp(counter),
                index,
                step,
            ))
        }
        _ => None,
    }))
    .collect();
    let products = instructions().filter(|&(id, ..)| flow.dominates(id, latch)).filter_map(
        |(id, at, instruction)| {
            let [a, b] = as_product(&instruction.op)?;
            let scaled = |counter, factor| {
                counters
                    .iter()
                    .find(|found| found.0 == counter && is_invariant(factor))
                    .map(|&(_, index, step)| (index, step, factor))
            };
            Some((id, at, scaled(a, b).or_else(|| scaled(b, a))?))
        },
    );

    for (id, at, (index, step, factor)) in products.take(MAX_NEW_COUNTERS).collect::<Vec<_>>() {
        let counter = function.new_temp(Class::Integer);
        function.blocks[this.header].parameters.push(counter);
        function.blocks[id].instructions[at].op = Op::Copy(Value::Temp(counter));
        let start = function.blocks[preheader].exit.edges()[0].arguments[index];
        let [start, stride] = [start, Value::Int(step)]
            .map(|value| append(function, preheader, BinaryOp::Mul, factor, value));
        let next = append(function, latch, BinaryOp::Add, Value::Temp(counter), stride);
        function.blocks[preheader].exit.edges_mut()[0].arguments.push(start);
        function.blocks[latch].exit.edges_mut()[back].arguments.push(next);
    }
}

fn append(function: &mut Function, id: BlockId, operator: BinaryOp, a: Value, b: Value) -> Value {
    match (operator, a, b) {
        (_, Value::Int(a), Value::Int(b)) if let Some(result) = operator.apply(a, b) => {
            Value::Int(result)
        }
        (BinaryOp::Mul, _, Value::Int(1)) => a,
        _ => {
            let (result, block) = (function.new_temp(Class::Integer), &mut function.blocks[id]);
            block.instructions.push(Instruction {
                result: Some(result),
                op: Op::Binary(operator, a, b),
                line: block.exit_line,
            });
            Value::Temp(result)
        }
    }
}
