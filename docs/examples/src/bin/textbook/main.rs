//! The small translators of the compiler textbooks, each in a folder of its own.

mod arithmetic;
mod eval;
mod names;
mod postfix;
mod registers;
mod risc;
mod scopes;
mod sicxe;
mod stack;
mod tac;

use std::fmt::Display;
use std::io::Write;
use std::process::ExitCode;

use clap::Parser;
use examples::{Failure, Fault, Source};

use arithmetic::Variables;

/// The small translators of the compiler textbooks. All but sicxe read standard input
#[derive(Parser)]
#[command(name = "textbook")]
enum Translator {
    /// Compute an expression while parsing it
    Eval(Variables),
    /// Write an expression with its operators last
    Postfix,
    /// Give each use of a name the type of its nearest declaration
    Scopes,
    /// Check the types in a block, and write three-address code
    Tac(tac::Options),
    /// Compile an expression for a machine with a stack and no registers
    Stack(stack::Options),
    /// Compile an expression to 32-bit RISC instructions
    Risc(risc::Options),
    /// Compile an expression to the shortest code for N registers
    Registers(registers::Options),
    /// Compile a small Pascal program for the SIC/XE machine
    Sicxe(sicxe::Options),
}

fn main() -> ExitCode {
    let translator = Translator::parse();
    examples::run(|out| match translator {
        Translator::Eval(variables) => filter(out, |text| eval::translate(text, &variables)),
        Translator::Postfix => filter(out, postfix::translate),
        Translator::Scopes => filter(out, scopes::translate),
        Translator::Tac(options) => filter(out, |text| tac::translate(text, &options)),
        Translator::Stack(options) => filter(out, |text| stack::translate(text, &options)),
        Translator::Risc(options) => filter(out, |text| risc::translate(text, &options)),
        Translator::Registers(options) => filter(out, |text| registers::translate(text, &options)),
        Translator::Sicxe(options) => sicxe::command(&options, out),
    })
}

/// Translates standard input. Nothing is printed unless all of it is right.
fn filter(
    out: &mut impl Write,
    translate: impl FnOnce(&str) -> Result<String, Fault>,
) -> Result<(), Failure> {
    let source = Source::read(None)?;
    let translation = translate(&source.text).map_err(|fault| source.blame(fault))?;
    Ok(out.write_all(translation.as_bytes())?)
}

fn lines(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| format!("{item}\n")).collect()
}
