//! `--parse` and `--coverage`: the grammar, tried on input with no compiling.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use support::cli::{self, Failure};
use support::{BitSet, Diagnostics, IndexVec, Source};

use super::Arguments;
use crate::grammar::Grammar;
use crate::interpret::lexer::Lexer;
use crate::interpret::print::Tree;
use crate::interpret::words::Vocabulary;
use crate::interpret::{self, NodeId, Run};
use crate::method::{Analysis, Tables};
use crate::report;

struct Trial<'a> {
    arguments: &'a Arguments,
    grammar: &'a Grammar,
    tables: &'a dyn Tables,
    start: usize,
    names: &'static [&'static str],
    vocabulary: &'a Vocabulary<'a>,
    lexer: Option<Lexer<'a>>,
}

struct Parsed<'a> {
    input: Source,
    run: Run<'a>,
    root: Option<NodeId>,
    errors: Diagnostics,
}

fn with_trial(
    arguments: &Arguments,
    analysis: &Analysis,
    work: impl FnOnce(&Trial) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let (grammar, tables) = (&analysis.grammar, analysis.tables.as_deref().ok_or(Failure::Input)?);
    let (vocabulary, source) =
        (&Vocabulary::new(grammar), arguments.lexer.as_deref().map(cli::read_source).transpose()?);
    let lexer = source.as_ref().map(|source| {
        arguments.console.stage(source, |diagnostics| Lexer::new(source, vocabulary, diagnostics))
    });
    let names = interpret::names(grammar);
    work(&Trial {
        arguments,
        grammar,
        tables,
        start: start(arguments, grammar)?,
        names,
        vocabulary,
        lexer: lexer.transpose()?,
    })
}

impl<'a> Trial<'a> {
    fn read(&self, path: &Path) -> Result<(Source, Vec<u8>), Failure> {
        let (name, mut bytes) = cli::read_bytes(path)?;
        if self.lexer.is_none() {
            return Ok((Source::decode(name, &bytes), Vec::new()));
        }
        if bytes.starts_with(b"\xff\xfe") || bytes.starts_with(b"\xfe\xff") {
            bytes = Source::decode("", &bytes).text().into();
        }
        // A lexer sees the bytes as they are, so messages must keep their offsets.
        let text = bytes
            .utf8_chunks()
            .flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(|_| '?')))
            .collect();
        Ok((Source::verbatim(name, text), bytes))
    }

    fn parse(&self, input: Source, bytes: &[u8]) -> Parsed<'a> {
        let words = self
            .lexer
            .as_ref()
            .map_or_else(|| self.vocabulary.read(&input), |lexer| lexer.read(bytes));
        let steps =
            self.arguments.trace.then(|| vec![["stack", "input", "action"].map(String::from)]);
        let (mut run, mut errors) =
            (Run { grammar: self.grammar, nodes: IndexVec::new(), steps }, Diagnostics::new());
        let root =
            interpret::parse(self.tables, self.start, words, self.names, &mut run, &mut errors);
        Parsed { input, run, root, errors }
    }
}

pub(super) fn parse(
    arguments: &Arguments,
    analysis: &Analysis,
    path: &Path,
) -> Result<(), Failure> {
    with_trial(arguments, analysis, |trial| {
        let (input, bytes) = trial.read(path)?;
        let Parsed { input, run, root, errors } = trial.parse(input, &bytes);
        if let Some(steps) = &run.steps {
            // JSON and Graphviz must stand alone on standard output.
            if arguments.json || arguments.dot {
                cli::complain(&report::table(steps))
            } else {
                cli::print(report::table(steps) + "\n")?
            }
        }
        arguments.console.report(&input, errors)?;
        let tree = Tree {
            run: &run,
            root: root.ok_or(Failure::Input)?,
            text: trial.lexer.as_ref().map(|_| &bytes[..]),
        };
        arguments.destination.write_with(path, |out| match (arguments.json, arguments.dot) {
            (true, _) => tree.json(out),
            (_, true) => tree.dot(out),
            _ => tree.text(out),
        })
    })
}

/// Lists the rules that no input uses. An input with errors counts as far as it is parsed, and fails the run.
pub(super) fn coverage(
    arguments: &Arguments,
    analysis: &Analysis,
    source: &Source,
    paths: &[PathBuf],
) -> Result<(), Failure> {
    with_trial(arguments, analysis, |trial| {
        let (grammar, mut used, mut result) = (trial.grammar, BitSet::new(), Ok(()));
        for path in paths {
            let (input, bytes) = trial.read(path)?;
            let lines = arguments.lines.then(|| input.text().lines().enumerate());
            let numbered = |(at, line): (usize, &str)| {
                (Source::new(format!("{}, sentence {}", input.name(), at + 1), line), line.into())
            };
            for (input, bytes) in lines
                .map(|lines| lines.map(numbered).collect())
                .unwrap_or_else(|| vec![(input.clone(), bytes)])
            {
                let parsed = trial.parse(input, &bytes);
                used.union_with(&parsed.run.rules_used());
                result = result.and(arguments.console.report(&parsed.input, parsed.errors));
            }
        }

        let total = grammar.useful_rules().count();
        let missed = grammar.useful_rules().filter(|&(id, _)| !used.contains(id));
        let missed = missed.map(|(id, rule)| {
            (grammar.show_rule(id), source.line(rule.span.start), source.column(rule.span.start))
        });
        let mut text = String::new();
        if arguments.json {
            let missed = missed.map(|(rule, line, column)| serde_json::json!({ "rule": rule, "line": line, "column": column }));
            _ = writeln!(
                text,
                "{}",
                serde_json::json!({ "rules": total, "unreached": missed.collect::<Vec<_>>() })
            );
        } else {
            missed.for_each(|(rule, line, column)| {
                _ = writeln!(text, "{}:{line}:{column}: {rule}", source.name())
            });
            _ = writeln!(text, "{} of {total} rules reached", used.len());
        }
        arguments.destination.write_text(Path::new(source.name()), &text).and(result)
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
