//! A user's clean debug build: the calculator with lexgen and pargen, and with logos and LALRPOP.

use harness::Scratch;
use timing::{Contender, race};

const ROUNDS: usize = 3;
const PEER: &str = "logos and LALRPOP";

fn project(folder: &str, manifest: impl Fn(String) -> String) -> Scratch {
    let project = Scratch::copy_of(&harness::root().join(folder));
    project.write("Cargo.toml", manifest(project.read("Cargo.toml")));
    project.run("cargo", &["fetch"]).success();
    project
}

/// Gives the calculator's answer, as the checksum.
fn build(project: &Scratch) -> u64 {
    _ = std::fs::remove_dir_all(project.path("target"));
    project.run("cargo", &["build", "--target-dir", "target"]).success();
    let answer = project.run("./target/debug/calc", &["9-5+2*2^-1^2"]).success();
    answer.trim().parse().expect("a whole number")
}

/// Besides the calculator.
fn crates(project: &Scratch) -> usize {
    let tree = project.run("cargo", &["tree", "--prefix=none", "--no-dedupe"]).success();
    tree.lines().collect::<std::collections::HashSet<_>>().len() - 1
}

fn main() {
    let checkout = harness::root().to_str().expect("a path in UTF-8");
    // Cargo compiles a dependency by path for later changes too, which those by git or version are spared.
    let by_git = |manifest: String| {
        let git = format!("git = \"file://{checkout}\"");
        let path = |tool: &str| format!("path = \"DRAGONKIT/{tool}\"");
        manifest.replace(&path("lexgen"), &git).replace(&path("pargen"), &git)
    };
    let projects = [
        ("ours, by path", project("tests/cases/calc", |text| text.replace("DRAGONKIT", checkout))),
        ("ours, by git", project("tests/cases/calc", by_git)),
        (PEER, project("tests/bench/building/peer", |text| text)),
    ];
    let contenders =
        projects.iter().map(|(name, project)| Contender::new(*name, || build(project)));
    let times = race(ROUNDS, contenders.collect());

    println!("Processor time, best of {ROUNDS}");
    for (name, project) in &projects {
        let (seconds, share) =
            (times.of(name).as_secs_f64(), times.of(name).div_duration_f64(times.of(PEER)));
        println!("{name:18} {seconds:5.1} s   {share:.2}x   {} crates", crates(project));
    }
}
