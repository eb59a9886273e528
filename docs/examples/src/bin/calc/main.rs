//! A calculator, which computes while it parses.

mod syntax {
    examples::front_end!("calc/tokens", "calc/grammar");
}

use std::io::Write;
use std::process::ExitCode;

use clap::Parser;
use examples::Source;

/// Prints the value of an expression made of numbers, + - * / ^ and brackets
#[derive(Parser)]
#[command(name = "calc")]
struct Arguments {
    /// Without it, standard input is read
    #[arg(allow_hyphen_values = true)]
    expression: Vec<String>,
}

fn main() -> ExitCode {
    let words = Arguments::parse().expression;
    examples::run(|out| {
        let source = if words.is_empty() {
            Source::read(None)?
        } else {
            Source { name: "<argument>".to_owned(), text: words.join(" ") }
        };
        let value = syntax::parse(syntax::Lexer::new(&source.text));
        Ok(writeln!(out, "{}", value.map_err(|error| source.blame(error))?)?)
    })
}
