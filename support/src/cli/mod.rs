//! What the commands share: options, streams and exit status.

mod call;
mod progress;

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{ColorChoice, ValueEnum};

use crate::diagnostic::{Levels, Style};
use crate::{Diagnostics, Source, escape, output, source};
pub use progress::stop as stop_progress;

/// Why a command stops early.
#[derive(Debug)]
pub enum Failure {
    /// The input is at fault, and that has been reported. Status 1.
    Input,
    /// The call is at fault. Status 2.
    Call(String),
    /// Nobody reads the output any more. Status 0.
    ClosedPipe,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum MessageFormat {
    Human,
    Json,
}

/// The options of every command; `#[command(flatten)]` it.
#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Messages", about = None, long_about = None)]
pub struct Console {
    /// Silence the warning NAME ("warnings" for all)
    #[arg(short = 'A', long, value_name = "NAME", value_delimiter = ',')]
    allow: Vec<String>,
    /// Make the warning NAME an error ("warnings" for all)
    #[arg(short = 'D', long, value_name = "NAME", value_delimiter = ',')]
    deny: Vec<String>,
    /// Write diagnostics as text, or as one JSON object a line
    #[arg(long, value_name = "FORMAT", default_value = "human")]
    message_format: MessageFormat,
    /// Colour diagnostics; "auto" does on a terminal, unless NO_COLOR is set
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    color: ColorChoice,
    /// Print completions for SHELL
    #[arg(long, value_name = "SHELL", exclusive = true, help_heading = "Options")]
    completions: Option<clap_complete::Shell>,
}

/// A whole command. `A` holds a [`Console`], which `console` finds; its file argument is an `Option`
/// with `required_unless_present = "completions"`. `warnings` names the tool's warnings.
pub fn main<A: clap::Parser + Sync>(
    console: fn(&A) -> &Console,
    warnings: &[&str],
    run: impl FnOnce(&A) -> Result<(), Failure> + Send,
) -> ExitCode {
    let arguments: A = match call::parse() {
        Ok(arguments) => arguments,
        Err(message) => return faulty_call(Style::Json, &message),
    };
    let console = console(&arguments);
    let result = match console.completions {
        Some(shell) => {
            let (mut command, mut script) = (A::command(), Vec::new());
            let name = command.get_name().to_owned();
            clap_complete::generate(shell, &mut command, name, &mut script);
            print(&script)
        }
        None => console.levels().check(warnings).map_err(Failure::Call).and_then(|()| {
            if console.style() != Style::Json {
                progress::start();
            }
            crate::worker::with_large_stack(|| run(&arguments))
        }),
    };
    progress::stop();
    match result {
        Ok(()) | Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
        Err(Failure::Input) => ExitCode::FAILURE,
        Err(Failure::Call(message)) => faulty_call(console.style(), &message),
    }
}

fn faulty_call(style: Style, message: &str) -> ExitCode {
    complain(&match style {
        Style::Json => {
            format!("{{\"severity\":\"error\",\"message\":{}}}\n", escape::json(message))
        }
        _ => format!("error: {}\n", escape::one_line(message)),
    });
    ExitCode::from(2)
}

impl Console {
    /// Prints diagnostics, and fails if any is an error.
    pub fn report(&self, source: &Source, diagnostics: Diagnostics) -> Result<(), Failure> {
        let diagnostics = self.levels().apply(diagnostics);
        if !diagnostics.is_empty() {
            complain(&diagnostics.render(source, self.style()));
        }
        if diagnostics.has_errors() { Err(Failure::Input) } else { Ok(()) }
    }

    /// Runs a stage that gives `None` only with an error, and prints what it has to say.
    pub fn stage<T>(
        &self,
        source: &Source,
        stage: impl FnOnce(&mut Diagnostics) -> Option<T>,
    ) -> Result<T, Failure> {
        let mut diagnostics = Diagnostics::new();
        let value = stage(&mut diagnostics);
        self.report(source, diagnostics)?;
        value.ok_or(Failure::Input)
    }

