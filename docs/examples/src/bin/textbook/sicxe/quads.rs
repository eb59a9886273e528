//! The intermediate form: an operation, two operands and a result.

use crate::arithmetic::Operator;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Variable(pub usize);

/// Written by one quadruple, and read by one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Intermediate(pub usize);

/// The place of a quadruple, from 0. A jump may lead to the place after the last.
pub type Position = usize;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operand {
    Constant(i64),
    Variable(Variable),
    Intermediate(Intermediate),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Routine {
    Read,
    Write,
}

impl Routine {
    pub fn name(self) -> &'static str {
        match self {
            Routine::Read => "XREAD",
            Routine::Write => "XWRITE",
        }
    }
}

#[derive(Clone, Copy)]
pub enum Quad {
    Apply(Operator, Operand, Operand, Intermediate),
    /// Copies the first to the second.
    Assign(Operand, Operand),
    JumpIfGreater(Variable, Operand, Position),
    Jump(Position),
    Call(Routine),
    Param(Variable),
}

#[derive(Default)]
pub struct Program {
    pub name: String,
    pub variables: Vec<String>,
    /// Each with its place in the source.
    pub quads: Vec<(Quad, usize)>,
}

impl Program {
    pub fn listing(&self) -> impl Iterator<Item = String> {
        self.quads.iter().enumerate().map(|(position, &(quad, _))| {
            let (operation, [first, second, result]) = self.fields(quad);
            let number = numbered(position);
            let line = format!("{number:<5} {operation:<6} {first:<9} {second:<9} {result}");
            line.trim_end().to_owned()
        })
    }

    fn fields(&self, quad: Quad) -> (&'static str, [String; 3]) {
        let name = |variable: Variable| self.variables[variable.0].clone();
        let show = |operand| match operand {
            Operand::Constant(value) => format!("#{value}"),
            Operand::Variable(variable) => name(variable),
            Operand::Intermediate(Intermediate(number)) => format!("i{number}"),
        };
        let none = String::new;
        match quad {
            Quad::Apply(operator, left, right, result) => {
                let operation = if operator == Operator::Div { "DIV" } else { operator.sign() };
                (operation, [left, right, Operand::Intermediate(result)].map(show))
            }
            Quad::Assign(from, to) => (":=", [show(from), none(), show(to)]),
            Quad::JumpIfGreater(index, limit, to) => {
                ("JGT", [name(index), show(limit), numbered(to)])
            }
            Quad::Jump(to) => ("J", [none(), none(), numbered(to)]),
            Quad::Call(routine) => ("CALL", [routine.name().to_owned(), none(), none()]),
            Quad::Param(variable) => ("PARAM", [name(variable), none(), none()]),
        }
    }
}

pub fn numbered(position: Position) -> String {
    format!("({})", position + 1)
}
