//! The machine: 32 registers of 64 bits, and instructions of 32 bits.

use std::fmt;

use examples::Fault;

use crate::arithmetic::Operator;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Register(pub u8);

impl Register {
    /// Always holds 0.
    pub const ZERO: Register = Register(0);
    pub const RESULT: Register = Register(1);
    /// Holds the address of the first variable.
    pub const BASE: Register = Register(31);
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Opcode {
    /// `R.a = R.b op R.c`
    Registers(Operator),
    /// `R.a = R.b op c`
    Immediate(Operator),
    /// `R.a = R.b | c`, where `c` has no sign
    Or,
    /// `R.a = R.b << c`
    Shift,
    /// `R.a = memory[R.b + c]`
    Load,
}

const OPCODES: [(Opcode, u32, &str); 11] = [
    (Opcode::Registers(Operator::Add), 0, "ADD"),
    (Opcode::Registers(Operator::Sub), 1, "SUB"),
    (Opcode::Registers(Operator::Mul), 2, "MUL"),
    (Opcode::Registers(Operator::Div), 3, "DIV"),
    (Opcode::Immediate(Operator::Add), 16, "ADDI"),
    (Opcode::Immediate(Operator::Sub), 17, "SUBI"),
    (Opcode::Immediate(Operator::Mul), 18, "MULI"),
    (Opcode::Immediate(Operator::Div), 19, "DIVI"),
    (Opcode::Or, 24, "ORI"),
    (Opcode::Shift, 28, "LSHI"),
    (Opcode::Load, 32, "LDW"),
];

/// An instruction in format F1: 6 bits of opcode, 5 of `a`, 5 of `b` and 16 of `c`.
#[derive(Clone, Copy)]
pub struct Word(u32);

impl Word {
    pub fn encode(opcode: Opcode, a: Register, b: Register, c: i16) -> Word {
        let (_, op, _) = OPCODES.iter().find(|row| row.0 == opcode).expect("each opcode has a row");
        Word(op << 26 | u32::from(a.0) << 21 | u32::from(b.0) << 16 | u32::from(c as u16))
    }

    /// The opcode and its mnemonic.
    fn opcode(self) -> (Opcode, &'static str) {
        let row = OPCODES.iter().find(|row| row.1 == self.0 >> 26).expect("`encode` made the word");
        (row.0, row.2)
    }

    fn operands(self) -> (usize, usize, i16) {
        ((self.0 >> 21 & 31) as usize, (self.0 >> 16 & 31) as usize, self.0 as i16)
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ((opcode, mnemonic), (a, b, c)) = (self.opcode(), self.operands());
        write!(f, "{:08x}  {mnemonic} R{a}, R{b}, ", self.0)?;
        match opcode {
            Opcode::Registers(_) => write!(f, "R{c}"),
            Opcode::Or => write!(f, "{}", c as u16),
            _ => write!(f, "{c}"),
        }
    }
}

/// Decodes and runs the words, each of which comes with its place in the source.
pub fn simulate(code: &[(Word, usize)], memory: &[i64]) -> Result<i64, Fault> {
    let mut registers = [0; 32];
    for &(word, offset) in code {
        let (a, b, c) = word.operands();
        let left = registers[b];
        registers[a] = match word.opcode().0 {
            Opcode::Registers(operator) => operator.apply(left, registers[c as usize], offset)?,
            Opcode::Immediate(operator) => operator.apply(left, c.into(), offset)?,
            Opcode::Or => left | i64::from(c as u16),
            Opcode::Shift => left << c,
            Opcode::Load => memory[(left + i64::from(c)) as usize],
        };
        registers[usize::from(Register::ZERO.0)] = 0;
    }
    Ok(registers[usize::from(Register::RESULT.0)])
}
