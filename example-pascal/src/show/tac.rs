//! The text form of the IR.

use super::names::{self, Names};
use crate::ir::{Block, ENTRY, Edge, Exit, Instruction, Op, Program, Value};
use support::Source;

pub fn tac(source: &Source, program: &Program) -> String {
    let mut out = String::new();
    for global in &program.globals {
        match &global.contents {
            Some(bytes) => line!(out, "constant {} = \"{}\"", global.name, bytes.escape_ascii()),
            None => line!(out, "global {}[{}]", global.name, global.size),
        }
    }
    for names in names::each(source, program) {
        let function = names.function;
        line!(
            out,
            "\nfunction {}({})",
            function.name,
            names.values(function.blocks[ENTRY].parameters.iter().map(|&temp| Value::Temp(temp)))
        );
        function.slots.entries().for_each(|(slot, size)| line!(out, "    slot.{slot}[{size}]"));
        for (id, block) in function.blocks.entries() {
            line!(out, "B{id}:");
            names.block(block).for_each(|text| line!(out, "    {text}"));
        }
    }
    out
}

impl Names<'_> {
    pub fn block(&self, block: &Block) -> impl Iterator<Item = String> {
        block
            .instructions
            .iter()
            .map(|instruction| self.instruction(instruction))
            .chain([self.exit(&block.exit)])
    }

    fn instruction(&self, instruction: &Instruction) -> String {
        let value = |value| self.value(value);
        let text = match instruction.op {
            Op::Copy(a) => value(a),
            Op::Unary(operator, a) => format!("{} {}", names::unary(operator), value(a)),
            Op::Binary(_, a, b) | Op::Compare(_, a, b) => {
                format!("{} {} {}", value(a), self.operator(&instruction.op), value(b))
            }
            Op::Select(flag, a, b) => format!("{} ? {} : {}", value(flag), value(a), value(b)),
            Op::Load(access) => self.access(access),
            Op::Store(access, a) => format!("{} = {}", self.access(access), value(a)),
            Op::Check(cond, a, b, fault) => {
                format!("check {} {} {} else {fault:?}", value(a), names::cond(cond), value(b))
            }
            Op::CheckRange(a, low, high, fault) => {
                format!("check {} in {low}..{high} else {fault:?}", value(a))
            }
            Op::Call(_, ref arguments) => format!(
                "{}({})",
                self.operator(&instruction.op),
                self.values(arguments.iter().copied())
            ),
        };
        instruction.result.map_or(String::new(), |result| format!("{} = ", self.temp(result)))
            + &text
    }

    fn exit(&self, exit: &Exit) -> String {
        let edge = |edge: &Edge| format!("B{}", edge.target);
        match exit {
            Exit::Jump(to) => format!("goto {}", edge(to)),
            Exit::Branch(cond, a, b, [yes, no]) => {
                format!(
                    "if {} {} {} goto {} else {}",
                    self.value(*a),
                    names::cond(*cond),
                    self.value(*b),
                    edge(yes),
                    edge(no)
                )
            }
            Exit::Table(index, edges) => format!(
                "goto [{}][{}]",
                edges.iter().map(edge).collect::<Vec<_>>().join(", "),
                self.value(*index)
            ),
            Exit::Return(Some(value)) => format!("return {}", self.value(*value)),
            Exit::Return(None) => "return".into(),
            Exit::Fail(fault) => format!("fail {fault:?}"),
            Exit::Unreachable => "unreachable".into(),
        }
    }
}
