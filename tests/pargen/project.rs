//! A user's project, outside the checkout, that calls both generators from `build.rs`.

use std::process::Command;

use harness::{Ran, Scratch};

use crate::METHODS;

/// Shared with other tests' projects, so that the generators are compiled once.
const TARGET: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/projects");

fn cargo_build(project: &Scratch) -> Ran {
    let mut cargo = Command::new(env!("CARGO"));
    project.run_command(cargo.args(["build", "--offline"]).env("CARGO_TARGET_DIR", TARGET), "")
}

#[test]
fn the_calculator_builds_cleanly_and_answers_alike_under_every_method() {
    let project = Scratch::copy_of(&harness::root().join("tests/cases/calc"));
    let checkout = harness::root().to_str().unwrap().replace('\\', "/");
    project.write("Cargo.toml", project.read("Cargo.toml").replace("DRAGONKIT", &checkout));
    project.write("Cargo.lock", std::fs::read(harness::root().join("Cargo.lock")).unwrap());
    let grammar = project.read("src/grammar.y");
    let calc = |text: &str| project.run(&format!("{TARGET}/debug/calc"), &[text]);

    for method in METHODS {
        project.write(
            "src/grammar.y",
            grammar.replace("\n%method ll1", &format!("\n%method {method}")),
        );
        let built = cargo_build(&project);
        assert!(
            built.status == Some(0) && !built.stderr.contains("warning"),
            "{method}: {}",
            built.stderr
        );

        let sum = vec!["1"; 50_000].join("+");
        let answers = [
            ("9-5+2", "6"),
            ("2^3^2", "512"),
            ("-2^2", "-4"),
            ("2*-3", "-6"),
            ("2^-1", "0.5"),
            (&sum, "50000"),
        ];
        for (text, value) in answers {
            assert_eq!(calc(text).success().trim(), value, "{method}");
        }
        assert_eq!(
            calc("1+").failure(1),
            "unexpected end of input at offset 2; expected `Number`, `-` or `(`\n"
        );
        assert_eq!(
            calc("()").failure(1),
            "unexpected `)` at offset 1; expected `Number`, `-` or `(`\n"
        );
        assert_eq!(
            calc("1 2").failure(1),
            "unexpected `Number` at offset 2; expected `+`, `-`, `*`, `/`, `^` or end of input\n"
        );
        assert!(calc("1+é").failure(1).contains("offset 2"));
    }
    assert!(!cargo_build(&project).stderr.contains("Compiling"));

    project.write("src/grammar.y", grammar.replace("%type", "%token Spare\n%type"));
    assert!(cargo_build(&project).stderr.contains("no rule uses the token `Spare`"));
    project.write("src/grammar.y", grammar.replace("| Number", "| Nubmer"));
    let said = cargo_build(&project).failure(101);
    assert!(
        said.contains("--> src/grammar.y:21:7") && said.contains("did you mean `Number`?"),
        "{said}"
    );
}
