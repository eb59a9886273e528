//! A whole compiler for a small Pascal: tokens, quadruples, basic blocks, and code for SIC/XE.

mod blocks;
mod builder;
mod generate;
mod machine;
mod quads;

use std::io::Write;
use std::path::PathBuf;

use examples::{Failure, Fault, Source};

use crate::arithmetic::Operator;
use crate::lines;
use builder::{Builder, Loop};
use quads::{Operand, Routine};

examples::front_end!("textbook/sicxe/tokens", "textbook/sicxe/grammar");

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("result"))]
pub struct Options {
    /// Print the line, code and specifier of each token
    #[arg(long, group = "result")]
    tokens: bool,
    /// Print the quadruples
    #[arg(long, group = "result")]
    quads: bool,
    /// Print the basic blocks, and where each leads
    #[arg(long, group = "result")]
    blocks: bool,
    /// Run the code; READ takes integers from standard input
    #[arg(long, group = "result")]
    run: bool,
    /// Reorder quadruples so that fewer values leave the accumulator
    #[arg(long)]
    rearrange: bool,
    /// The program; "-" is standard input
    file: PathBuf,
}

pub fn command(options: &Options, out: &mut impl Write) -> Result<(), Failure> {
    let source = Source::read(Some(&options.file))?;
    if options.tokens {
        let tokens = list_tokens(&source.text).map_err(|fault| source.blame(fault))?;
        return Ok(out.write_all(tokens.as_bytes())?);
    }
    let mut builder = Builder::default();
    parse(Lexer::new(&source.text), &mut builder).map_err(|error| source.blame(error))?;
    let mut program = builder.program;
    if options.rearrange {
        blocks::rearrange(&mut program.quads);
    }
    let listing = if options.quads {
        lines(program.listing())
    } else if options.blocks {
        lines(blocks::listing(&program.quads))
    } else if options.run {
        return machine::simulate(&generate::generate(&program), &source, out);
    } else {
        lines(generate::generate(&program))
    };
    Ok(out.write_all(listing.as_bytes())?)
}

/// The tokens without a specifier, in the order of their codes from 1.
const CODED: [Token; 21] = {
    use Token::*;
    [
        PROGRAM,
        VAR,
        BEGIN,
        END,
        END_DOT,
        INTEGER,
        FOR,
        READ,
        WRITE,
        TO,
        DO,
        Char(';'),
        Char(':'),
        Char(','),
        ASSIGN,
        Char('+'),
        Char('-'),
        Char('*'),
        DIV,
        Char('('),
        Char(')'),
    ]
};

fn list_tokens(text: &str) -> Result<String, Fault> {
    let (mut listing, mut places) = (String::new(), LexLines::new(text));
    for token in Lexer::new(text) {
        let (start, token, _) = token?;
        let (line, _) = places.locate(start);
        listing += &match token {
            Token::ID(name) => format!("{line} 22 ^{}\n", name.to_uppercase()),
            Token::INT(value) => format!("{line} 23 #{value}\n"),
            _ => format!("{line} {}\n", 1 + CODED.iter().take_while(|&c| *c != token).count()),
        };
    }
    Ok(listing)
}
