//! An interpreter that builds nothing.

use examples::Fault;

use crate::arithmetic::{Operator, Variables};

examples::front_end!("textbook/expression", "textbook/eval/grammar");

pub fn translate(text: &str, variables: &Variables) -> Result<String, Fault> {
    Ok(format!("{}\n", parse(Lexer::new(text), variables)?))
}
