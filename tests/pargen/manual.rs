//! Each grammar in the manual's pages on parsers generates code that compiles.

use harness::Scratch;

use crate::PARGEN;

#[test]
fn the_grammars_of_the_manual_compile() {
    let (scratch, mut main) = (Scratch::new(), String::new());
    for page in
        ["README.md", "docs/yacc-files.md", "docs/errors.md", "docs/methods.md", "docs/commands.md"]
    {
        let text = std::fs::read_to_string(harness::root().join(page)).unwrap();
        for grammar in text.split("```yacc\n").skip(1).map(|rest| rest.split("```").next().unwrap())
        {
            let name = format!("g{}", main.lines().count());
            scratch
                .write(format!("{name}.y"), grammar)
                .run(PARGEN, &["--deny", "warnings", &format!("{name}.y")])
                .success();
            main += &format!("pub mod {name};\n");
        }
    }
    assert!(main.lines().count() >= 5);
    scratch.write("main.rs", main).clippy(&["--crate-type=lib", "--emit=metadata"]).success();
}
