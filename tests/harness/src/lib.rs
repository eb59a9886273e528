//! What the end-to-end tests share: scratch folders, commands, and compiling generated code.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

/// The seeded generator of the property tests: `Rng::with_seed(1)`.
pub use fastrand::Rng;

/// A command that runs for this long has hung. It is no measure of speed.
const HUNG: Duration = Duration::from_secs(240);

/// The root of the checkout.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap()
}

/// The entries of a folder under `tests/cases`, in order.
pub fn cases(folder: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(root().join("tests/cases").join(folder)).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

/// The language and the text of each block of code in a page of the manual.
pub fn blocks(page: &str) -> Vec<(String, String)> {
    let text = fs::read_to_string(root().join(page)).unwrap();
    let blocks = text.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap());
    blocks.map(|(language, text)| (language.to_owned(), text.to_owned())).collect()
}

/// The text of each block in one language.
pub fn blocks_in(page: &str, language: &str) -> Vec<String> {
    blocks(page).into_iter().filter(|block| block.0 == language).map(|block| block.1).collect()
}

/// How a command ended.
#[derive(Debug)]
pub struct Ran {
    /// `None` if a signal ended it.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    /// Standard output, after status 0.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!(self.status, Some(0), "\n{}\n{}", clip(&self.stderr), clip(&self.stdout));
        self.stdout
    }

    /// Standard error, after this status.
    #[track_caller]
    pub fn failure(self, status: i32) -> String {
        assert_eq!(self.status, Some(status), "\n{}\n{}", clip(&self.stderr), clip(&self.stdout));
        self.stderr
    }
}

fn clip(text: &str) -> &str {
    &text[..text.floor_char_boundary(6000)]
}

/// A temporary folder, in which commands run. It is kept if a test fails.
pub struct Scratch(tempfile::TempDir);

impl Default for Scratch {
    fn default() -> Scratch {
        Scratch::new()
    }
}

impl Scratch {
    pub fn new() -> Scratch {
        Scratch(tempfile::Builder::new().prefix("dragonkit-").tempdir().unwrap())
    }

    pub fn copy_of(folder: &Path) -> Scratch {
        let scratch = Scratch::new();
        let mut folders = vec![folder.to_owned()];
        while let Some(next) = folders.pop() {
            for path in fs::read_dir(next).unwrap().map(|entry| entry.unwrap().path()) {
                if path.is_dir() {
                    folders.push(path);
                } else {
                    scratch.write(path.strip_prefix(folder).unwrap(), fs::read(&path).unwrap());
                }
            }
        }
        scratch
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) -> &Scratch {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
        self
    }

    #[track_caller]
    pub fn read(&self, name: impl AsRef<Path>) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Runs a program here; `./main` is a file of this folder.
    pub fn run(&self, program: &str, arguments: &[&str]) -> Ran {
        self.run_with_input(program, arguments, "")
    }

    pub fn run_with_input(
        &self,
        program: &str,
        arguments: &[&str],
        input: impl AsRef<[u8]>,
    ) -> Ran {
        let program = program.strip_prefix("./").map_or(program.into(), |name| self.path(name));
        self.run_command(Command::new(program).args(arguments), input)
    }

    pub fn run_command(&self, command: &mut Command, input: impl AsRef<[u8]>) -> Ran {
        // Files rather than pipes, which would fill up while nobody reads them.
        let streams = tempfile::tempdir().unwrap();
        let stream = |name: &str| streams.path().join(name);
        fs::write(stream("in"), input).unwrap();
        command.current_dir(self.0.path()).stdin(File::open(stream("in")).unwrap());
        command
            .stdout(File::create(stream("out")).unwrap())
            .stderr(File::create(stream("err")).unwrap());

        let mut child = command.spawn().unwrap_or_else(|error| panic!("{command:?}: {error}"));
        let started = Instant::now();
        let status = loop {
            if let Some(status) = child.try_wait().unwrap() {
                break status.code();
            }
            if started.elapsed() > HUNG {
                child.kill().unwrap();
                child.wait().unwrap();
                panic!("{command:?} hangs");
            }
            std::thread::sleep(
                (started.elapsed() / 10)
                    .clamp(Duration::from_micros(300), Duration::from_millis(20)),
            );
        };
        let read =
            |name: &str| String::from_utf8_lossy(&fs::read(stream(name)).unwrap()).into_owned();
        Ran { status, stdout: read("out"), stderr: read("err") }
    }

    /// The document that headless Chromium makes of a page in this folder.
    pub fn browse(&self, page: &str) -> String {
        const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
            --disable-component-update --disable-sync --user-data-dir=profile --dump-dom";
        // As root it does not start with its sandbox.
        let as_root = (self.run("id", &["-u"]).success().trim() == "0").then_some("--no-sandbox");
        self.run_command(
            Command::new("chromium").args(FLAGS.split(' ')).args(as_root).arg(page),
            "",
        )
        .success()
    }

    /// Compiles `main.rs` to `./main`, under edition 2024 unless the flags give another.
    pub fn rustc(&self, flags: &[&str]) -> Ran {
        self.compile("rustc", flags)
    }

    /// The same through Clippy, with warnings denied.
    pub fn clippy(&self, flags: &[&str]) -> Ran {
        self.compile("clippy-driver", &[&["-D", "warnings"], flags].concat())
    }

    fn compile(&self, compiler: &str, flags: &[&str]) -> Ran {
        let edition =
            (!flags.iter().any(|flag| flag.starts_with("--edition"))).then_some("--edition=2024");
        self.run_command(Command::new(compiler).arg("main.rs").args(edition).args(flags), "")
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.disable_cleanup(true);
            eprintln!("the files are kept in {}", self.0.path().display());
        }
    }
}
