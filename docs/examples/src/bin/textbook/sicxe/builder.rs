//! The semantic routines, which check names and write quadruples. Each `at` is a place in the source.

use std::collections::HashMap;

use examples::Fault;

use super::quads::{Intermediate, Operand, Position, Program, Quad, Routine, Variable};
use crate::arithmetic::Operator;

#[derive(Default)]
pub struct Builder {
    pub program: Program,
    /// By name in upper case.
    symbols: HashMap<String, Variable>,
    /// For each variable, whether an open loop counts with it.
    counting: Vec<bool>,
    intermediates: usize,
}

/// A loop whose body has not ended.
pub struct Loop {
    index: Variable,
    limit: Operand,
    test: Position,
}

impl Builder {
    pub fn name(&mut self, name: &str) {
        self.program.name = name.to_uppercase();
    }

    pub fn declare(&mut self, names: &[(&str, usize)]) -> Result<(), Fault> {
        for &(name, at) in names {
            let variable = Variable(self.program.variables.len());
            if self.symbols.insert(name.to_uppercase(), variable).is_some() {
                return Err(Fault::new(at, format!("`{name}` is declared twice")));
            }
            self.program.variables.push(name.to_uppercase());
            self.counting.push(false);
        }
        Ok(())
    }

    pub fn variable(&self, name: &str, at: usize) -> Result<Operand, Fault> {
        self.find(name, at).map(Operand::Variable)
    }

    pub fn apply(
        &mut self,
        operator: Operator,
        left: Operand,
        right: Operand,
        at: usize,
    ) -> Operand {
        let result = self.new_intermediate();
        self.emit(Quad::Apply(operator, left, right, result), at);
        Operand::Intermediate(result)
    }

    pub fn assign(&mut self, name: &str, value: Operand, at: usize) -> Result<(), Fault> {
        self.emit(Quad::Assign(value, Operand::Variable(self.writable(name, at)?)), at);
        Ok(())
    }

    pub fn call(
        &mut self,
        routine: Routine,
        names: &[(&str, usize)],
        at: usize,
    ) -> Result<(), Fault> {
        self.emit(Quad::Call(routine), at);
        for &(name, at) in names {
            let variable = match routine {
                Routine::Read => self.writable(name, at)?,
                Routine::Write => self.find(name, at)?,
            };
            self.emit(Quad::Param(variable), at);
        }
        Ok(())
    }

    pub fn begin_loop(
        &mut self,
        name: &str,
        start: Operand,
        mut limit: Operand,
        at: usize,
    ) -> Result<Loop, Fault> {
        // The limit is read once, so the body may change the variable that gave it.
        if let Operand::Variable(_) = limit {
            let copy = Operand::Intermediate(self.new_intermediate());
            self.emit(Quad::Assign(limit, copy), at);
            limit = copy;
        }
        let index = self.writable(name, at)?;
        self.emit(Quad::Assign(start, Operand::Variable(index)), at);
        self.counting[index.0] = true;
        let test = self.program.quads.len();
        self.emit(Quad::JumpIfGreater(index, limit, test), at);
        Ok(Loop { index, limit, test })
    }

    pub fn end_loop(&mut self, Loop { index, limit, test }: Loop, at: usize) {
        let next = self.apply(Operator::Add, Operand::Variable(index), Operand::Constant(1), at);
        self.emit(Quad::Assign(next, Operand::Variable(index)), at);
        self.emit(Quad::Jump(test), at);
        // Backpatching: only now is it known where the loop ends.
        self.program.quads[test].0 = Quad::JumpIfGreater(index, limit, self.program.quads.len());
        self.counting[index.0] = false;
    }

    fn find(&self, name: &str, at: usize) -> Result<Variable, Fault> {
        let variable = self.symbols.get(&name.to_uppercase()).copied();
        variable.ok_or_else(|| Fault::new(at, format!("`{name}` is not declared")))
    }

    fn writable(&self, name: &str, at: usize) -> Result<Variable, Fault> {
        let variable = self.find(name, at)?;
        if self.counting[variable.0] {
            return Err(Fault::new(at, format!("`{name}` cannot change inside its own FOR loop")));
        }
        Ok(variable)
    }

    fn new_intermediate(&mut self) -> Intermediate {
        self.intermediates += 1;
        Intermediate(self.intermediates)
    }

    fn emit(&mut self, quad: Quad, at: usize) {
        self.program.quads.push((quad, at));
    }
}
