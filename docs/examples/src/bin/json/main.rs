//! A JSON parser, which builds a tree.

mod syntax {
    examples::front_end!("json/tokens", "json/grammar");
}
mod value;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use examples::Source;

/// Parses JSON, and prints it without white space
#[derive(Parser)]
#[command(name = "json")]
struct Arguments {
    /// Without it, standard input is read
    file: Option<PathBuf>,
    /// Print nothing but errors
    #[arg(long)]
    check: bool,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    examples::run(|out| {
        let source = Source::read(arguments.file.as_deref())?;
        let value = syntax::parse(syntax::Lexer::new(&source.text));
        let value = value.map_err(|error| source.blame(error))?;
        if !arguments.check {
            value.write(out)?;
            writeln!(out)?;
        }
        Ok(())
    })
}
