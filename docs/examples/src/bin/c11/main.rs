//! A parser for C11, whose scanner and parser share a table of names.

mod lines;
mod scopes;
mod syntax {
    examples::front_end!("c11/tokens", "c11/grammar");
}

use std::cell::RefCell;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use examples::{Failure, Fault, Source};

use lines::LineMarkers;
use scopes::{Kind, Scopes};

/// Parses preprocessed C11, and lists the names that it declares
#[derive(Parser)]
#[command(name = "c11", after_help = "Example:\n  cc -E main.c | c11")]
struct Arguments {
    /// Without it, standard input is read
    file: Option<PathBuf>,
    /// Print nothing but errors
    #[arg(long)]
    check: bool,
}

/// What the scanner and the parser share.
pub struct Context<'input> {
    scopes: Scopes<'input>,
    lines: LineMarkers<'input>,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    examples::run(|out| {
        // Strings in C may hold any bytes, and a carriage return ends a line too.
        let (name, bytes) = examples::read_bytes(arguments.file.as_deref())?;
        let text = String::from_utf8_lossy(&bytes).replace("\r\n", "\n").replace('\r', "\n");
        let source = Source { name, text };

        let context =
            RefCell::new(Context { scopes: Scopes::new(), lines: LineMarkers::default() });
        let parsed = syntax::parse(syntax::Lexer::with_extra(&source.text, &context), &context);

        let Context { scopes, lines } = &mut *context.borrow_mut();
        let mut locate = lines.locator(&source);
        if let Err(Fault { offset, message }) = parsed.map_err(Fault::from) {
            let ((file, line), (_, column)) = (locate(offset), source.locate(offset));
            return Err(Failure::Input { file: file.to_owned(), line, column, message });
        }
        if !arguments.check {
            scopes.declared.sort_by_key(|(name, _)| name.offset);
            for &(name, kind) in &scopes.declared {
                let (file, line) = locate(name.offset);
                writeln!(out, "{file}:{line}: {} {}", describe(kind), name.text)?;
            }
        }
        Ok(())
    })
}

fn describe(kind: Kind) -> &'static str {
    match kind {
        Kind::Declaration => "declaration",
        Kind::Definition => "function",
        Kind::Parameter => "parameter",
        Kind::Enumerator => "enumerator",
        Kind::Typedef => "typedef",
    }
}
