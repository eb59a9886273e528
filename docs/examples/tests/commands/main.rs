//! The examples, through their commands.

mod c11;
mod calc;
mod expressions;
mod json;
mod machines;
mod sicxe;
mod statements;

use harness::{Ran, Scratch};

fn run(program: &str, arguments: &str, input: impl AsRef<[u8]>) -> Ran {
    Scratch::new().run_with_input(program, &arguments.split_whitespace().collect::<Vec<_>>(), input)
}

fn textbook(arguments: &str, input: impl AsRef<[u8]>) -> Ran {
    run(env!("CARGO_BIN_EXE_textbook"), arguments, input)
}

/// The lines of a listing, with single spaces.
fn lines(listing: &str) -> Vec<String> {
    listing.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

/// Checks that standard input is refused with nothing but this `LINE:COLUMN` and message.
#[track_caller]
fn assert_refused(ran: Ran, place: &str, message: &str) {
    assert_eq!(ran.stdout, "");
    assert_eq!(ran.failure(1), format!("<stdin>:{place}: error: {message}\n"));
}
