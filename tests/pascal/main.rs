//! The Pascal compiler, through its command and through the programs that it makes.

mod command;
mod errors;
mod limits;
mod messages;
mod optimiser;
mod programs;
mod random;
mod violations;

use harness::{Ran, Scratch};

const PASCAL: &str = env!("CARGO_BIN_EXE_pascal");

/// The ways to run a program with its checks on.
const CHECKED: [&[&str]; 3] = [&["--run"], &["--run", "-O0"], &["--interpret", "-O0"]];
const UNCHECKED: [&[&str]; 2] = [&["--run", "--no-checks"], &["--run", "-O0", "--no-checks"]];

/// Calls `pascal` on a program, which it knows as `test.pas`.
fn pascal(flags: &[&str], program: &str, input: &str) -> Ran {
    Scratch::new().write("test.pas", program).run_with_input(
        PASCAL,
        &[flags, &["test.pas"]].concat(),
        input,
    )
}

/// The number of the line that says `{ ERROR }`.
fn marked_line(program: &str) -> usize {
    1 + program.lines().position(|line| line.contains("{ ERROR }")).expect("a line is marked")
}
