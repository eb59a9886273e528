//! A user's clean debug build: the calculator with lexgen and pargen, and with logos and LALRPOP.

use harness::Scratch;

/// The processor time in seconds, and the number of crates besides the calculator.
fn build(folder: &str) -> (f64, usize) {
    let project = Scratch::copy_of(&harness::root().join(folder));
    let checkout = harness::root().to_str().expect("a path in UTF-8");
    project.write("Cargo.toml", project.read("Cargo.toml").replace("DRAGONKIT", checkout));
    project.run("cargo", &["fetch"]).success();

    let before = timing::cpu_time();
    let built = project.run("cargo", &["build", "--target-dir", "target"]);
    let (seconds, crates) = (
        (timing::cpu_time() - before).as_secs_f64(),
        built.stderr.matches("Compiling ").count() - 1,
    );
    built.success();
    assert_eq!(project.run("./target/debug/calc", &["9-5+2*2^-1^2"]).success(), "5\n");
    (seconds, crates)
}

fn main() {
    let (ours, theirs) = (build("tests/cases/calc"), build("tests/bench/building/peer"));
    println!("lexgen and pargen    {:5.1} s   {} crates", ours.0, ours.1);
    println!("logos and LALRPOP    {:5.1} s   {} crates", theirs.0, theirs.1);
    println!("processor time: {:.2}x", ours.0 / theirs.0);
}
