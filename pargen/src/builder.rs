//! The interface for `build.rs`.

use std::fmt;
use std::path::{Path, PathBuf};

use support::build::Options;

use crate::{Method, emit, method, trees, warnings};

/// Generates a parser from a `.y` file, or a selector from a `.brg` file, as `STEM.rs` in `OUT_DIR`.
///
/// Cargo is told to watch the file, and is given the warnings.
pub fn build(path: impl AsRef<Path>) -> Result<(), Error> {
    Builder::new().build(path)
}

/// [`build`] with options.
///
/// ```
/// # let folder = std::env::temp_dir().join(format!("pargen-builder-{}", std::process::id()));
/// # std::fs::create_dir_all(&folder)?;
/// let (grammar, parser) = (folder.join("list.y"), folder.join("list.rs"));
/// std::fs::write(&grammar, "%token Item Unused\n%%\nlist: Item*;")?;
///
/// let builder = pargen::Builder::new().method(pargen::Method::Ll1).output(&parser).deny("warnings");
/// assert!(builder.build(&grammar).unwrap_err().to_string().contains("no rule uses the token `Unused`"));
///
/// builder.allow("unused-token").build(&grammar)?;
/// assert!(parser.exists());
/// # std::fs::remove_dir_all(folder)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Builder {
    method: Option<Method>,
    options: Options,
}

impl Builder {
    /// The options of [`build`].
    pub fn new() -> Builder {
        Builder::default()
    }

    /// Overrides the grammar's `%method`.
    pub fn method(mut self, method: Method) -> Builder {
        self.method = Some(method);
        self
    }

    /// Writes this file instead of `STEM.rs`. A relative path starts at `OUT_DIR`.
    pub fn output(mut self, path: impl Into<PathBuf>) -> Builder {
        self.options.output = Some(path.into());
        self
    }

    /// Silences the warning of this name, or with `"warnings"` all of them.
    pub fn allow(mut self, warning: impl Into<String>) -> Builder {
        self.options.levels.allowed.push(warning.into());
        self
    }

    /// Makes an error of the warning of this name, or with `"warnings"` of all of them.
    pub fn deny(mut self, warning: impl Into<String>) -> Builder {
        self.options.levels.denied.push(warning.into());
        self
    }

    /// Generates from one file. Output that would not change is left untouched.
    pub fn build(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        let result =
            support::build::run(path, &self.options, warnings::ALL, |source, diagnostics| {
                if trees::is_rules_file(path) {
                    return trees::generate(
                        &trees::analyse(source, diagnostics)?,
                        source,
                        diagnostics,
                    );
                }
                emit::generate(
                    &method::analyse(source, self.method, diagnostics)?,
                    source,
                    diagnostics,
                )
            });
        result.map_err(Error)
    }
}

/// Why generating failed. Through `?`, `unwrap` or `Display`, it prints as the command prints it.
#[derive(Clone)]
pub struct Error(support::build::Error);

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.0, f)
    }
}

impl std::error::Error for Error {}
