//! Drops the declarations of nested blocks, and gives each use of a name its type.

use examples::Fault;

use crate::names::SymbolTables;

examples::front_end!("textbook/scopes/tokens", "textbook/scopes/grammar");

pub fn translate(text: &str) -> Result<String, Fault> {
    let mut words = Vec::new();
    parse(Lexer::new(text), &mut SymbolTables::default(), &mut words)?;
    Ok(words.join(" ") + "\n")
}
