//! Code for one accumulator. A value stays in it until another needs the room.

use std::collections::HashMap;
use std::mem::take;

use super::machine::{Address, Line, Operation};
use super::quads::{Intermediate, Operand, Position, Program, Quad, Variable};
use crate::names::is_numbered;

/// An immediate operand has 12 bits.
const LARGEST_IMMEDIATE: i64 = 4095;

struct Generator<'a> {
    program: &'a Program,
    code: Vec<Line>,
    /// Those of the next line.
    label: String,
    offset: usize,
    /// The result that is in register A and nowhere else.
    accumulator: Option<Intermediate>,
    /// The number of the working variable in which each other result was saved.
    saved: HashMap<Intermediate, usize>,
    constants: Vec<i64>,
}

pub fn generate(program: &Program) -> Vec<Line> {
    let (code, label, saved, constants) = Default::default();
    let mut generator =
        Generator { program, code, label, offset: 0, accumulator: None, saved, constants };
    generator.header();
    generator.body();
    generator.footer();
    generator.code
}

/// Whether the compiler may need this name for itself.
fn is_reserved(name: &str) -> bool {
    ["RETADR", "EXADR", "XREAD", "XWRITE"].contains(&name)
        || ["T", "L", "C"].iter().any(|prefix| is_numbered(name, prefix))
}

fn symbol(name: impl Into<String>) -> Address {
    Address::Symbol(name.into())
}

impl Generator<'_> {
    fn header(&mut self) {
        let name = &self.program.name;
        let name = if is_reserved(name) { format!("${name}") } else { name.clone() };
        self.define(name, Operation::Start, Address::Number(0));
        self.emit(Operation::ExternalReferences, symbol("XREAD,XWRITE"));
        self.emit(Operation::StoreLink, symbol("RETADR"));
        self.emit(Operation::Jump, symbol("EXADR"));
        self.define("RETADR".to_owned(), Operation::Reserve, Address::Number(1));
        for variable in (0..self.program.variables.len()).map(Variable) {
            self.define(self.name(variable), Operation::Reserve, Address::Number(1));
        }
        self.label = "EXADR".to_owned();
    }

    fn body(&mut self) {
        let quads = &self.program.quads;
        let mut labels: HashMap<Position, String> = HashMap::new();
        for (position, &(quad, _)) in quads.iter().enumerate() {
            if let Quad::JumpIfGreater(.., exit) = quad {
                labels.insert(position, format!("L{}", labels.len() + 1));
                labels.insert(exit, format!("L{}", labels.len() + 1));
            }
        }
        for (position, &(quad, offset)) in quads.iter().enumerate() {
            self.offset = offset;
            let mut rest = quads[position + 1..].iter().map(|&(quad, _)| quad);
            match quad {
                Quad::Apply(operator, mut left, mut right, result) => {
                    if operator.commutes() && self.holds(right) {
                        (left, right) = (right, left);
                    }
                    self.load(left);
                    let address = self.address(right);
                    self.emit(Operation::Apply(operator), address);
                    self.accumulator = Some(result);
                }
                Quad::Assign(value, Operand::Intermediate(copy)) => {
                    self.load(value);
                    self.accumulator = Some(copy);
                }
                Quad::Assign(value, target) => {
                    self.load(value);
                    // Both ways into a loop's test assign its index, so they share one store.
                    match rest.next() {
                        Some(Quad::Jump(_)) => continue,
                        Some(Quad::JumpIfGreater(..)) => {
                            self.label.clone_from(&labels[&(position + 1)])
                        }
                        _ => {}
                    }
                    let address = self.address(target);
                    self.emit(Operation::Store, address);
                }
                Quad::JumpIfGreater(_, limit, exit) => {
                    let address = self.address(limit);
                    self.emit(Operation::Compare, address);
                    self.emit(Operation::JumpIfGreater, symbol(&labels[&exit]));
                }
                Quad::Jump(test) => {
                    self.emit(Operation::Jump, symbol(&labels[&test]));
                    self.label.clone_from(&labels[&(position + 1)]);
                }
                Quad::Call(routine) => {
                    let count = rest.take_while(|quad| matches!(quad, Quad::Param(_))).count();
                    self.emit(Operation::Call(routine), symbol(routine.name()));
                    self.emit(Operation::Word, Address::Number(count as i64));
                }
                Quad::Param(variable) => self.emit(Operation::Word, symbol(self.name(variable))),
            }
        }
    }

    fn footer(&mut self) {
        self.emit(Operation::LoadLink, symbol("RETADR"));
        self.emit(Operation::Return, Address::None);
        for number in 1..=self.saved.len() {
            self.define(format!("T{number}"), Operation::Reserve, Address::Number(1));
        }
        for (number, value) in (1..).zip(take(&mut self.constants)) {
            self.define(format!("C{number}"), Operation::Word, Address::Number(value));
        }
        self.emit(Operation::End, Address::None);
    }

    fn holds(&self, operand: Operand) -> bool {
        self.accumulator.map(Operand::Intermediate) == Some(operand)
    }

    /// Brings an operand into register A to be used up, first saving whatever else is there.
    fn load(&mut self, operand: Operand) {
        if !self.holds(operand) {
            if let Some(result) = self.accumulator {
                self.saved.insert(result, self.saved.len() + 1);
                let address = self.address(Operand::Intermediate(result));
                self.emit(Operation::Store, address);
            }
            let address = self.address(operand);
            self.emit(Operation::Load, address);
        }
        self.accumulator = None;
    }

    fn address(&mut self, operand: Operand) -> Address {
        match operand {
            Operand::Constant(value @ ..=LARGEST_IMMEDIATE) => Address::Immediate(value),
            Operand::Constant(value) => {
                self.constants.push(value);
                symbol(format!("C{}", self.constants.len()))
            }
            Operand::Variable(variable) => symbol(self.name(variable)),
            Operand::Intermediate(result) => symbol(format!("T{}", self.saved[&result])),
        }
    }

    /// A variable's label, with a `$` if its name is taken.
    fn name(&self, variable: Variable) -> String {
        let name = &self.program.variables[variable.0];
        if is_reserved(name) || *name == self.program.name {
            format!("{name}$")
        } else {
            name.clone()
        }
    }

    fn define(&mut self, label: String, operation: Operation, address: Address) {
        self.label = label;
        self.emit(operation, address);
    }

    fn emit(&mut self, operation: Operation, address: Address) {
        let label = take(&mut self.label);
        self.code.push(Line { label, operation, address, offset: self.offset });
    }
}
