//! A 0-address machine: operators find their operands on a stack.

use std::fmt;

use examples::Fault;

use crate::arithmetic::{Operator, Variables};

examples::front_end!("textbook/expression", "textbook/stack/grammar");

#[derive(clap::Args)]
pub struct Options {
    /// Run the code, and print its value
    #[arg(long)]
    run: bool,
    #[command(flatten)]
    variables: Variables,
}

#[derive(Clone, Copy)]
pub enum Instruction<'input> {
    Push(i64),
    Load(&'input str),
    Apply(Operator),
}

impl fmt::Display for Instruction<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Instruction::Push(value) => write!(f, "PUSH {value}"),
            Instruction::Load(name) => write!(f, "LOAD {name}"),
            Instruction::Apply(operator) => f.write_str(operator.mnemonic()),
        }
    }
}

pub fn translate(text: &str, options: &Options) -> Result<String, Fault> {
    let mut code = Vec::new();
    parse(Lexer::new(text), &mut code)?;
    if options.run {
        return Ok(format!("{}\n", simulate(&code, &options.variables)?));
    }
    Ok(crate::lines(code.iter().map(|(instruction, _)| instruction)))
}

fn simulate(code: &[(Instruction, usize)], variables: &Variables) -> Result<i64, Fault> {
    let mut stack = Vec::new();
    let pop = |stack: &mut Vec<i64>| stack.pop().expect("each phrase leaves one value");
    for &(instruction, offset) in code {
        let value = match instruction {
            Instruction::Push(value) => value,
            Instruction::Load(name) => variables.value(name, offset)?,
            Instruction::Apply(operator) => {
                let right = pop(&mut stack);
                operator.apply(pop(&mut stack), right, offset)?
            }
        };
        stack.push(value);
    }
    Ok(pop(&mut stack))
}
