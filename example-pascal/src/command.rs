//! The command line.

use crate::ir::Checks;
use crate::x86::Allocator;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use support::cli::{self, Console, Failure};

const EXAMPLES: &str = "\
Examples:
  pascal hello.pas                       write the executable `hello`
  pascal --run copy.pas in.txt out.txt   compile and run, binding the heading's files in order
  pascal --check hello.pas               only report mistakes
  pascal -O0 --emit tac hello.pas        print the three-address code, unoptimised
  pascal --emit cfg hello.pas | dot -Tsvg > cfg.svg

Exit status: 0 success, 1 the program is at fault, 2 the call is at fault.";

/// Compiles ISO 7185 Pascal to an x86-64 Linux executable
#[derive(clap::Parser)]
#[command(name = "pascal", version, after_help = EXAMPLES)]
#[command(group = clap::ArgGroup::new("action").args(["run", "interpret", "check", "emit"]))]
pub struct Arguments {
    /// The program, or "-" for standard input
    #[arg(value_name = "FILE", required_unless_present = "completions", value_hint = clap::ValueHint::FilePath)]
    source: Option<PathBuf>,
    /// With --run or --interpret: the files for those in the program heading
    #[arg(value_name = "ARG", value_hint = clap::ValueHint::FilePath)]
    rest: Vec<OsString>,
    /// Write to FILE [default: the program's name without its extension]
    #[arg(short, long, value_name = "FILE", conflicts_with_all = ["run", "interpret", "check"])]
    output: Option<PathBuf>,
    /// Compile the program and run it
    #[arg(long)]
    pub run: bool,
    /// Run the program's three-address code, slowly, without needing `cc`
    #[arg(long, conflicts_with = "no_checks")]
    pub interpret: bool,
    /// Only report mistakes
    #[arg(long)]
    pub check: bool,
    /// Print a stage of the compiler
    #[arg(long, value_name = "STAGE")]
    pub emit: Option<Stage>,
    /// 0 turns the optimiser off; 1, 2 and 3 all leave it on
    #[arg(
        short = 'O',
        value_name = "LEVEL",
        default_value_t = 2,
        hide_default_value = true,
        overrides_with = "level"
    )]
    #[arg(value_parser = clap::value_parser!(u8).range(..=3))]
    level: u8,
    /// Leave out the run-time checks
    #[arg(long)]
    no_checks: bool,
    #[command(flatten)]
    pub console: Console,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Stage {
    /// What the scanner finds
    Tokens,
    /// The syntax tree
    Ast,
    /// Three-address code
    Tac,
    /// The same, as numbered quadruples
    Quads,
    /// The flow graphs, for Graphviz
    Cfg,
    /// The DAG of each block, for Graphviz
    Dag,
    /// The trees that the selector is given
    Trees,
    /// Assembly for the GNU assembler
    Asm,
}

impl Arguments {
    pub fn source(&self) -> &Path {
        self.source.as_deref().expect("clap requires it")
    }

    pub fn validate(&self) -> Result<(), Failure> {
        match self.rest.first() {
            Some(extra) if !self.run && !self.interpret => Err(Failure::Call(format!(
                "unexpected argument {extra:?}: a program is one file, and only --run passes arguments to it"
            ))),
            _ => Ok(()),
        }
    }

    pub fn program_arguments(&self) -> &[OsString] {
        &self.rest
    }

    pub fn optimizes(&self) -> bool {
        self.level > 0
    }

    pub fn allocator(&self) -> Allocator {
        if self.optimizes() { Allocator::Colouring } else { Allocator::Local }
    }

    pub fn checks(&self) -> Checks {
        if self.no_checks { Checks::Off } else { Checks::On }
    }

    /// Writes what `--emit` asks for.
    pub fn show(&self, text: &str) -> Result<(), Failure> {
        match self.output.as_deref().filter(|path| !cli::is_dash(path)) {
            Some(path) => cli::write_file(self.not_the_source(path)?, text.as_bytes()),
            None => cli::print(text),
        }
    }

    pub fn executable(&self) -> Result<PathBuf, Failure> {
        let path = match &self.output {
            Some(path) if cli::is_dash(path) => {
                return Err(Failure::Call("an executable cannot go to standard output".into()));
            }
            Some(path) => path.clone(),
            None if cli::is_dash(self.source()) => {
                return Err(Failure::Call("name the executable with `-o`".into()));
            }
            None => self.source().with_extension(""),
        };
        self.not_the_source(&path).map(Path::to_owned)
    }

    fn not_the_source<'a>(&self, path: &'a Path) -> Result<&'a Path, Failure> {
        if path
            .canonicalize()
            .is_ok_and(|path| self.source().canonicalize().is_ok_and(|source| source == path))
        {
            return Err(Failure::Call(format!(
                "the output would replace the program, {}; name another with `-o`",
                path.display()
            )));
        }
        Ok(path)
    }
}
