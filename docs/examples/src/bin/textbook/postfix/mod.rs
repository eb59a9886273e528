//! From infix to postfix.

use examples::Fault;

examples::front_end!("textbook/expression", "textbook/postfix/grammar");

pub fn translate(text: &str) -> Result<String, Fault> {
    let mut words = Vec::new();
    parse(Lexer::new(text), &mut words)?;
    Ok(words.join(" ") + "\n")
}
