//! The `build.rs` side of a generator.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use crate::diagnostic::{Levels, Style};
use crate::{Diagnostics, Source, escape, output, worker};

/// Why generating failed. Through `?`, `unwrap` or `Display`, it prints as the command prints it.
#[derive(Clone)]
pub struct Error(String);

impl Error {
    fn message(text: impl fmt::Display) -> Error {
        Error(format!("error: {text}"))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.trim_end())
    }
}

impl fmt::Debug for Error {
    /// Starts a line, since `main` and `unwrap` put words of their own in front.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Error {}

/// What every generator's builder can set.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub levels: Levels,
    /// Instead of `STEM.rs`. A relative path starts at `OUT_DIR`.
    pub output: Option<PathBuf>,
}

/// Generates code from `input` into `OUT_DIR`, and tells Cargo what to watch and what to warn of.
/// `warnings` names the tool's warnings; `generate` gives `None` only with an error.
pub fn run(
    input: &Path,
    options: &Options,
    warnings: &[&str],
    generate: impl FnOnce(&Source, &mut Diagnostics) -> Option<String> + Send,
) -> Result<(), Error> {
    let name = escape::one_line(&input.to_string_lossy());
    println!("cargo:rerun-if-changed={name}");
    options.levels.check(warnings).map_err(Error::message)?;
    let source = Source::read(input)
        .map_err(|error| Error::message(format!("cannot read {name}: {error}")))?;
    let target = target(input, options)?;

    let mut diagnostics = Diagnostics::new();
    let code = worker::with_large_stack(|| generate(&source, &mut diagnostics));
    let diagnostics = options.levels.apply(diagnostics);
    let messages = diagnostics.render(&source, Style::Plain);
    let Some(code) = code.filter(|_| !diagnostics.has_errors()) else {
        return Err(Error(messages));
    };
    messages.lines().for_each(|line| println!("cargo:warning={line}"));

    let written = target
        .parent()
        .map_or(Ok(()), std::fs::create_dir_all)
        .and_then(|()| output::write(&target, code.as_bytes()));
    written.map_err(|error| Error::message(format!("cannot write {}: {error}", target.display())))
}

/// Where the output goes. No two inputs of one build script get the same place.
fn target(input: &Path, options: &Options) -> Result<PathBuf, Error> {
    static TAKEN: Mutex<Vec<(PathBuf, PathBuf)>> = Mutex::new(Vec::new());

    let default = || Path::new(input.file_name().unwrap_or_default()).with_extension("rs");
    let file = options.output.clone().unwrap_or_else(default);
    let target = match std::env::var_os("OUT_DIR") {
        Some(folder) => Path::new(&folder).join(file),
        None if file.is_absolute() => file,
        None => {
            return Err(Error::message(
                "`OUT_DIR` is not set: call this from `build.rs`, or give an absolute output path",
            ));
        }
    };
    let mut taken = TAKEN.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, other)) = taken.iter().find(|(place, other)| *place == target && other != input)
    {
        let (other, input, file) =
            (other.display(), input.display(), target.file_name().unwrap_or_default().display());
        return Err(Error::message(format!(
            "{other} and {input} would both be written to {file}; rename one, or set the builder's `output`"
        )));
    }
    taken.push((target.clone(), input.to_owned()));
    Ok(target)
}
