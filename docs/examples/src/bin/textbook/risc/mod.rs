//! A one-pass compiler for a RISC machine.

mod generate;
mod machine;

use examples::Fault;

use crate::arithmetic::{Operator, Variables};
use generate::{Generator, Item, Strategy};

examples::front_end!("textbook/expression", "textbook/risc/grammar");

#[derive(clap::Args)]
#[group(skip)]
pub struct Options {
    /// Run the code, and print its value
    #[arg(long)]
    run: bool,
    /// Load each operand at once into the next register, instead of delaying code
    #[arg(long)]
    register_stack: bool,
    #[command(flatten)]
    variables: Variables,
}

pub fn translate(text: &str, options: &Options) -> Result<String, Fault> {
    let strategy = if options.register_stack { Strategy::RegisterStack } else { Strategy::Delayed };
    let mut generator = Generator::new(strategy);
    parse(Lexer::new(text), &mut generator)?;
    if !options.run {
        return Ok(crate::lines(generator.code.iter().map(|(word, _)| word)));
    }
    let memory = generator.variables.iter().map(|&(name, at)| options.variables.value(name, at));
    let memory = memory.collect::<Result<Vec<_>, _>>()?;
    Ok(format!("{}\n", machine::simulate(&generator.code, &memory)?))
}
