//! The examples of the porting guide are run as they are printed.

use harness::{Scratch, root};

use crate::{PARGEN, pargen};

fn blocks(language: &str) -> Vec<String> {
    let page = std::fs::read_to_string(root().join("docs/porting-bison.md")).unwrap();
    page.split("```")
        .filter_map(|block| Some(block.strip_prefix(language)?.strip_prefix('\n')?.to_owned()))
        .collect()
}

#[test]
fn the_programs_pass_their_own_assertions() {
    let programs = blocks("yacc");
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
        blocks("text")[0].trim_end()
    );
}
