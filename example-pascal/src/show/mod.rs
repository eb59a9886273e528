//! One printer for each stage that `--emit` shows.

mod ast;
mod graphs;
mod names;
mod quads;
mod tac;
mod trees;

pub use ast::ast;
pub use graphs::{cfg, dag};
pub use quads::quads;
use support::{Diagnostics, Source, escape};
pub use tac::tac;
pub use trees::trees;

/// `LINE:COLUMN`, the token's name in the grammar, and its text.
pub fn tokens(source: &Source, diagnostics: &mut Diagnostics) -> String {
    let (mut out, mut previous, mut column) = (String::new(), (0, 0), 1);
    for (token, span) in crate::syntax::tokens(source, diagnostics) {
        // Counting on from the last token keeps a very long line linear.
        let line = source.line(span.start);
        column = if line == previous.0 {
            column + source.text()[previous.1..span.start as usize].chars().count()
        } else {
            source.column(span.start)
        };
        previous = (line, span.start as usize);
        line!(out, "{line}:{column}\t{token:?}\t{}", escape::one_line(&source[span]));
    }
    out
}
