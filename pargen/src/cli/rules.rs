//! The jobs on a `.brg` file.

use std::path::Path;

use support::cli::{self, Failure};
use support::{Diagnostics, Source};

use super::Arguments;
use crate::trees::{self, Analysis};

pub(super) fn rules(arguments: &Arguments, path: &Path, source: &Source) -> Result<(), Failure> {
    let console = &arguments.console;
    if arguments.parse.is_some()
        || arguments.method.is_some()
        || arguments.lexer.is_some()
        || arguments.html
        || arguments.generate
        || !arguments.coverage.is_empty()
    {
        return Err(Failure::Call(
            "tree-rewriting rules take `--check`, `--report` and `--cover`; this call needs a grammar".into(),
        ));
    }
    let mut diagnostics = Diagnostics::new();
    let Some(analysis) = trees::analyse(source, &mut diagnostics) else {
        return console.report(source, diagnostics).and(Err(Failure::Input));
    };

    // A report or a cover helps to mend what the checks find, so these do not stop either.
    if arguments.report {
        _ = console.report(source, diagnostics);
        arguments
            .destination
            .write_text(path, &if arguments.json { analysis.json() } else { analysis.text() })
    } else if let Some(tree) = &arguments.cover {
        _ = console.report(source, diagnostics);
        cover(arguments, &analysis, path, tree)
    } else if arguments.check {
        console.report(source, diagnostics)
    } else {
        let code = trees::generate(&analysis, source, &mut diagnostics);
        console.report(source, diagnostics)?;
        arguments.destination.write_code(path, &code.ok_or(Failure::Input)?)
    }
}

fn cover(
    arguments: &Arguments,
    analysis: &Analysis,
    path: &Path,
    tree: &str,
) -> Result<(), Failure> {
    let costs = analysis.costs(&arguments.assume).map_err(Failure::Call)?;
    let goal = analysis.goal(arguments.start.as_deref()).map_err(Failure::Call)?;
    let file = Path::new(tree);
    let text = if cli::is_dash(file) || file.is_file() {
        cli::read_source(file)?
    } else {
        Source::new("<tree>", tree)
    };
    let cover = arguments
        .console
        .stage(&text, |diagnostics| analysis.cover(&text, &costs, goal, diagnostics))?;
    let mut printed = Vec::new();
    let written = match (arguments.json, arguments.dot) {
        (true, _) => cover.json(&mut printed),
        (_, true) => cover.dot(&mut printed),
        _ => cover.text(&mut printed),
    };
    written.expect("writing to memory does not fail");
    arguments.destination.write_text(path, &String::from_utf8_lossy(&printed))
}
