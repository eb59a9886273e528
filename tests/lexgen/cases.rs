//! `tests/cases/lex`, as its README describes it.

use std::fs;
use std::path::PathBuf;

use harness::Scratch;
use serde_json::{Value, json};

use crate::{LEXGEN, matches};

fn cases() -> impl Iterator<Item = (PathBuf, Value)> {
    harness::cases("lex").into_iter().filter(|path| path.is_dir()).map(|folder| {
        let case = serde_json::from_slice(&fs::read(folder.join("case.json")).unwrap()).unwrap();
        (folder, case)
    })
}

fn runs(case: &Value) -> impl Iterator<Item = (String, &Value)> {
    case["runs"].as_array().into_iter().flatten().map(|run| {
        let repeated =
            |piece: &Value| piece[0].as_str().unwrap().repeat(piece[1].as_u64().unwrap() as usize);
        match &run["input"] {
            Value::Array(pieces) => (pieces.iter().map(repeated).collect(), run),
            text => (text.as_str().unwrap().to_owned(), run),
        }
    })
}

#[test]
fn check_and_scan_give_each_cases_answer() {
    for (folder, case) in cases() {
        let scratch = Scratch::copy_of(&folder);
        let checked = scratch.run(LEXGEN, &["--check", "lexer.l"]);
        let statuses = case["check"]["status"].as_array().cloned().unwrap_or(vec![json!(0)]);
        assert!(statuses.contains(&json!(checked.status)), "{folder:?}: {checked:?}");
        for line in case["check"]["lines"].as_array().into_iter().flatten() {
            assert!(
                checked.stderr.contains(&format!("lexer.l:{line}:")),
                "{folder:?}: {checked:?}"
            );
        }
        for (input, run) in runs(&case) {
            let scanned = scratch
                .run_with_input(LEXGEN, &["--scan", "-", "--json", "lexer.l"], input)
                .success();
            if !run["matches"].is_null() {
                assert_eq!(json!(matches(&scanned)), run["matches"], "{folder:?}");
            }
        }
    }
}

#[test]
fn unoptimised_scanners_give_each_cases_tokens() {
    check_tokens(false);
}

#[test]
fn optimised_scanners_give_each_cases_tokens() {
    check_tokens(true);
}

fn check_tokens(optimise: bool) {
    let wanted =
        |(_, case): &(_, Value)| case["runs"].is_array() && (case["optimise"] == true) == optimise;
    let (scratch, cases): (_, Vec<_>) = (Scratch::new(), cases().filter(wanted).collect());
    let (mut modules, mut arms) = (String::new(), String::new());
    for (index, (folder, _)) in cases.iter().enumerate() {
        scratch
            .run(LEXGEN, &[folder.join("lexer.l").to_str().unwrap(), "-o", &format!("m{index}.rs")])
            .success();
        modules += &format!("mod m{index};\n");
        arms +=
            &format!("\"{index}\" => m{index}::Lexer::new(&input).map(Result::ok).collect(),\n");
    }
    let main = r#"fn main() {
        let input = std::io::read_to_string(std::io::stdin()).unwrap();
        let items: Vec<_> = match std::env::args().nth(1).unwrap().as_str() { ARMS _ => panic!() };
        let show = |item: Option<(usize, u32, usize)>| item.map_or("\"error\"".into(), |(a, t, b)| format!("[{t},{a},{b}]"));
        println!("[{}]", items.into_iter().map(show).collect::<Vec<_>>().join(","));
    }"#;
    scratch.write("main.rs", modules + &main.replace("ARMS", &arms));
    scratch
        .rustc(&["-Dwarnings", if optimise { "-Copt-level=3" } else { "-Copt-level=0" }])
        .success();

    for (index, (folder, case)) in cases.iter().enumerate() {
        for (input, run) in runs(case) {
            let printed = scratch.run_with_input("./main", &[&index.to_string()], input).success();
            let mut tokens: Vec<Value> = serde_json::from_str(&printed).unwrap();
            tokens.truncate(
                tokens.iter().position(|token| token == "error").map_or(usize::MAX, |at| at + 1),
            );
            let summary = run["tokens"]
                .is_object()
                .then(|| json!({"count": tokens.len(), "last": tokens.last()}));
            assert_eq!(summary.unwrap_or(tokens.into()), run["tokens"], "{folder:?}");
        }
    }
}
