//! Parsers, end to end: through the command, through `build.rs` and as compiled output.

mod cases;
mod command;
mod features;
mod limits;
mod manual;
mod messages;
mod model;
mod project;
mod random;

use harness::{Ran, Scratch};

const PARGEN: &str = env!("CARGO_BIN_EXE_pargen");
const METHODS: &[&str] = &["ll1", "op", "slr", "lalr", "ielr", "lr1"];

/// Runs `pargen ARGUMENTS grammar.y`, with `input` as standard input.
fn pargen(grammar: &str, arguments: &[&str], input: &str) -> Ran {
    Scratch::new().write("grammar.y", grammar).run_with_input(
        PARGEN,
        &[arguments, &["grammar.y"]].concat(),
        input,
    )
}
