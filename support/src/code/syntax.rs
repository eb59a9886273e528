//! Checks that embedded code is Rust, so that a command can point at the fault in the user's file.
//! A `build.rs` does without: rustc reads the code a moment later, and `syn` is slow to compile.

use syn::parse::Parser;

use super::tokens;
use crate::{Diagnostic, Source, Span};

/// `syn` recurses, and longer code might nest too deeply for it; such code is left to rustc.
const MOST_TOKENS: usize = 4000;

/// `code` is statements or a block: the text at `span`, perhaps with some ASCII characters
/// replaced one for one (`$1` by `_1`).
pub fn check_statements(code: &str, source: &Source, span: Span) -> Result<(), Diagnostic> {
    if tokens(code, 0).filter(|token| !token.is_trivia()).nth(MOST_TOKENS).is_some() {
        return Ok(());
    }
    let Err(error) = syn::Block::parse_within.parse_str(code) else { return Ok(()) };
    let within = error.span().byte_range();
    let start = source
        .text()
        .floor_char_boundary((span.start as usize + within.start).min(span.end as usize));
    let place = Span::new(start, (start + within.len()).min(span.end as usize));
    Err(Diagnostic::error(place, "this code is not Rust")
        .label(error.to_string())
        .note("actions are copied into a Rust file; `--check` and `--report` also read actions in C or C++"))
}

#[test]
fn c_is_told_from_rust() {
    let check = |code: &str| {
        let result = check_statements(code, &Source::new("f", code), Span::new(0, code.len()));
        result.map_err(|error| code[error.span().range()].to_owned())
    };
    assert_eq!(check("{ let x: u32 = 'l: loop { break 'l 1 }; x.0 }"), Ok(()));
    assert_eq!(check("{ int count = 0; }"), Err("count".into()));
}
