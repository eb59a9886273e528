//! What is too large is refused in a few lines, and what is merely large works.

use harness::Scratch;

use crate::{LEXGEN, lexgen, matches};

#[track_caller]
fn refused(spec: &str, place: &str, reason: &str) {
    let message = lexgen(spec, &["-t"]).failure(1);
    assert!(message.len() < 1000, "{} bytes", message.len());
    assert!(message.contains(&format!("t.l:{place}")) && message.contains(reason), "{message}");
}

#[test]
fn an_automaton_that_explodes_is_refused_at_its_rule() {
    refused("%%\n[a-z]+ ;\n(a|b)*a(a|b){40} ;\nb ;\n", "3:1", "DFA past the limit");
}

#[test]
fn extreme_patterns_are_refused() {
    refused("%%\n((a{1000}){1000}){1000} ;\n", "2:1", "NFA past the limit");
    refused(
        &format!("%%\n{}a{} ;\n", "(".repeat(200_000), ")".repeat(200_000)),
        "2:1",
        "nests deeper than the limit",
    );
    refused(&format!("%%\na{} ;\n", "?".repeat(200_000)), "2:1", "nests deeper than the limit");
    refused(&format!("%%\n{}", "<*>{\n".repeat(200_000)), "1002:4", "nest deeper than the limit");
    let conditions: String = (1..2000).map(|n| format!(" C{n}")).collect();
    refused(
        &format!("%x{conditions}\n%%\n{}", "<*>a\n".repeat(1_000_000)),
        "2003:4",
        "pairs of a rule",
    );

    assert_eq!(
        lexgen(format!("%%\n{}", "(?x:a\n".repeat(200_000)), &["-t"])
            .failure(1)
            .matches("never closed")
            .count(),
        100
    );

    let chain = |count: usize, each: &str| {
        (1..count)
            .map(|n| format!("D{n} {}\n", each.replace('#', &format!("{{D{}}}", n - 1))))
            .collect::<String>()
    };
    refused(&format!("D0 a\n{}%%\n{{D99}} ;\n", chain(100, "##")), "102:1", "NFA past the limit");
    refused(
        &format!("D0 a\n{}%%\n{{D49999}} ;\n", chain(50_000, "#")),
        "50002:1",
        "nests deeper than the limit",
    );
    refused(
        &format!("%option lex-compat\nD0 a\n{}%%\n{{D99}} ;\n", chain(100, "##")),
        "103:1",
        "NFA past the limit",
    );
}

#[test]
fn brackets_nest_to_the_limit_in_a_pattern_and_without_one_in_an_action() {
    lexgen(format!("%%\n{}a{} ;\n", "(b".repeat(1000), ")?".repeat(1000)), &["-t"]).success();
    lexgen(format!("%%\na {}f(){}\n", "{".repeat(200_000), "}".repeat(200_000)), &["-t"]).success();
}

#[test]
fn fifty_thousand_rules_work() {
    let rules: String = (0..50_000).map(|n| format!("k{n} return {n};\n")).collect();
    let scratch = Scratch::new();
    scratch
        .write("t.l", format!("%option token=\"u32\"\n%%\n{rules}[a-z0-9]+ return 0;\n"))
        .run(LEXGEN, &["t.l"])
        .success();
    let scanned = scratch
        .run_with_input(LEXGEN, &["--scan", "-", "--json", "t.l"], "k49999 k50000")
        .success();
    assert_eq!(matches(&scanned), [[50_000, 0, 6], [0, 6, 7], [50_001, 7, 13]]);
}

/// Were any of these quadratic, it would take hours, and the harness would call it hung.
#[test]
fn long_attempts_that_are_given_back_take_linear_time() {
    let rules = [
        ("a*b", "a"),
        ("(aaa)*b|(aa)*c", "a"),
        ("x(ab)*y|ba*z", "xab"),
        ("a/a*\\n", "a"),
        ("(a|aa)/a*\\n", "a"),
        ("a/a |\na*b", "a"),
    ];
    let (scratch, mut main) = (Scratch::new(), String::new());
    let mut calls = String::new();
    for (index, (pattern, piece)) in rules.iter().enumerate() {
        let spec = format!("%option token=\"()\" stream\n%%\n{pattern} return ();\n");
        scratch.write(format!("s{index}.l"), spec).run(LEXGEN, &[&format!("s{index}.l")]).success();
        main += &format!("mod s{index};\n");
        calls += &format!("check!(s{index}, {piece:?});\n");
    }
    let check = r#"macro_rules! check { ($scanner:ident, $piece:expr) => {
        let input = $piece.repeat(300_000 / $piece.len()) + "\n";
        let count = $scanner::Lexer::new(&input).count();
        assert!(count >= 150_000);
        let mut stream = $scanner::LexStream::new();
        let early: usize = input.bytes().map(|byte| { stream.push([byte]); stream.tokens().count() }).sum();
        stream.finish();
        assert_eq!(early + stream.tokens().count(), count);
    } }"#;
    scratch
        .write("main.rs", format!("{main}{check}\nfn main() {{ {calls} }}"))
        .rustc(&[])
        .success();
    scratch.run("./main", &[]).success();
}