    fn levels(&self) -> Levels {
        Levels { allowed: self.allow.clone(), denied: self.deny.clone() }
    }

    fn style(&self) -> Style {
        let wanted = || {
            io::stderr().is_terminal()
                && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        };
        match (self.message_format, self.color) {
            (MessageFormat::Json, _) => Style::Json,
            (_, ColorChoice::Always) => Style::Coloured,
            (_, ColorChoice::Auto) if wanted() => Style::Coloured,
            _ => Style::Plain,
        }
    }
}

/// Where a generator's result goes; `#[command(flatten)]` it.
#[derive(Clone, Debug, clap::Args)]
#[command(about = None, long_about = None)]
pub struct Destination {
    /// Write to FILE, or with "-" to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write to standard output
    #[arg(short = 't', long, conflicts_with = "output")]
    stdout: bool,
}

impl Destination {
    /// Writes code that starts with [`output::header`]; by default beside `input`, as `STEM.rs`.
    pub fn write_code(&self, input: &Path, code: &str) -> Result<(), Failure> {
        if self.output.is_some() || self.stdout || is_dash(input) {
            return self.write_text(input, code);
        }
        let path = input.with_extension("rs");
        if !output::may_replace(&path, code) {
            let (path, input) = (path.display(), input.display());
            return Err(Failure::Call(format!(
                "{path} exists and was not generated from {input}; name the output with `-o`, which may replace it"
            )));
        }
        write_file(&path, code.as_bytes())
    }

    /// The same as [`Self::write_text`] for a long result, which reaches standard output as it is made.
    pub fn write_with(
        &self,
        input: &Path,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        if self.output.as_deref().is_none_or(is_dash) {
            return print_with(write);
        }
        let mut bytes = Vec::new();
        write(&mut bytes).map_err(|error| Failure::Call(error.to_string()))?;
        self.write_text(input, &String::from_utf8_lossy(&bytes))
    }

    /// Writes any other result; by default to standard output.
    pub fn write_text(&self, input: &Path, text: &str) -> Result<(), Failure> {
        match self.output.as_deref().filter(|path| !is_dash(path)) {
            None => print(text),
            Some(path)
                if path
                    .canonicalize()
                    .is_ok_and(|path| input.canonicalize().is_ok_and(|input| input == path)) =>
            {
                Err(Failure::Call(format!(
                    "the output would replace the input, {}",
                    input.display()
                )))
            }
            Some(path) => write_file(path, text.as_bytes()),
        }
    }
}

pub fn is_dash(path: &Path) -> bool {
    path == Path::new("-")
}

/// The name that messages give a file, or standard input for `-`, and its bytes.
pub fn read_bytes(path: &Path) -> Result<(String, Vec<u8>), Failure> {
    let (name, bytes) = if is_dash(path) {
        if io::stdin().is_terminal() {
            progress::stop();
        }
        ("<stdin>".to_owned(), source::read_limited(io::stdin().lock(), 0))
    } else {
        (path.to_string_lossy().into_owned(), source::read_file(path))
    };
    let bytes = bytes.map_err(|error| Failure::Call(format!("cannot read {name}: {error}")))?;
    Ok((name, bytes))
}

pub fn read_source(path: &Path) -> Result<Source, Failure> {
    read_bytes(path).map(|(name, bytes)| Source::from_bytes(name, bytes))
}

pub fn write_file(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    output::write(path, bytes)
        .map_err(|error| Failure::Call(format!("cannot write {}: {error}", path.display())))
}

/// Writes a result to standard output.
pub fn print(text: impl AsRef<[u8]>) -> Result<(), Failure> {
    print_with(|out| out.write_all(text.as_ref()))
}

/// Streams a result to standard output, through a buffer.
pub fn print_with(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    if io::stdout().is_terminal() {
        progress::stop();
    }
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    write(&mut out).and_then(|()| out.flush()).map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::Call(format!("cannot write to standard output: {error}")),
    })
}

/// Writes to standard error. If that fails there is nowhere left to say so.
pub fn complain(text: &str) {
    progress::suspend(|| _ = io::stderr().write_all(text.as_bytes()));
}
