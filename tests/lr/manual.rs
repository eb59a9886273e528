//! The examples of the porting guide are run as they are printed.

use harness::{Scratch, blocks_in};

use crate::{PARGEN, pargen};

const PAGE: &str = "docs/porting-bison.md";

#[test]
fn the_programs_pass_their_own_assertions() {
    let programs = blocks_in(PAGE, "yacc");
    assert_eq!(programs.len(), 2);
    for program in programs {
        let scratch = Scratch::new();
        scratch.write("main.y", program).run(PARGEN, &["main.y"]).success();
        scratch.clippy(&[]).success();
        scratch.run("./main", &[]).success();
    }
}

#[test]
fn the_report_of_a_conflict_is_the_one_printed() {
    assert_eq!(
        pargen(crate::conflicts::DANGLING_ELSE, &["--check"]).stderr.trim_end(),
        blocks_in(PAGE, "text")[0].trim_end()
    );
}
