//! Appends instructions to a function, block by block.

use crate::ir::{
    BinaryOp, Block, BlockId, Callee, Class, Cond, ENTRY, Exit, Function, Instruction, Line, Op,
};
use crate::ir::{Routine, Temp, UnaryOp, Value, flow};
use std::ops::Range;

/// In one function.
pub const MAX_INSTRUCTIONS: usize = 2_500_000;

pub struct Builder {
    /// The instructions so far. Those past the limit are only counted.
    pub size: usize,
    pub function: Function,
    current: BlockId,
    pub line: Line,
    /// The offsets that are known to be on `line`.
    pub line_span: Range<u32>,
}

impl Builder {
    pub fn new(name: String) -> Builder {
        let mut function = Function { name, ..Function::default() };
        function.blocks.push(Block::default());
        Builder { size: 0, function, current: ENTRY, line: 1, line_span: 0..0 }
    }

    /// `None` if it is too large.
    pub fn finish(mut self) -> Option<Function> {
        self.function.reorder(&flow::natural_order(&self.function));
        (!self.is_full()).then_some(self.function)
    }

    pub fn is_full(&self) -> bool {
        self.size > MAX_INSTRUCTIONS
    }

    pub fn parameter(&mut self, class: Class, extent: i64) -> Temp {
        let temp = self.function.new_temp(class);
        self.function.temps[temp].extent = extent as u32;
        self.function.blocks[ENTRY].parameters.push(temp);
        temp
    }

    pub fn slot(&mut self, size: i64) -> Value {
        Value::Slot(self.function.slots.push(size))
    }

    pub fn new_block(&mut self) -> BlockId {
        self.size += 1;
        if self.is_full() { self.current } else { self.function.blocks.push(Block::default()) }
    }

    pub fn new_blocks<const N: usize>(&mut self) -> [BlockId; N] {
        [(); N].map(|()| self.new_block())
    }

    /// Ends the current block. Code may follow only after `resume`.
    pub fn exit(&mut self, exit: Exit) {
        let block = &mut self.function.blocks[self.current];
        (block.exit, block.exit_line) = (exit, self.line);
    }

    pub fn resume(&mut self, block: BlockId) {
        self.current = block;
    }

    pub fn jump(&mut self, target: BlockId) {
        self.exit(Exit::Jump(target.into()));
    }

    /// Runs on into a block.
    pub fn enter(&mut self, block: BlockId) {
        self.jump(block);
        self.resume(block);
    }

    pub fn branch(&mut self, cond: Cond, a: Value, b: Value, targets: [BlockId; 2]) {
        self.exit(Exit::Branch(cond, a, b, targets.map(Into::into)));
    }

    /// Goes on in a new block if the condition holds, and otherwise to `other`.
    pub fn continue_if(&mut self, cond: Cond, a: Value, b: Value, other: BlockId) {
        let next = self.new_block();
        self.branch(cond, a, b, [next, other]);
        self.resume(next);
    }

    fn push(&mut self, result: Option<Temp>, op: Op) {
        self.size += 1;
        if !self.is_full() {
            self.function.blocks[self.current].instructions.push(Instruction {
                result,
                op,
                line: self.line,
            });
        }
    }

    pub fn effect(&mut self, op: Op) {
        self.push(None, op);
    }

    pub fn compute(&mut self, class: Class, op: Op) -> Value {
        let temp = self.function.new_temp(class);
        self.push(Some(temp), op);
        Value::Temp(temp)
    }

    pub fn assign(&mut self, temp: Temp, value: Value) {
        self.push(Some(temp), Op::Copy(value));
    }

    /// The value as it is now, whatever is assigned later.
    pub fn snapshot(&mut self, value: Value) -> Value {
        if value.temp().is_some() {
            self.compute(self.function.class(value), Op::Copy(value))
        } else {
            value
        }
    }

    pub fn unary(&mut self, operator: UnaryOp, a: Value) -> Value {
        self.compute(operator.classes().1, Op::Unary(operator, a))
    }

    /// Sizes and offsets are mostly known, and are worked out here so that unoptimised code stays readable.
    pub fn binary(&mut self, operator: BinaryOp, a: Value, b: Value) -> Value {
        match (operator, a, b) {
            (_, Value::Int(a), Value::Int(b)) if let Some(result) = operator.apply(a, b) => {
                Value::Int(result)
            }
            (BinaryOp::Add | BinaryOp::Sub | BinaryOp::Or, _, Value::Int(0))
            | (BinaryOp::Mul, _, Value::Int(1)) => a,
            (BinaryOp::Or, Value::Int(0), _) => b,
            _ => self.compute(operator.class(), Op::Binary(operator, a, b)),
        }
    }

    pub fn compare(&mut self, cond: Cond, a: Value, b: Value) -> Value {
        self.compute(Class::Integer, Op::Compare(cond, a, b))
    }

    pub fn library(&mut self, routine: Routine, arguments: &[Value]) {
        self.effect(Op::Call(Callee::Library(routine), arguments.into()));
    }

    pub fn library_value(&mut self, class: Class, routine: Routine, arguments: &[Value]) -> Value {
        self.compute(class, Op::Call(Callee::Library(routine), arguments.into()))
    }
}
