//! The arithmetic of every machine here: 64 bits, and an error where they do not suffice.

use examples::Fault;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Add,
    Sub,
    Mul,
    Div,
}

impl Operator {
    /// `offset` is the operator's place in the source.
    pub fn apply(self, left: i64, right: i64, offset: usize) -> Result<i64, Fault> {
        let value = match self {
            Operator::Add => left.checked_add(right),
            Operator::Sub => left.checked_sub(right),
            Operator::Mul => left.checked_mul(right),
            Operator::Div if right == 0 => return Err(Fault::new(offset, "division by zero")),
            Operator::Div => left.checked_div(right),
        };
        value.ok_or_else(|| Fault::new(offset, "the result needs more than 64 bits"))
    }

    pub fn commutes(self) -> bool {
        matches!(self, Operator::Add | Operator::Mul)
    }

    pub fn mnemonic(self) -> &'static str {
        ["ADD", "SUB", "MUL", "DIV"][self as usize]
    }

    pub fn sign(self) -> &'static str {
        ["+", "-", "*", "/"][self as usize]
    }
}

/// The values that the command line gives to names.
#[derive(clap::Args)]
pub struct Variables {
    /// The value of a variable
    #[arg(value_name = "NAME=VALUE", value_parser = binding)]
    bindings: Vec<(String, i64)>,
}

impl Variables {
    /// `offset` is the name's place in the source.
    pub fn value(&self, name: &str, offset: usize) -> Result<i64, Fault> {
        match self.bindings.iter().rfind(|(bound, _)| bound == name) {
            Some(&(_, value)) => Ok(value),
            None => Err(Fault::new(offset, format!("`{name}` has no value; pass {name}=VALUE"))),
        }
    }
}

fn binding(argument: &str) -> Result<(String, i64), &'static str> {
    let (name, value) = argument.split_once('=').ok_or("write it as NAME=VALUE")?;
    Ok((name.to_owned(), value.parse().or(Err("the value is not a 64-bit integer"))?))
}
