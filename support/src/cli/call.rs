//! Reads the command line. A fault in it is told in the style that the same line asks for.

use clap::{ColorChoice, ValueEnum};

/// Ends the process for a fault or for `--help`, but gives back a fault that is wanted as JSON.
pub(super) fn parse<A: clap::Parser>() -> Result<A, String> {
    let colour = value_of("--color").and_then(|when| ColorChoice::from_str(&when, false).ok());
    let matches = A::command().color(colour.unwrap_or_default()).try_get_matches();
    matches.and_then(|matches| A::from_arg_matches(&matches)).map_err(|error| {
        if !error.use_stderr() || value_of("--message-format").as_deref() != Some("json") {
            error.exit();
        }
        let text = error.to_string();
        let fault = text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
        fault.split_whitespace().collect::<Vec<_>>().join(" ")
    })
}

/// clap gives nothing of a line that it refuses.
fn value_of(option: &str) -> Option<String> {
    let words = std::env::args_os().map(|word| word.to_string_lossy().into_owned());
    let mut words = words.take_while(|word| word != "--");
    while let Some(word) = words.next() {
        match word.split_once('=') {
            Some((name, value)) if name == option => return Some(value.to_owned()),
            None if word == option => return words.next(),
            _ => {}
        }
    }
    None
}
