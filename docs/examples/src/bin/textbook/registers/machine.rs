//! A machine that loads, stores and computes.

use std::collections::HashMap;

use examples::Fault;

use crate::arithmetic::{Operator, Variables};
use crate::names::is_numbered;

/// Registers count from 1.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Register(pub usize);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Operand<'input> {
    Register(Register),
    Constant(i64),
    Variable(&'input str),
    Temporary(usize),
}

#[derive(Clone, Copy)]
pub enum Instruction<'input> {
    Load(Register, Operand<'input>),
    Store(Operand<'input>, Register),
    /// The result, then the operands.
    Apply(Operator, Register, Register, Operand<'input>),
}

/// Instructions, each with its place in the source.
pub type Code<'input> = Vec<(Instruction<'input>, usize)>;

impl Operand<'_> {
    pub fn show(self, temporary_prefix: &str) -> String {
        match self {
            Operand::Register(Register(number)) => format!("R{number}"),
            Operand::Constant(value) => format!("#{value}"),
            Operand::Variable(name) if is_numbered(name, "R") => format!("\"{name}\""),
            Operand::Variable(name) => name.to_owned(),
            Operand::Temporary(number) => format!("{temporary_prefix}{number}"),
        }
    }
}

impl Instruction<'_> {
    pub fn show(self, temporary_prefix: &str) -> String {
        let show = |operand: Operand| operand.show(temporary_prefix);
        match self {
            Instruction::Load(to, from) => format!("LD R{}, {}", to.0, show(from)),
            Instruction::Store(to, from) => format!("ST {}, R{}", show(to), from.0),
            Instruction::Apply(operator, to, left, right) => {
                format!("{} R{}, R{}, {}", operator.mnemonic(), to.0, left.0, show(right))
            }
        }
    }
}

/// The value that the last instruction gives.
pub fn simulate(code: &Code, variables: &Variables) -> Result<i64, Fault> {
    let (mut cells, mut value) = (HashMap::new(), 0);
    for &(instruction, offset) in code {
        let read = |operand| match operand {
            Operand::Constant(value) => Ok(value),
            Operand::Variable(name) => variables.value(name, offset),
            Operand::Register(_) | Operand::Temporary(_) => Ok(cells[&operand]),
        };
        let target;
        (target, value) = match instruction {
            Instruction::Load(to, from) => (Operand::Register(to), read(from)?),
            Instruction::Store(to, from) => (to, read(Operand::Register(from))?),
            Instruction::Apply(operator, to, left, right) => {
                let left = read(Operand::Register(left))?;
                (Operand::Register(to), operator.apply(left, read(right)?, offset)?)
            }
        };
        cells.insert(target, value);
    }
    Ok(value)
}
