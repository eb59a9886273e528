//! `cargo run --release -p pascal [NAME...]`, where a name is a program's or `compiling`.
//! It builds the compiler, and needs `fpc` on the PATH.

mod large;

use harness::Scratch;
use std::fs::{self, File};
use std::process::{Command, Stdio};
use timing::Contender;

const ROUNDS: usize = 5;

/// Our flags, then those of `fpc` that ask for the same checks.
const MODES: [(&[&str], &[&str]); 2] = [(&["--no-checks"], &[]), (&[], &["-Cr", "-Co"])];

fn main() {
    let names: Vec<String> = std::env::args().skip(1).collect();
    let is_wanted = |name: &str| names.is_empty() || names.iter().any(|wanted| wanted == name);
    let target = harness::root().join("target");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--release", "-p", "dragonkit-pascal", "--target-dir"]).arg(&target);
    assert!(cargo.current_dir(harness::root()).status().unwrap().success());
    let bench = Bench {
        pascal: target.join("release/pascal").display().to_string(),
        scratch: Scratch::new(),
    };
    bench.scratch.write("input", input());

    let mut ratios = Vec::new();
    for path in harness::cases("../bench/pascal/programs") {
        let name = path.file_stem().unwrap().to_string_lossy();
        if is_wanted(&name) {
            if ratios.is_empty() {
                println!(
                    "{:<16}{:>24}{:>24}",
                    "seconds", "no checks: ours, fpc", "checks: ours, fpc"
                );
            }
            ratios.push(bench.running(&name, &fs::read_to_string(&path).unwrap()));
        }
    }
    if !ratios.is_empty() {
        let mean = |mode: usize| {
            timing::geometric_mean(&ratios.iter().map(|both| both[mode]).collect::<Vec<_>>())
        };
        println!("{:<16}{:>23.2}x{:>23.2}x\n", "geometric mean", mean(0), mean(1));
    }
    if is_wanted("compiling") {
        bench.compiling();
    }
}

/// What `report.pas` reads. The other programs ignore it.
fn input() -> String {
    let mut rng = harness::Rng::with_seed(1);
    let words = ["the", "scanner,", "parser", "and", "selector", "are", "all", "generated."];
    let line = |_| {
        format!(
            "{} {} {}\n",
            rng.i32(..1_000_000) % 1_000_000,
            rng.u32(..1000),
            words[..rng.usize(2..=8)].join(" ")
        )
    };
    (0..600_000).map(line).collect()
}

struct Bench {
    pascal: String,
    scratch: Scratch,
}

impl Bench {
    /// Free Pascal's `integer` has 32 bits in ISO mode, so its copy says `int64`.
    fn write(&self, name: &str, program: &str) {
        self.scratch
            .write(format!("{name}.pas"), program)
            .write(format!("fpc_{name}.pas"), program.replace("integer", "int64"));
    }

    /// The least processor time of each command, with its threads and children, over interleaved rounds.
    fn best<const N: usize>(&self, rounds: usize, commands: [&[&str]; N]) -> [f64; N] {
        let contender = |command: &[&str]| {
            let mut process = Command::new(command[0]);
            process.args(&command[1..]).current_dir(self.scratch.path("")).stdout(Stdio::null());
            Contender::new(command[0], move || {
                assert!(
                    process
                        .stdin(File::open(self.scratch.path("input")).unwrap())
                        .status()
                        .unwrap()
                        .success()
                );
                0
            })
        };
        let times = timing::race(rounds, commands.map(contender).into());
        std::array::from_fn(|index| times.0[index].1.as_secs_f64())
    }

    fn same_output(&self, name: &str) {
        let output = |program: String| {
            self.scratch.run_with_input(&program, &[], self.scratch.read("input")).success()
        };
        assert!(
            output(format!("./{name}")) == output(format!("./fpc_{name}")),
            "the two builds of {name} disagree"
        );
    }

    fn running(&self, name: &str, program: &str) -> [f64; 2] {
        self.write(name, program);
        print!("{name:<16}");
        let ratios = MODES.map(|(ours, theirs)| {
            self.scratch.run(&self.pascal, &[ours, &[&format!("{name}.pas")]].concat()).success();
            self.scratch
                .run("fpc", &[theirs, &["-Miso", "-O2", &format!("fpc_{name}.pas")]].concat())
                .success();
            self.same_output(name);
            let [ours, theirs] =
                self.best(ROUNDS, [&[&format!("./{name}")], &[&format!("./fpc_{name}")]]);
            print!("{ours:>9.3}{theirs:>7.3}{:>7.2}x", ours / theirs);
            ours / theirs
        });
        println!();
        ratios
    }

    fn compiling(&self) {
        for (name, lines) in [("small", 5_000), ("large", 50_000), ("huge", 500_000)] {
            self.write(name, &large::program(lines));
        }
        let ours = |name| [self.pascal.as_str(), name];

        let fpc = ["fpc", "-Miso", "-O2", "fpc_large.pas"];
        let [small, large, theirs] =
            self.best(ROUNDS, [&ours("small.pas"), &ours("large.pas"), &fpc]);
        self.same_output("large");
        let [huge] = self.best(2, [&ours("huge.pas")]);
        println!(
            "50,000 lines, checks on: {large:.2} s, fpc -O2 {theirs:.2} s: {:.2}x",
            large / theirs
        );
        println!(
            "5,000 lines {small:.2} s; ten times as many take {:.1}x, and ten times those {:.1}x",
            large / small,
            huge / large
        );
    }
}
