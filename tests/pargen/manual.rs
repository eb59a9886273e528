//! Each grammar in the manual's pages on parsers generates code that compiles.

use harness::{Scratch, blocks_in};

use crate::PARGEN;

#[test]
fn the_scanner_and_the_parser_of_the_readme_work_together() {
    let scratch = Scratch::new();
    scratch.write("tokens.l", &blocks_in("README.md", "lex")[0]);
    scratch.write("grammar.y", &blocks_in("README.md", "yacc")[0]);
    let scanner = lexgen::Builder::new().deny("warnings").output(scratch.path("tokens.rs"));
    scanner.build(scratch.path("tokens.l")).unwrap();
    scratch.run(PARGEN, &["grammar.y"]).success();
    let call = r#"grammar::parse(tokens::Lexer::new("20 - 2 * (7 - 4) - 1"))"#;
    let main = format!(r#"mod grammar; mod tokens; fn main() {{ print!("{{:?}}", {call}) }}"#);
    scratch.write("main.rs", main).rustc(&["-D", "warnings"]).success();
    assert_eq!(scratch.run("./main", &[]).success(), "Ok(13.0)");
}

#[test]
fn the_grammars_of_the_manual_compile() {
    let (scratch, mut main) = (Scratch::new(), String::new());
    for page in
        ["README.md", "docs/yacc-files.md", "docs/errors.md", "docs/methods.md", "docs/commands.md"]
    {
        for grammar in blocks_in(page, "yacc") {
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
