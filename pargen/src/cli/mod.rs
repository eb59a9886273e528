//! The `pargen` command.

mod arguments;
mod parse;
mod rules;

use std::path::Path;
use std::process::ExitCode;

use support::cli::{self, Failure};
use support::{Diagnostic, Diagnostics, Source};

use crate::{emit, method, report, sentences, trees, warnings};
use arguments::Arguments;

pub fn main() -> ExitCode {
    cli::main(
        |arguments: &Arguments| &arguments.console,
        warnings::ALL,
        |arguments| {
            let (path, _) =
                arguments.files().ok_or(Failure::Call("give a grammar after the inputs".into()))?;
            let source = cli::read_source(path)?;
            // Standard input has no extension.
            let is_rules =
                trees::is_rules_file(path) || cli::is_dash(path) && arguments.cover.is_some();
            if is_rules {
                rules::rules(arguments, path, &source)
            } else {
                grammar(arguments, path, &source)
            }
        },
    )
}

fn grammar(arguments: &Arguments, path: &Path, source: &Source) -> Result<(), Failure> {
    let console = &arguments.console;
    if arguments.cover.is_some() {
        return Err(Failure::Call("`--cover` needs tree-rewriting rules, in a .brg file".into()));
    }
    let mut diagnostics = Diagnostics::new();
    let Some(analysis) = method::analyse(source, arguments.method, &mut diagnostics) else {
        return console.report(source, diagnostics).and(Err(Failure::Input));
    };

    if arguments.report {
        // Conflicts are what a report is for, so they do not make it fail.
        _ = console.report(source, diagnostics);
        let text = if arguments.json { report::json(&analysis) } else { report::text(&analysis) };
        arguments.destination.write_text(path, &text)
    } else if arguments.html {
        arguments.destination.write_text(path, &report::html::page(&analysis, source, &diagnostics))
    } else if arguments.check {
        // The process is about to end, and freeing a large table takes a tenth of its time.
        std::mem::forget(analysis);
        console.report(source, diagnostics)
    } else if let Some(input) = &arguments.parse {
        console.report(source, diagnostics)?;
        parse::parse(arguments, &analysis, input)
    } else if let Some((_, inputs @ [_, ..])) = arguments.files() {
        console.report(source, diagnostics)?;
        parse::coverage(arguments, &analysis, source, inputs)
    } else if arguments.generate {
        console.report(source, diagnostics)?;
        generate(arguments, &analysis, source)
    } else {
        let code = emit::generate(&analysis, source, &mut diagnostics);
        console.report(source, diagnostics)?;
        arguments.destination.write_code(path, &code.ok_or(Failure::Input)?)
    }
}

fn generate(
    arguments: &Arguments,
    analysis: &method::Analysis,
    source: &Source,
) -> Result<(), Failure> {
    let (grammar, tables) = (&analysis.grammar, analysis.tables.as_deref().ok_or(Failure::Input)?);
    let found = sentences::generate(
        grammar,
        tables,
        parse::start(arguments, grammar)?,
        arguments.seed,
        arguments.count.into(),
    );
    let line = |sentence: &Vec<_>| {
        sentence
            .iter()
            .map(|&token| grammar.terminals[token].name.as_str())
            .collect::<Vec<_>>()
            .join(" ")
            + "\n"
    };
    arguments.destination.write_text(
        Path::new(source.name()),
        &found.sentences.iter().map(line).collect::<String>(),
    )?;
    let unused = found.unused.into_iter().map(|rule| {
        Diagnostic::warning(
            warnings::UNCOVERED_RULE,
            grammar.rules[rule].span,
            "no sentence was found that is parsed by this rule",
        )
    });
    arguments.console.report(source, unused.collect())
}
