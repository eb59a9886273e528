//! The `lexgen` command. It is no part of the public API.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{ArgGroup, Parser};
use support::cli::{self, Console, Destination, Failure};
use support::{Diagnostics, Source, suggest};

use crate::action::check_syntax;
use crate::analysis::refer_to_pargen;
use crate::inspect::graph::{self, Stage};
use crate::inspect::{dot, html, report, scan, verify};
use crate::spec::Mode;
use crate::{Analysis, analyse, emit, warning};

const EXAMPLES: &str = "\
Examples:
  lexgen tokens.l                     write the scanner tokens.rs
  lexgen --check scan.l               list mistakes; the actions may still be C
  lexgen --scan input.txt tokens.l    show how a text is split
  lexgen --dot min tokens.l | dot -Tsvg > tokens.svg
  lexgen --html tokens.l -o tokens.html

Exit status: 0 for success, 1 if the input is at fault, 2 if the call is.";

/// Turns a Lex file into a fast Rust scanner
#[derive(Parser)]
#[command(name = "lexgen", version, after_help = EXAMPLES)]
#[command(group(ArgGroup::new("call")), group(ArgGroup::new("listing").args(["report", "scan"])))]
struct Arguments {
    /// The .l file, or "-" for standard input
    #[arg(required_unless_present = "completions")]
    file: Option<PathBuf>,
    #[command(flatten)]
    destination: Destination,
    /// Scan bytes as flex does, whatever the file says
    #[arg(long)]
    bytes: bool,

    /// Only list errors and warnings
    #[arg(long, group = "call", help_heading = "Instead of generating")]
    check: bool,
    /// Print the sizes of the automata
    #[arg(long, group = "call", help_heading = "Instead of generating")]
    report: bool,
    /// Print an automaton for Graphviz
    #[arg(long, group = "call", value_name = "STAGE", help_heading = "Instead of generating")]
    dot: Option<Stage>,
    /// Print a page with diagrams of the rules and the automata
    #[arg(long, group = "call", help_heading = "Instead of generating")]
    html: bool,
    /// Prove the automaton equal to the one that regex-automata builds
    #[arg(long, group = "call", help_heading = "Instead of generating")]
    verify: bool,
    /// Print the matches in INPUT ("-" for standard input): rule, offsets and text
    #[arg(long, group = "call", value_name = "INPUT", help_heading = "Instead of generating")]
    scan: Option<PathBuf>,
    /// With --scan: stay in this start condition
    #[arg(long, requires = "scan", value_name = "COND", help_heading = "Instead of generating")]
    start: Option<String>,
    /// With --scan: give the one edit that would make a token of unmatched text
    #[arg(long, requires = "scan", help_heading = "Instead of generating")]
    suggest: bool,
    /// With --report or --scan: print JSON
    #[arg(long, requires = "listing", help_heading = "Instead of generating")]
    json: bool,

    #[command(flatten)]
    console: Console,
}

pub fn main() -> ExitCode {
    cli::main(|arguments: &Arguments| &arguments.console, warning::ALL, run)
}

fn run(arguments: &Arguments) -> Result<(), Failure> {
    let Arguments { console, destination, .. } = arguments;
    let path = arguments.file.as_deref().unwrap_or(Path::new("-"));
    if cli::is_dash(path) && arguments.scan.as_deref().is_some_and(cli::is_dash) {
        return Err(Failure::Call(
            "the .l file and the input cannot both be standard input".to_owned(),
        ));
    }
    let source = &cli::read_source(path)?;
    let mode = arguments.bytes.then_some(Mode::Bytes);
    let analysis = &console.stage(source, |diagnostics| analyse(source, mode, diagnostics))?;

    if arguments.check {
        Ok(())
    } else if arguments.report {
        destination.write_text(
            path,
            &if arguments.json { report::json(analysis) } else { report::text(analysis) },
        )
    } else if let Some(stage) = arguments.dot {
        destination.write_text(path, &dot::dot(&graph::graph(analysis, stage)))
    } else if arguments.html {
        destination.write_text(path, &html::page(source, analysis))
    } else if arguments.verify {
        destination.write_text(
            path,
            &console.stage(source, |diagnostics| verify::verify(analysis, diagnostics))?,
        )
    } else if let Some(input) = &arguments.scan {
        scan_file(arguments, analysis, input)
    } else {
        destination.write_code(
            path,
            &console.stage(source, |diagnostics| generate(source, analysis, diagnostics))?,
        )
    }
}

/// Unlike `build.rs`, the command finds faults of syntax before rustc does.
pub(crate) fn generate(
    source: &Source,
    analysis: &Analysis,
    diagnostics: &mut Diagnostics,
) -> Option<String> {
    for code in analysis.spec.inner_code() {
        diagnostics.extend(check_syntax(source, code).err());
        if diagnostics.is_full() {
            break;
        }
    }
    refer_to_pargen(source, diagnostics);
    emit::emit(source, analysis, diagnostics)
}

fn scan_file(arguments: &Arguments, analysis: &Analysis, path: &Path) -> Result<(), Failure> {
    let (spec, name) = (&analysis.spec, arguments.start.as_deref().unwrap_or("INITIAL"));
    let condition = spec.condition(name).ok_or_else(|| {
        let nearest =
            suggest::nearest(name, spec.conditions.iter().map(|condition| condition.name.as_str()));
        let hint = nearest.map_or(String::new(), |nearest| format!("; did you mean `{nearest}`?"));
        Failure::Call(format!("there is no start condition `{name}`{hint}"))
    })?;
    let (name, input) = cli::read_bytes(path)?;
    if let (Mode::Text, Err(error)) = (spec.mode, str::from_utf8(&input)) {
        let (shown, error) = scan::not_utf8(name, &input, error.valid_up_to());
        return arguments.console.report(&shown, [error].into_iter().collect());
    }
    let listing = scan::Listing { condition, json: arguments.json, suggest: arguments.suggest };
    arguments.destination.write_with(arguments.file.as_deref().unwrap_or(path), |out| {
        scan::print(out, analysis, &input, listing)
    })
}
