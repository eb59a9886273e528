//! `pargen --check`, the whole process, beside the phases of Bison that do the same work.
//! `GRAMMAR` names the file; PostgreSQL's `gram.y` is the one that the manual quotes.

use std::ffi::OsStr;
use std::path::Path;
use std::process::Command;

use timing::cpu_time;

const ROUNDS: usize = 15;
const PHASES: [&str; 4] = ["reader", "LR(0)", "LALR(1)", "conflicts"];

fn main() {
    let Some(grammar) = std::env::var_os("GRAMMAR") else {
        return println!("set GRAMMAR to the absolute path of a large Bison file");
    };
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../..");
    let build =
        ["build", "--quiet", "--release", "--target-dir=target", "--package=dragonkit-pargen"];
    assert!(
        Command::new(env!("CARGO"))
            .args(build)
            .current_dir(&root)
            .status()
            .expect("Cargo runs")
            .success()
    );

    let pargen = root.join("target/release/pargen");
    let states = our_states(&pargen, &grammar);
    assert_eq!(states, bisons_states(&grammar), "the numbers of states differ");

    let (mut ours, mut theirs) = (f64::MAX, f64::MAX);
    for _ in 0..ROUNDS {
        let before = cpu_time();
        let ran = Command::new(&pargen).arg("--check").arg(&grammar).output().expect("pargen runs");
        ours = ours.min((cpu_time() - before).as_secs_f64());
        assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stderr));

        let ran = Command::new("bison")
            .args(["--trace=time", "-fsyntax-only"])
            .arg(&grammar)
            .output()
            .expect("Bison runs");
        theirs = theirs.min(phases(&String::from_utf8_lossy(&ran.stderr)));
    }
    println!(
        "{states} states; processor time, best of {ROUNDS}: pargen {:.1} ms   bison {:.1} ms   {:.1}x",
        ours * 1e3,
        theirs * 1e3,
        theirs / ours
    );
}

fn our_states(pargen: &Path, grammar: &OsStr) -> usize {
    let ran = Command::new(pargen).args(["--report", "--json"]).arg(grammar).output();
    let report: serde_json::Value =
        serde_json::from_slice(&ran.expect("pargen runs").stdout).expect("a report");
    report["states"].as_u64().expect("an LR method") as usize
}

fn bisons_states(grammar: &OsStr) -> usize {
    let scratch = harness::Scratch::new();
    scratch.write("g.y", std::fs::read(grammar).expect("the grammar can be read"));
    // An empty skeleton saves writing the parser.
    scratch.run("bison", &["-Wnone", "-v", "-S/dev/null", "g.y"]);
    let is_state = |line: &&str| line.starts_with("State ") && !line.contains("conflicts");
    scratch.read("g.output").lines().filter(is_state).count()
}

/// A line of the trace is a phase's name, then its user, system and wall time, each with a percentage.
fn phases(trace: &str) -> f64 {
    let lines = trace
        .lines()
        .filter_map(|line| PHASES.iter().find_map(|phase| line.trim_start().strip_prefix(phase)));
    lines
        .flat_map(|times| {
            times.split_whitespace().filter_map(|word| word.parse::<f64>().ok()).take(2)
        })
        .sum()
}
