//! The entry points for `build.rs`.

use std::path::{Path, PathBuf};

use crate::spec::Mode;
use crate::{Error, analyse, emit, warning};

/// Writes the scanner for the `.l` file at `path` to `STEM.rs` in `OUT_DIR`, tells Cargo to watch
/// the file, and passes warnings on. Output that would not change is left untouched.
///
/// ```standalone_crate
/// # let folder = std::env::temp_dir().join(format!("lexgen-build-{}", std::process::id()));
/// # std::fs::create_dir_all(&folder)?;
/// # // SAFETY: the example has one thread.
/// # unsafe { std::env::set_var("OUT_DIR", &folder) };
/// let path = folder.join("words.l");
/// std::fs::write(&path, "%option token=\"&'input str\"\n%%\n[a-z]+  return yytext;\n")?;
/// lexgen::build(&path)?;
/// assert!(std::path::Path::new(&std::env::var("OUT_DIR")?).join("words.rs").exists());
///
/// std::fs::write(&path, "%%\n[a-z  ;\n")?;
/// assert!(lexgen::build(&path).unwrap_err().to_string().contains("words.l:2:1"));
/// # std::fs::remove_dir_all(&folder)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn build(path: impl AsRef<Path>) -> Result<(), Error> {
    Builder::new().build(path)
}

/// [`build`] with options.
///
/// ```
/// # let folder = std::env::temp_dir().join(format!("lexgen-doc-{}", std::process::id()));
/// # std::fs::create_dir_all(&folder)?;
/// let (input, output) = (folder.join("digits.l"), folder.join("scanner.rs"));
/// std::fs::write(&input, "%option token=\"&'input [u8]\"\n%%\n[0-9]+  return yytext;\n")?;
///
/// lexgen::Builder::new().bytes().deny("warnings").output(&output).build(&input)?;
/// assert!(std::fs::read_to_string(&output)?.contains("pub struct Lexer"));
/// # std::fs::remove_dir_all(&folder)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Builder {
    options: support::build::Options,
    mode: Option<Mode>,
}

impl Builder {
    /// The options of [`build`].
    pub fn new() -> Builder {
        Builder::default()
    }

    /// Scans `&[u8]` whatever the file says, as `--bytes` does.
    pub fn bytes(mut self) -> Builder {
        self.mode = Some(Mode::Bytes);
        self
    }

    /// Silences the warning of this name; `"warnings"` stands for all.
    pub fn allow(mut self, warning: impl Into<String>) -> Builder {
        self.options.levels.allowed.push(warning.into());
        self
    }

    /// Makes the warning of this name an error; `"warnings"` stands for all.
    pub fn deny(mut self, warning: impl Into<String>) -> Builder {
        self.options.levels.denied.push(warning.into());
        self
    }

    /// Writes here instead of `STEM.rs`. A relative path starts at `OUT_DIR`.
    pub fn output(mut self, path: impl Into<PathBuf>) -> Builder {
        self.options.output = Some(path.into());
        self
    }

    /// Generates the scanner for the `.l` file at `path`.
    pub fn build(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        support::build::run(path.as_ref(), &self.options, warning::ALL, |source, diagnostics| {
            emit::emit(source, &analyse(source, self.mode, diagnostics)?, diagnostics)
        })
    }
}
