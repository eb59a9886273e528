//! `--parse`

use std::path::Path;

use support::cli::{self, Failure};
use support::{Diagnostics, IndexVec};

use super::Arguments;
use crate::grammar::Grammar;
use crate::interpret::print::Tree;
use crate::interpret::words::Vocabulary;
use crate::interpret::{self, Run};
use crate::method::Analysis;
use crate::report;

pub(super) fn parse(
    arguments: &Arguments,
    analysis: &Analysis,
    path: &Path,
) -> Result<(), Failure> {
    let grammar = &analysis.grammar;
    let tables = analysis.tables.as_deref().ok_or(Failure::Input)?;
    let start = start(arguments, grammar)?;
    // Errors name their tokens by `&'static str`, as generated parsers can.
    let names =
        grammar.display_names().into_iter().map(|name| &*name.leak()).collect::<Vec<_>>().leak();
    let input = cli::read_source(path)?;
    let words = Vocabulary::new(grammar).read(&input);

    let steps = arguments.trace.then(|| vec![["stack", "input", "action"].map(String::from)]);
    let (mut run, mut diagnostics) =
        (Run { grammar, nodes: IndexVec::new(), steps }, Diagnostics::new());
    let root = interpret::parse(tables, start, words, names, &mut run, &mut diagnostics);
    if let Some(steps) = &run.steps {
        cli::print(report::table(steps))?;
    }
    arguments.console.report(&input, diagnostics)?;
    let tree = Tree { run: &run, root: root.ok_or(Failure::Input)?, text: None };
    cli::print_with(|out| match (arguments.json, arguments.dot) {
        (true, _) => tree.json(out),
        (_, true) => tree.dot(out),
        _ => tree.text(out),
    })
}

/// The place of `--start` among the start symbols.
pub(super) fn start(arguments: &Arguments, grammar: &Grammar) -> Result<usize, Failure> {
    let Some(wanted) = &arguments.start else { return Ok(0) };
    let names: Vec<_> =
        grammar.starts.iter().map(|&start| grammar.nonterminals[start].name.as_str()).collect();
    let unknown = || {
        Failure::Call(format!(
            "`{wanted}` is not a start symbol; `%start` has {}",
            names.join(", ")
        ))
    };
    names.iter().position(|name| name == wanted).ok_or_else(unknown)
}
