//! The part of SIC/XE that the compiler uses, and a simulator for it.

use std::collections::{HashMap, VecDeque};
use std::fmt;
use std::io::{self, Write};

use examples::{Failure, Fault, Source};

use super::quads::Routine;
use crate::arithmetic::Operator;

#[derive(Clone, Copy)]
pub enum Operation {
    Load,
    Store,
    LoadLink,
    StoreLink,
    Apply(Operator),
    Compare,
    Jump,
    JumpIfGreater,
    /// The words after it are the number of arguments and their addresses.
    Call(Routine),
    Return,
    Start,
    ExternalReferences,
    Reserve,
    Word,
    End,
}

pub enum Address {
    None,
    Number(i64),
    Immediate(i64),
    Symbol(String),
}

/// A line of assembly.
pub struct Line {
    pub label: String,
    pub operation: Operation,
    pub address: Address,
    /// Its place in the source.
    pub offset: usize,
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mnemonic = match self.operation {
            Operation::Load => "LDA",
            Operation::Store => "STA",
            Operation::LoadLink => "LDL",
            Operation::StoreLink => "STL",
            Operation::Apply(operator) => operator.mnemonic(),
            Operation::Compare => "COMP",
            Operation::Jump => "J",
            Operation::JumpIfGreater => "JGT",
            Operation::Call(_) => "+JSUB",
            Operation::Return => "RSUB",
            Operation::Start => "START",
            Operation::ExternalReferences => "EXTREF",
            Operation::Reserve => "RESW",
            Operation::Word => "WORD",
            Operation::End => "END",
        };
        write!(f, "{:<9} ", self.label)?;
        match &self.address {
            Address::None => f.write_str(mnemonic),
            Address::Number(value) => write!(f, "{mnemonic:<7} {value}"),
            Address::Immediate(value) => write!(f, "{mnemonic:<7} #{value}"),
            Address::Symbol(name) => write!(f, "{mnemonic:<7} {name}"),
        }
    }
}

/// Gives each line one word of memory, which starts as the value or address that the line names.
fn assemble(code: &[Line]) -> Vec<i64> {
    let symbols: HashMap<&str, i64> =
        code.iter().map(|line| line.label.as_str()).zip(0..).collect();
    let word = |line: &Line| match (line.operation, &line.address) {
        (Operation::Reserve | Operation::ExternalReferences | Operation::Call(_), _) => 0,
        (_, Address::None) => 0,
        (_, Address::Number(value) | Address::Immediate(value)) => *value,
        (_, Address::Symbol(name)) => symbols[name.as_str()],
    };
    code.iter().map(word).collect()
}

/// Runs the code until it returns to its caller. Words have 64 bits here, not the machine's 24.
pub fn simulate(code: &[Line], source: &Source, out: &mut impl Write) -> Result<(), Failure> {
    let mut memory = assemble(code);
    let (mut accumulator, mut link, mut greater) = (0, code.len() as i64, false);
    let (mut counter, mut input) = (0, VecDeque::new());
    while let Some(line) = code.get(counter) {
        let field = memory[counter];
        let address = field as usize;
        let value =
            || if let Address::Immediate(_) = line.address { field } else { memory[address] };
        counter += 1;
        match line.operation {
            Operation::Load => accumulator = value(),
            Operation::Store => memory[address] = accumulator,
            Operation::LoadLink => link = value(),
            Operation::StoreLink => memory[address] = link,
            Operation::Apply(operator) => {
                let result = operator.apply(accumulator, value(), line.offset);
                accumulator = result.map_err(|fault| source.blame(fault))?;
            }
            Operation::Compare => greater = accumulator > value(),
            Operation::Jump => counter = address,
            Operation::JumpIfGreater if greater => counter = address,
            Operation::Call(routine) => {
                let arguments = counter + 1..counter + 1 + memory[counter] as usize;
                for argument in arguments.clone() {
                    let variable = memory[argument] as usize;
                    if routine == Routine::Read {
                        out.flush()?;
                        let blame = |why| source.blame(Fault::new(code[argument].offset, why));
                        memory[variable] = read_integer(&mut input).map_err(blame)?;
                    } else {
                        let after = if argument + 1 == arguments.end { '\n' } else { ' ' };
                        write!(out, "{}{after}", memory[variable])?;
                    }
                }
                counter = arguments.end;
                link = counter as i64;
            }
            Operation::Return => counter = link as usize,
            _ => {}
        }
    }
    Ok(())
}

/// The next word of standard input. `waiting` is the rest of the last line read.
fn read_integer(waiting: &mut VecDeque<String>) -> Result<i64, String> {
    loop {
        if let Some(word) = waiting.pop_front() {
            let complaint = |_| format!("READ wants an integer, but found {word:?}");
            return word.parse().map_err(complaint);
        }
        let mut line = String::new();
        match io::stdin().read_line(&mut line) {
            Ok(0) => return Err("READ wants an integer, but the input has ended".to_owned()),
            Ok(_) => {
                let words = line.trim_start_matches('\u{feff}').split_whitespace();
                waiting.extend(words.map(str::to_owned));
            }
            Err(error) => return Err(format!("READ has failed: {error}")),
        }
    }
}
