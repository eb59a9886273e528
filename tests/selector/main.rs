//! Instruction selectors, through the command and through compiled output.

mod compiled;
mod covers;
mod limits;
mod manual;
mod messages;
mod model;
mod random;

use harness::{Ran, Scratch};

const PARGEN: &str = env!("CARGO_BIN_EXE_pargen");

/// Runs `pargen ARGUMENTS rules.brg`.
fn pargen(rules: &str, arguments: &[&str]) -> Ran {
    Scratch::new().write("rules.brg", rules).run(PARGEN, &[arguments, &["rules.brg"]].concat())
}
