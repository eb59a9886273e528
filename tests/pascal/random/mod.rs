//! Random programs must print the same however they are compiled, and the same when interpreted.
//! `PASCAL_SEEDS=1000..9000` chooses other programs.

mod expression;
mod program;
mod statement;

use crate::{CHECKED, PASCAL};
use harness::{Ran, Scratch};
use std::ops::Range;
use std::process::Command;

fn seeds() -> Range<u64> {
    let range = std::env::var("PASCAL_SEEDS").unwrap_or("0..240".into());
    let (start, end) = range.split_once("..").expect("a range");
    start.parse().unwrap()..end.parse().unwrap()
}

/// The status, the output and the line that an error names. Two errors on one line may come in either order.
fn outcome(ran: &Ran) -> (Option<i32>, &str, Option<&str>) {
    (ran.status, &ran.stdout, ran.stderr.split(": run-time error").next())
}

/// Linking is most of these tests' time, and gold takes half as long. If it is installed, GCC finds it here.
fn quick_linker() -> Scratch {
    let folder = Scratch::new();
    folder.run("sh", &["-c", "gold=$(command -v ld.gold) && ln -s \"$gold\" ld"]);
    folder
}

fn agree_in_every_mode(parity: u64) {
    let linker = quick_linker();
    for seed in seeds().filter(|seed| seed % 2 == parity) {
        // Every fourth takes risks, and most of those stop with an error.
        let is_risky = seed % 4 == 3;
        let scratch = Scratch::new();
        scratch.write("test.pas", program::generate(seed, is_risky));
        let run = |mode: &[&str]| {
            let mut command = Command::new(PASCAL);
            command
                .args(mode)
                .args(["-Awarnings", "test.pas"])
                .env("COMPILER_PATH", linker.path(""));
            scratch.run_command(&mut command, "")
        };
        let expected = run(CHECKED[2]);
        assert!(
            expected.status == Some(0) || (is_risky && expected.stderr.contains("run-time error")),
            "seed {seed}: {}",
            expected.stderr
        );
        let unchecked: &[&str] = &["--run", "--no-checks"];
        for mode in
            CHECKED[..2].iter().copied().chain((expected.status == Some(0)).then_some(unchecked))
        {
            assert_eq!(outcome(&run(mode)), outcome(&expected), "seed {seed}, {mode:?}");
        }
    }
}

#[test]
fn programs_with_even_seeds_agree_in_every_mode() {
    agree_in_every_mode(0);
}

#[test]
fn programs_with_odd_seeds_agree_in_every_mode() {
    agree_in_every_mode(1);
}

#[test]
#[ignore = "needs Free Pascal"]
fn programs_agree_with_free_pascal() {
    let (mut compared, mut differing) = (0, Vec::new());
    for seed in seeds() {
        let (scratch, program) = (Scratch::new(), program::generate(seed, false));
        scratch.write("test.pas", &program).write("peer.pas", program.replace("integer", "int64"));
        // Free Pascal itself crashes on a few.
        if scratch.run("fpc", &["-Miso", "-O-", "peer.pas"]).status == Some(0) {
            compared += 1;
            if scratch.run("./peer", &[]).stdout
                != scratch.run(PASCAL, &["--run", "test.pas"]).success()
            {
                differing.push(seed);
                std::mem::forget(scratch);
            }
        }
    }
    println!("compared {compared} programs");
    assert!(
        differing.is_empty() && compared * 2 > seeds().count(),
        "seeds {differing:?} differ; their folders are kept"
    );
}
