//! What only the LR methods have. `tests/pargen` holds them against a general recogniser, with the other methods.

mod bison;
mod conflicts;
mod limits;
mod manual;
mod model;
mod parsers;
mod random;

use harness::{Ran, Scratch};
use serde_json::Value;

const PARGEN: &str = env!("CARGO_BIN_EXE_pargen");

/// Runs `pargen ARGUMENTS grammar.y`.
fn pargen(grammar: &str, arguments: &[&str]) -> Ran {
    Scratch::new().write("grammar.y", grammar).run(PARGEN, &[arguments, &["grammar.y"]].concat())
}

/// The states, the shift/reduce conflicts and the reduce/reduce conflicts.
fn counts(grammar: &str, method: &str) -> [u64; 3] {
    let report: Value = serde_json::from_str(
        &pargen(grammar, &["--report", "--json", "--method", method]).success(),
    )
    .unwrap();
    let conflicts = &report["conflicts"];
    [&report["states"], &conflicts["shift_reduce"], &conflicts["reduce_reduce"]]
        .map(|count| count.as_u64().unwrap())
}
