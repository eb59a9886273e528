//! The command line.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use support::cli::{Console, Destination};

use crate::Method;

const EXAMPLES: &str = "\
Examples:
  pargen grammar.y                                  write the parser grammar.rs
  pargen --check --method ll1 grammar.y             say whether recursive descent can serve
  pargen --report grammar.y                         print the sets and the tables
  pargen --html -o grammar.html grammar.y           draw the grammar
  pargen --parse prog.txt --lexer tokens.l grammar.y   parse real text, with no compiling
  echo 'NUM + NUM' | pargen --parse - grammar.y     parse token names
  pargen --generate --seed 7 grammar.y              print sentences that use every rule
  pargen --coverage tests/*.txt --lexer tokens.l grammar.y   list the rules that no test reaches
  pargen rules.brg                                  write the instruction selector rules.rs
  pargen --cover 'Add(Const, Ind(Mem))' rules.brg   print the cheapest cover of a tree

Exit status: 0 success, 1 the input is at fault, 2 the call is at fault.";

/// Turns a Yacc grammar (.y) into a Rust parser, or tree-rewriting rules (.brg) into an instruction selector
#[derive(Debug, clap::Parser)]
#[command(name = "pargen", version, after_help = EXAMPLES)]
#[command(group = clap::ArgGroup::new("job"), group = clap::ArgGroup::new("printed").multiple(true))]
pub struct Arguments {
    /// The grammar or the rules; "-" is standard input
    #[arg(required_unless_present_any = ["completions", "coverage"], value_hint = clap::ValueHint::FilePath)]
    pub file: Option<PathBuf>,

    /// Read FILE as tree-rewriting rules, though its name does not end in .brg
    #[arg(long)]
    pub brg: bool,
    /// Override the grammar's %method
    #[arg(short, long, value_parser = method())]
    pub method: Option<Method>,
    #[command(flatten)]
    pub destination: Destination,

    /// Print diagnostics only
    #[arg(long, group = "job", help_heading = "Instead of generating")]
    pub check: bool,
    /// Print the sets, tables and conflicts
    #[arg(long, groups = ["job", "printed"], help_heading = "Instead of generating")]
    pub report: bool,
    /// Print one self-contained page: railroad diagrams, sets, tables and conflicts
    #[arg(long, group = "job", help_heading = "Instead of generating")]
    pub html: bool,
    /// Parse INPUT and print its tree; without --lexer, INPUT is token names between white space
    #[arg(long, value_name = "INPUT", groups = ["job", "printed"], help_heading = "Instead of generating")]
    pub parse: Option<PathBuf>,
    /// Print the cheapest cover of TREE, which is the tree itself or a file that holds it (.brg files)
    #[arg(long, value_name = "TREE", groups = ["job", "printed"], help_heading = "Instead of generating")]
    pub cover: Option<String>,

    /// Print random sentences, one a line, that between them use every rule
    #[arg(long, group = "job", help_heading = "Instead of generating")]
    pub generate: bool,
    /// Parse each INPUT, and list the rules that none reached
    #[arg(long, value_name = "INPUT", num_args = 1.., groups = ["job", "printed"], help_heading = "Instead of generating")]
    pub coverage: Vec<PathBuf>,

    /// Scan the INPUT of --parse or --coverage with this Lex file
    #[arg(long, value_name = "FILE", conflicts_with = "generate", help_heading = "Details")]
    pub lexer: Option<PathBuf>,
    /// Start from this one of the %start symbols
    #[arg(long, value_name = "SYMBOL", help_heading = "Details")]
    pub start: Option<String>,
    /// For --cover, take a rule's guard to be false (RULE=false) or give its computed cost (RULE=3)
    #[arg(
        long,
        value_name = "RULE=VALUE",
        requires = "cover",
        value_delimiter = ',',
        help_heading = "Details"
    )]
    pub assume: Vec<String>,
    /// Show the stack, the input and the action at each step of --parse
    #[arg(long, requires = "parse", help_heading = "Details")]
    pub trace: bool,
    /// The seed of --generate
    #[arg(
        long,
        value_name = "N",
        default_value = "1",
        requires = "generate",
        help_heading = "Details"
    )]
    pub seed: u64,
    /// Make --generate print at least N sentences, up to 65535
    #[arg(
        long,
        value_name = "N",
        default_value = "1",
        requires = "generate",
        help_heading = "Details"
    )]
    pub count: u16,
    /// Each line of a --coverage INPUT is an input of its own
    #[arg(long, requires = "coverage", help_heading = "Details")]
    pub lines: bool,
    /// Print JSON
    #[arg(long, requires = "printed", help_heading = "Details")]
    pub json: bool,
    /// Print the tree in Graphviz syntax
    #[arg(long, requires = "printed", conflicts_with_all = ["json", "report"], help_heading = "Details")]
    pub dot: bool,

    #[command(flatten)]
    pub console: Console,
}

impl Arguments {
    /// The grammar, and the inputs of `--coverage`, whose list takes in a grammar that comes after it.
    pub fn files(&self) -> Option<(&Path, &[PathBuf])> {
        match &self.file {
            Some(file) => Some((file, &self.coverage)),
            None => self
                .coverage
                .split_last()
                .filter(|(_, inputs)| !inputs.is_empty())
                .map(|(file, inputs)| (file.as_path(), inputs)),
        }
    }
}

fn method() -> impl TypedValueParser<Value = Method> {
    PossibleValuesParser::new(Method::ALL.map(Method::name))
        .try_map(|name| Method::named(&name).ok_or("no such method"))
}
