//! Each `lex` block in the manual that has a `main` compiles and runs.

use harness::Scratch;

use crate::LEXGEN;

#[test]
fn the_examples_in_the_manual_run() {
    let pages = ["docs/lex-files.md", "docs/scanners.md", "docs/porting-flex.md"];
    let blocks = pages.into_iter().flat_map(|page| harness::blocks_in(page, "lex"));
    let (scratch, mut modules, mut calls) = (Scratch::new(), String::new(), String::new());
    for (index, block) in blocks.filter(|block| block.contains("fn main()")).enumerate() {
        let name = format!("example{index}");
        scratch.write(format!("{name}.l"), block.replace("fn main()", "pub fn main()"));
        scratch.run(LEXGEN, &["-D", "warnings", &format!("{name}.l")]).success();
        modules += &format!("mod {name};\n");
        calls += &format!("{name}::main();\n");
    }
    assert_eq!(calls.lines().count(), 3);
    scratch
        .write("main.rs", format!("{modules}fn main() {{ {calls} }}"))
        .rustc(&["-Dwarnings"])
        .success();
    scratch.run("./main", &[]).success();
}
