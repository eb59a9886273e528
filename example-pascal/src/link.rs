//! Has `cc` assemble a program and link it with the run-time library, and saves or runs the result.

use crate::{parallel, x86::Assembly};
use std::ffi::OsString;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use support::cli::{self, Failure};

#[cfg(native)]
const RUNTIME: Option<&[u8]> = Some(include_bytes!(concat!(env!("OUT_DIR"), "/runtime.o")));
#[cfg(not(native))]
const RUNTIME: Option<&[u8]> = None;

fn foreign_platform() -> Failure {
    Failure::Call(
        "programs can be linked and run only on x86-64 Linux; --check and --emit work here".into(),
    )
}

fn failed(what: &str) -> impl Fn(io::Error) -> Failure {
    move |error| Failure::Call(format!("cannot {what}: {error}"))
}

/// In a temporary folder, which goes with it.
pub struct Executable(tempfile::TempDir);

pub fn link(assembly: &Assembly) -> Result<Executable, Failure> {
    let runtime = RUNTIME.ok_or_else(foreign_platform)?;
    let folder = tempfile::Builder::new()
        .prefix("pascal")
        .tempdir()
        .map_err(failed("make a temporary folder"))?;
    let write = |name: &str, bytes: &[u8]| {
        let path = folder.path().join(name);
        std::fs::write(&path, bytes).map(|()| path).map_err(failed("write a temporary file"))
    };
    let parts = assembly.parts();
    let objects = parallel::map(parts.iter().enumerate().collect(), 1, |(number, part)| {
        let text = write(&format!("{number}.s"), assembly.text(part).as_bytes())?;
        // A lone part is assembled by the same call that links it.
        if parts.len() == 1 {
            return Ok(text);
        }
        let object = text.with_extension("o");
        cc(Command::new("cc").args(["-c", "-o"]).args([&object, &text])).map(|()| object)
    });
    let inputs: Vec<_> =
        objects.into_iter().chain([write("runtime.o", runtime)]).collect::<Result<_, _>>()?;
    let executable = Executable(folder);
    cc(Command::new("cc").args(["-no-pie", "-o"]).arg(executable.path()).args(inputs).arg("-lm"))?;
    Ok(executable)
}

fn cc(command: &mut Command) -> Result<(), Failure> {
    match command.stdin(Stdio::null()).output() {
        Ok(output) if output.status.success() => Ok(()),
        Ok(output) => Err(Failure::Call(format!("`cc` failed: {}", String::from_utf8_lossy(&output.stderr).trim()))),
        Err(error) if error.kind() == ErrorKind::NotFound => Err(Failure::Call(
            "`cc` is needed to assemble and link, and is not on the PATH; install GCC or Clang, or use --check, --emit or --interpret".into(),
        )),
        Err(error) => Err(failed("run `cc`")(error)),
    }
}

impl Executable {
    fn path(&self) -> PathBuf {
        self.0.path().join("program")
    }

    pub fn save(self, path: &Path) -> Result<(), Failure> {
        let read =
            || Ok((std::fs::read(self.path())?, std::fs::metadata(self.path())?.permissions()));
        let (bytes, permissions) = read().map_err(failed("read what `cc` wrote"))?;
        cli::write_file(path, &bytes)?;
        if path.is_file() {
            std::fs::set_permissions(path, permissions)
                .map_err(failed("make the output executable"))?;
        }
        Ok(())
    }

    /// Ends this process as the program ends.
    pub fn run(self, arguments: &[OsString]) -> Result<(), Failure> {
        cli::stop_progress();
        let mut child = Command::new(self.path())
            .args(arguments)
            .spawn()
            .map_err(failed("start the program"))?;
        // Removed at once, so that an interrupt leaves nothing behind.
        drop(self);
        let status = child.wait().map_err(failed("wait for the program"))?;
        #[cfg(unix)]
        if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
            const SIGPIPE: i32 = 13;
            if signal == SIGPIPE {
                return Err(Failure::ClosedPipe);
            }
            eprintln!("the program was ended by {status}");
        }
        if status.success() { Ok(()) } else { Err(Failure::Input) }
    }
}

#[cfg(native)]
pub fn interpret(
    program: &crate::ir::Program,
    source_name: &str,
    arguments: &[OsString],
) -> Result<(), Failure> {
    cli::stop_progress();
    crate::ir::interpret::run(
        program,
        source_name,
        arguments.iter().map(|argument| argument.as_encoded_bytes().into()).collect(),
    )
}

#[cfg(not(native))]
pub fn interpret(_: &crate::ir::Program, _: &str, _: &[OsString]) -> Result<(), Failure> {
    Err(foreign_platform())
}
