//! The IR as numbered quadruples: an operation, two arguments and a result. A jump's result is the
//! number of its target, and arguments that do not fit go before it as `param`s.

use super::names::{self, Names};
use crate::ir::{BlockId, ENTRY, Exit, Op, Program};
use support::{Idx, Source};

enum Field {
    Text(String),
    Target(BlockId),
}

type Quad = (String, Vec<String>, Option<Field>);

pub fn quads(source: &Source, program: &Program) -> String {
    let mut out = String::new();
    for names in names::each(source, program) {
        let mut quads = Vec::new();
        for &parameter in &names.function.blocks[ENTRY].parameters {
            quads.push(("receive".into(), Vec::new(), Some(Field::Text(names.temp(parameter)))));
        }
        let mut starts = names.function.blocks.map(|_| 0);
        for id in names.function.blocks.ids() {
            starts[id] = quads.len() + 1;
            block(names, id, &mut quads);
        }
        line!(out, "{}:", names.function.name);
        for (number, (operation, arguments, result)) in (1..).zip(quads) {
            let result = match result {
                Some(Field::Text(text)) => text,
                Some(Field::Target(block)) => format!("({})", starts[block]),
                None => String::new(),
            };
            let [first, second] =
                [0, 1].map(|index| arguments.get(index).map_or("", String::as_str));
            line!(
                out,
                "{}",
                format!(
                    "{:>6}  {operation:<10} {first:<14} {second:<14} {result}",
                    format!("({number})")
                )
                .trim_end()
            );
        }
    }
    out
}

fn block(names: Names, id: BlockId, quads: &mut Vec<Quad>) {
    let block = &names.function.blocks[id];
    for instruction in &block.instructions {
        let mut operands: Vec<_> =
            names::operands(&instruction.op).into_iter().map(|value| names.value(value)).collect();
        let mut result = instruction.result.map(|temp| names.temp(temp));
        let (mut operation, mut parameters) = (names.operator(&instruction.op), Vec::new());
        match instruction.op {
            Op::Call(callee, _) => {
                (operation, parameters) = ("call".into(), operands);
                operands = vec![names.callee(callee), parameters.len().to_string()];
            }
            Op::Select(..) => parameters.push(operands.remove(0)),
            _ if operands.len() == 3 => result = operands.pop(),
            _ => {}
        }
        quads.extend(
            parameters.into_iter().map(|parameter| ("param".into(), vec![parameter], None)),
        );
        quads.push((operation, operands, result.map(Field::Text)));
    }
    let mut operands = Vec::new();
    block.exit.own_operands(|value| operands.push(names.value(value)));
    let jump = |target| ("j".into(), Vec::new(), Some(Field::Target(target)));
    let unless_next = |target| (BlockId::new(id.index() + 1) != target).then(|| jump(target));
    match &block.exit {
        Exit::Jump(edge) => quads.extend(unless_next(edge.target)),
        Exit::Branch(cond, _, _, [yes, no]) => {
            let (cond, taken, other) = if unless_next(yes.target).is_none() {
                (cond.negated(), no, yes)
            } else {
                (*cond, yes, no)
            };
            quads.push((
                format!("j{}", names::cond(cond)),
                operands,
                Some(Field::Target(taken.target)),
            ));
            quads.extend(unless_next(other.target));
        }
        // It skips that many of the jumps which follow.
        Exit::Table(_, edges) => {
            quads.push(("skip".into(), operands, None));
            quads.extend(edges.iter().map(|edge| jump(edge.target)));
        }
        Exit::Return(_) => quads.push(("return".into(), operands, None)),
        Exit::Fail(fault) => quads.push(("fail".into(), vec![format!("{fault:?}")], None)),
        Exit::Unreachable => {}
    }
}
