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
            let (path, inputs) =
                arguments.files().ok_or(Failure::Call("give a grammar after the inputs".into()))?;
            let others = inputs.iter().chain(&arguments.parse).chain(&arguments.lexer);
            let files = others.map(AsRef::as_ref).chain([path]);
            let files = files.chain(arguments.cover.as_deref().map(Path::new));
            if files.filter(|file| cli::is_dash(file)).count() > 1 {
                return Err(Failure::Call("only one file can be standard input".into()));
            }
            let source = cli::read_source(path)?;
            // Standard input has no extension.
            let is_rules = arguments.brg
                || trees::is_rules_file(path)
                || cli::is_dash(path) && arguments.cover.is_some();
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
        return Err(Failure::Call(
            "`--cover` needs tree-rewriting rules, in a .brg file or with `--brg`".into(),
        ));
    }
    let mut diagnostics = Diagnostics::new();
    let Some(analysis) = method::analyse(source, arguments.method, &mut diagnostics) else {
        diagnostics.extend(other_kind(path, source));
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

/// What a file may be that could not be read as a grammar.
fn other_kind(path: &Path, source: &Source) -> Option<Diagnostic> {
    let declares =
        |word| source.text().lines().any(|line| line.split_whitespace().next() == Some(word));
    let (kind, cure) = match path.extension().and_then(|extension| extension.to_str()) {
        Some("l" | "ll" | "lex") => ("a Lex file", "give it to `lexgen`"),
        Some("y" | "yy") => return None,
        _ if declares("%term") && !declares("%token") => ("tree-rewriting rules", "add `--brg`"),
        _ => return None,
    };
    let message = format!("this looks like {kind}, not a grammar");
    Some(Diagnostic::error(source.line_span(0), message).help(cure))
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
