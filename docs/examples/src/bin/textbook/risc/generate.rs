//! Delayed code generation: nothing is loaded until an instruction needs it.

use std::collections::HashMap;

use examples::Fault;

use super::machine::{Opcode, Register, Word};
use crate::arithmetic::Operator;

/// Where the value of a phrase is.
#[derive(Clone, Copy)]
pub enum Item {
    Constant(i64),
    Variable { address: i16 },
    Loaded(Register),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strategy {
    Delayed,
    /// Each operand is loaded as it is read, so the busy registers form a stack.
    RegisterStack,
}

pub struct Generator<'input> {
    strategy: Strategy,
    /// Each word with its place in the source.
    pub code: Vec<(Word, usize)>,
    /// By address, each with the place of its first use.
    pub variables: Vec<(&'input str, usize)>,
    addresses: HashMap<&'input str, usize>,
    busy: [bool; 32],
}

impl<'input> Generator<'input> {
    pub fn new(strategy: Strategy) -> Self {
        let (code, variables, addresses) = Default::default();
        Generator { strategy, code, variables, addresses, busy: [false; 32] }
    }

    pub fn constant(&mut self, value: i64, at: usize) -> Result<Item, Fault> {
        Ok(match self.strategy {
            Strategy::Delayed => Item::Constant(value),
            Strategy::RegisterStack => Item::Loaded(self.load_constant(value, at)?),
        })
    }

    pub fn variable(&mut self, name: &'input str, at: usize) -> Result<Item, Fault> {
        let address = *self.addresses.entry(name).or_insert_with(|| {
            self.variables.push((name, at));
            self.variables.len() - 1
        });
        let too_many = |_| Fault::new(at, "16 bits cannot address more than 32768 variables");
        let item = Item::Variable { address: address.try_into().map_err(too_many)? };
        Ok(match self.strategy {
            Strategy::Delayed => item,
            Strategy::RegisterStack => Item::Loaded(self.load(item, at)?),
        })
    }

    pub fn compute(
        &mut self,
        operator: Operator,
        left: Item,
        right: Item,
        at: usize,
    ) -> Result<Item, Fault> {
        let (left, right) = match (left, right) {
            (Item::Constant(left), Item::Constant(right)) => {
                return Ok(Item::Constant(operator.apply(left, right, at)?));
            }
            (_, Item::Constant(0)) if operator == Operator::Div => {
                return Err(Fault::new(at, "division by zero"));
            }
            (Item::Constant(_), _) if operator.commutes() => (right, left),
            _ => (left, right),
        };
        let b = self.load(left, at)?;
        let (opcode, c) = if let Item::Constant(value) = right
            && let Ok(immediate) = i16::try_from(value)
        {
            (Opcode::Immediate(operator), immediate)
        } else {
            let c = self.load(right, at)?;
            self.release(c);
            (Opcode::Registers(operator), c.0.into())
        };
        // The lowest free register is never R0, and for the last operator it is R1.
        self.release(b);
        let a = self.allocate(at)?;
        self.code.push((Word::encode(opcode, a, b, c), at));
        Ok(Item::Loaded(a))
    }

    /// Brings the value of the whole expression into R1.
    pub fn finish(&mut self, item: Item, at: usize) -> Result<(), Fault> {
        let register = self.load(item, at)?;
        if register != Register::RESULT {
            let copy = Opcode::Immediate(Operator::Add);
            self.code.push((Word::encode(copy, Register::RESULT, register, 0), at));
        }
        Ok(())
    }

    fn load(&mut self, item: Item, at: usize) -> Result<Register, Fault> {
        match item {
            Item::Loaded(register) => Ok(register),
            Item::Constant(0) => Ok(Register::ZERO),
            Item::Constant(value) => self.load_constant(value, at),
            Item::Variable { address } => {
                let register = self.allocate(at)?;
                self.code.push((Word::encode(Opcode::Load, register, Register::BASE, address), at));
                Ok(register)
            }
        }
    }

    /// Builds a constant 16 bits at a time, starting with the part that has the sign.
    fn load_constant(&mut self, value: i64, at: usize) -> Result<Register, Fault> {
        let register = self.allocate(at)?;
        let mut emit = |opcode, b, c| self.code.push((Word::encode(opcode, register, b, c), at));
        let mut shift = 0;
        while i16::try_from(value >> shift).is_err() {
            shift += 16;
        }
        emit(Opcode::Immediate(Operator::Add), Register::ZERO, (value >> shift) as i16);
        while shift > 0 {
            shift -= 16;
            emit(Opcode::Shift, register, 16);
            emit(Opcode::Or, register, (value >> shift) as i16);
        }
        Ok(register)
    }

    fn allocate(&mut self, at: usize) -> Result<Register, Fault> {
        let free = (1..Register::BASE.0).find(|&number| !self.busy[usize::from(number)]);
        let number = free.ok_or_else(|| Fault::new(at, "too few registers: all 30 are in use"))?;
        self.busy[usize::from(number)] = true;
        Ok(Register(number))
    }

    fn release(&mut self, register: Register) {
        self.busy[usize::from(register.0)] = false;
    }
}
