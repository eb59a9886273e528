//! lexgen from outside: through its command, and through the scanners that it writes.

mod actions;
mod cases;
mod command;
mod docs;
mod html;
mod limits;
mod messages;
mod random;
mod slips;
mod syntax;

use harness::{Ran, Scratch};

const LEXGEN: &str = env!("CARGO_BIN_EXE_lexgen");

/// Runs lexgen on `spec` as `t.l`.
fn lexgen(spec: impl AsRef<[u8]>, arguments: &[&str]) -> Ran {
    Scratch::new().write("t.l", spec).run(LEXGEN, &[arguments, &["t.l"]].concat())
}

/// The rule, start and end of each line of `--scan --json`.
fn matches(json: &str) -> Vec<[usize; 3]> {
    let fields = |line: &str| {
        let object: serde_json::Value = serde_json::from_str(line).unwrap();
        ["rule", "start", "end"].map(|key| object[key].as_u64().unwrap() as usize)
    };
    json.lines().map(fields).collect()
}
