//! The steps of `tests/cases/parse`, whose README gives their format. Their limits on time are left
//! to the benchmarks.

use harness::Scratch;
use toml::{Table, Value};

use crate::PARGEN;

fn list<'a>(step: &'a Value, key: &str) -> impl Iterator<Item = &'a Value> {
    step.get(key).and_then(Value::as_array).into_iter().flatten()
}

fn strings<'a>(step: &'a Value, key: &str) -> impl Iterator<Item = &'a str> {
    list(step, key).map(|value| value.as_str().unwrap())
}

fn number(value: &Value) -> usize {
    value.as_integer().unwrap() as usize
}

fn call(scratch: &Scratch, step: &Value, method: &str) {
    let repeated = || {
        list(step, "input").map(|part| part[0].as_str().unwrap().repeat(number(&part[1]))).collect()
    };
    scratch.write(
        "input",
        step.get("input").and_then(Value::as_str).map_or_else(repeated, str::to_owned),
    );
    let arguments: Vec<_> = ["--method", method].into_iter().chain(strings(step, "args")).collect();
    let ran = scratch.run(PARGEN, &arguments);
    let said = &ran.stderr;
    assert!(
        list(step, "status").any(|status| Some(number(status) as i32) == ran.status),
        "{method}: {said}"
    );
    strings(step, "has")
        .for_each(|text| assert!(said.contains(text), "{method} lacks {text}: {said}"));
    strings(step, "lacks")
        .for_each(|text| assert!(!said.contains(text), "{method} has {text}: {said}"));
    for line in list(step, "shows_lines").map(number) {
        assert!(
            said.contains(&format!("grammar.y:{line}")) || said.contains(&format!("{line} |")),
            "{method}: {said}"
        );
    }
    assert!(
        said.lines().count() <= step.get("most_lines").map_or(usize::MAX, number),
        "{method}: {said}"
    );
}

fn program(scratch: &Scratch, step: &Value, method: &str) {
    scratch.run(PARGEN, &["--method", method, "grammar.y"]).success();
    let size = scratch.read("grammar.rs").len();
    assert!(size <= step.get("most_bytes").map_or(usize::MAX, number), "{method}: {size} bytes");
    let flags: &[&str] = if step.get("optimised").is_some() { &["-O"] } else { &[] };
    let compiled =
        if step.get("clippy").is_some() { scratch.clippy(flags) } else { scratch.rustc(flags) };
    if step.get("rustc_says").is_some() {
        let said = compiled.failure(1);
        return strings(step, "rustc_says")
            .for_each(|text| assert!(said.contains(text), "{method}: {said}"));
    }
    compiled.success();
    assert_eq!(scratch.run("./main", &[]).success(), step["stdout"].as_str().unwrap(), "{method}");
}

fn holds(name: &str) {
    let folder = harness::root().join("tests/cases/parse").join(name.replace('_', "-"));
    let case = Value::Table(
        std::fs::read_to_string(folder.join("case.toml")).unwrap().parse::<Table>().unwrap(),
    );
    for (key, run) in [("call", call as fn(&Scratch, &Value, &str)), ("program", program)] {
        for step in list(&case, key) {
            strings(step, "methods")
                .for_each(|method| run(&Scratch::copy_of(&folder), step, method));
        }
    }
}

macro_rules! cases {
    ($($name:ident)*) => {
        $(#[test] fn $name() { holds(stringify!($name)); })*

        #[test]
        fn every_case_is_listed() {
            let folders = harness::cases("parse").into_iter().filter(|path| path.is_dir());
            assert_eq!(folders.count(), [$(stringify!($name)),*].len());
        }
    };
}

cases! {
    braces_in_actions deep_nesting dollar_in_strings endless_reduction error_recovery expected_tokens large_grammar
    lint_free_code one_mistake_one_message prefix_precedence span_of_empty_rule type_error_in_action
}
