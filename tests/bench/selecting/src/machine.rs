//! The trees that both selectors read, and the code that they write.

use crate::rules::{Operator, TreeNode};

pub struct Tree {
    pub operator: Operator,
    pub value: u32,
    pub children: Box<[Tree]>,
}

impl TreeNode for &Tree {
    fn operator(self) -> Operator {
        self.operator
    }

    fn child(self, index: usize) -> Self {
        &self.children[index]
    }
}

pub type Register = u32;

#[derive(Clone, Copy)]
pub enum Opcode {
    Store,
    StoreIndirect,
    LoadConstant,
    Load,
    LoadIndexed,
    AddIndexed,
    Increment,
    Add,
    Sub,
    Mul,
}

#[derive(Default)]
pub struct Code(Vec<(Opcode, [u32; 3])>);

impl Code {
    /// Each instruction writes a new register.
    pub fn emit(
        &mut self,
        opcode: Opcode,
        first: Register,
        second: Register,
        constant: u32,
    ) -> Register {
        self.0.push((opcode, [first, second, constant]));
        self.0.len() as Register
    }

    /// Empties the code.
    pub fn checksum(&mut self) -> u64 {
        let word = |(opcode, [a, b, c]): (Opcode, [u32; 3])| {
            opcode as u64 + u64::from(a ^ b << 8 ^ c << 16) * 16
        };
        self.0.drain(..).fold(0, |sum, instruction| sum.rotate_left(5) ^ word(instruction))
    }
}
