//! What the examples share: reading input, and telling where it is wrong.

use std::convert::Infallible;
use std::fmt;
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;
use std::process::ExitCode;

/// Includes a generated scanner and parser, and lets `?` turn their errors into a [`Fault`].
#[macro_export]
macro_rules! front_end {
    ($scanner:literal, $parser:literal) => {
        include!(concat!(env!("OUT_DIR"), "/", $scanner, ".rs"));
        include!(concat!(env!("OUT_DIR"), "/", $parser, ".rs"));

        impl From<LexError> for $crate::Fault {
            fn from(error: LexError) -> Self {
                Self::new(error.start, error.kind)
            }
        }

        impl<U: Into<Self> + std::fmt::Display> From<ParseError<LexError, U>> for $crate::Fault {
            fn from(error: ParseError<LexError, U>) -> Self {
                match error {
                    ParseError::Lexer(error) => error.into(),
                    ParseError::Action(error) => error.into(),
                    _ => Self::new(error.span().unwrap_or_default().start, format!("{error:#}")),
                }
            }
        }
    };
}

/// A mistake in the input.
#[derive(Debug)]
pub struct Fault {
    pub offset: usize,
    pub message: String,
}

impl Fault {
    pub fn new(offset: usize, message: impl ToString) -> Fault {
        Fault { offset, message: message.to_string() }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

/// The error of a grammar whose actions cannot fail.
impl From<Infallible> for Fault {
    fn from(never: Infallible) -> Fault {
        match never {}
    }
}

/// Why a command stops.
pub enum Failure {
    Input { file: String, line: usize, column: usize, message: String },
    Unreadable(String, io::Error),
    Output(io::Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure::Output(error)
    }
}

/// A text, and the name under which messages cite it.
pub struct Source {
    pub name: String,
    pub text: String,
}

impl Source {
    /// Reads UTF-8 from a file, or from standard input if there is no path or it is `-`.
    pub fn read(path: Option<&Path>) -> Result<Source, Failure> {
        let (name, bytes) = read_bytes(path)?;
        match String::from_utf8(bytes) {
            Ok(text) => Ok(Source { name, text }),
            Err(error) => {
                let offset = error.utf8_error().valid_up_to();
                let text = String::from_utf8_lossy(&error.as_bytes()[..offset]).into_owned();
                Err(Source { name, text }.blame(Fault::new(offset, "the text is not UTF-8")))
            }
        }
    }

    /// The line and the column of an offset, from 1.
    pub fn locate(&self, offset: usize) -> (usize, usize) {
        let before = &self.text[..offset];
        let line_start = before.rfind('\n').map_or(0, |end| end + 1);
        (before.matches('\n').count() + 1, before[line_start..].chars().count() + 1)
    }

    pub fn blame(&self, fault: impl Into<Fault>) -> Failure {
        let Fault { offset, message } = fault.into();
        let (line, column) = self.locate(offset);
        Failure::Input { file: self.name.clone(), line, column, message }
    }
}

/// The name and the bytes of what [`Source::read`] reads, without a byte order mark.
pub fn read_bytes(path: Option<&Path>) -> Result<(String, Vec<u8>), Failure> {
    let (name, read) = match path.filter(|path| *path != Path::new("-")) {
        Some(path) => (path.display().to_string(), std::fs::read(path)),
        None => {
            let mut bytes = Vec::new();
            ("<stdin>".to_owned(), io::stdin().read_to_end(&mut bytes).map(|_| bytes))
        }
    };
    let mut bytes = read.map_err(|error| Failure::Unreadable(name.clone(), error))?;
    if bytes.starts_with(b"\xef\xbb\xbf") {
        bytes.drain(..3);
    }
    Ok((name, bytes))
}

pub type Output = BufWriter<io::StdoutLock<'static>>;

/// Runs a command. Its status is 1 if the input is at fault, and 2 if the call is.
pub fn run(command: impl FnOnce(&mut Output) -> Result<(), Failure>) -> ExitCode {
    let mut out = BufWriter::new(io::stdout().lock());
    let outcome = command(&mut out);
    let (status, message) = match outcome.and(out.flush().map_err(Failure::Output)) {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            return ExitCode::SUCCESS;
        }
        Err(Failure::Input { file, line, column, message }) => {
            (1, format!("{file}:{line}:{column}: error: {message}"))
        }
        Err(Failure::Unreadable(name, error)) => (2, format!("error: cannot read {name}: {error}")),
        Err(Failure::Output(error)) => (2, format!("error: cannot write the output: {error}")),
    };
    eprintln!("{message}");
    ExitCode::from(status)
}
