//! Undoes sharing where it would cost. The DAG is later cut into trees at each shared node, which would
//! hide an address's shape from the selector; so each access gets its own copy of the cheap top of its
//! address, and `dead` removes the shared one if nothing else wants it.

use crate::ir::{BinaryOp, BlockId, Class, Function, Instruction, Line, Op, Temp, Value};
use support::IndexVec;

type Definitions = IndexVec<Temp, Option<(BlockId, BinaryOp, Value, Value)>>;

pub fn run(function: &mut Function) {
    let mut definitions: Definitions = function.temps.map(|_| None);
    let uses = function.use_counts();
    for (id, block) in function.blocks.entries() {
        for instruction in &block.instructions {
            let (Some(result), &Op::Binary(operator, a, b)) = (instruction.result, &instruction.op)
            else {
                continue;
            };
            // A counter's next value is wanted anyway, and its last one should not outlive it.
            let is_step =
                matches!((operator, a, b), (BinaryOp::Add, Value::Temp(_), Value::Int(_)));
            if !is_step || uses[result] <= 1 {
                definitions[result] = Some((id, operator, a, b));
            }
        }
    }
    for block in function.blocks.ids() {
        let old = std::mem::take(&mut function.blocks[block].instructions);
        let mut sinker = Sinker {
            function,
            definitions: &definitions,
            block,
            line: 0,
            out: Vec::with_capacity(old.len()),
        };
        for mut instruction in old {
            if let Op::Load(access) | Op::Store(access, _) = &mut instruction.op {
                sinker.line = instruction.line;
                access.base = sinker.address(access.base);
            }
            sinker.out.push(instruction);
        }
        function.blocks[block].instructions = sinker.out;
    }
}

struct Sinker<'a> {
    function: &'a mut Function,
    definitions: &'a Definitions,
    block: BlockId,
    line: Line,
    out: Vec<Instruction>,
}

impl Sinker<'_> {
    fn definition(&self, value: Value) -> Option<(BlockId, BinaryOp, Value, Value)> {
        self.definitions[value.temp()?]
    }

    fn emit(&mut self, operator: BinaryOp, a: Value, b: Value) -> Value {
        let result = self.function.new_temp(Class::Integer);
        self.out.push(Instruction {
            result: Some(result),
            op: Op::Binary(operator, a, b),
            line: self.line,
        });
        Value::Temp(result)
    }

    /// A sum from another block is copied only if that keeps no more values alive than the sum would.
    fn address(&mut self, address: Value) -> Value {
        match self.definition(address) {
            Some((block, BinaryOp::Add, base, offset))
                if block == self.block || base.temp().is_none() =>
            {
                let offset = self.scaled(offset);
                self.emit(BinaryOp::Add, base, offset)
            }
            _ => address,
        }
    }

    fn scaled(&mut self, offset: Value) -> Value {
        match self.definition(offset) {
            Some((_, BinaryOp::Mul, index, scale @ Value::Int(2 | 4 | 8))) => {
                let index = match self.definition(index) {
                    Some((block, BinaryOp::Add, base, step @ Value::Int(_)))
                        if block == self.block =>
                    {
                        self.emit(BinaryOp::Add, base, step)
                    }
                    _ => index,
                };
                self.emit(BinaryOp::Mul, index, scale)
            }
            _ => offset,
        }
    }
}
