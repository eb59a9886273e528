//! Absurd grammars are refused briefly, and large ones simply work.

use crate::pargen;

const METHODS: [&str; 3] = ["ll1", "op", "lalr"];

#[track_caller]
fn refused(grammar: &str, method: &str, reason: &str) {
    let said = pargen(grammar, &["-t", "--method", method], "").failure(1);
    assert!(
        said.contains(reason) && said.contains("grammar.y:") && said.len() < 3000,
        "{}",
        &said[..said.floor_char_boundary(3000)]
    );
}

#[test]
fn deep_nesting_in_a_rule_is_refused_and_in_an_action_is_copied() {
    let nested =
        |open: &str, close: &str| format!("{}'x'{}", open.repeat(200_000), close.repeat(200_000));
    refused(&format!("%%\ns: {};", nested("(", ")")), "lalr", "limit of 100");
    refused(&format!("%%\ns: {};", nested("", "?")), "lalr", "limit of 100");
    refused(&format!("%%\ns: {};", nested("{", "")), "lalr", "never closed");
    assert!(
        pargen(&format!("%%\ns: 'x' {{ {}; }};", nested("(", ")")), &["-t"], "")
            .success()
            .contains(&")".repeat(200_000))
    );
}

#[test]
fn a_chain_of_50000_rules_works() {
    for (link, input) in [
        ("n{next}", "x".to_owned()),
        ("n{next} 'y'", format!("x{}", " y".repeat(50_000))),
        ("'y' n{next}", "y ".repeat(50_000) + "x"),
    ] {
        let rules: String = (0..50_000)
            .map(|at| format!("n{at}: {};\n", link.replace("{next}", &(at + 1).to_string())))
            .collect();
        let grammar = format!("%%\n{rules}n50000: 'x';");
        for method in METHODS {
            assert_eq!(
                pargen(&grammar, &["--parse", "-", "--method", method], &input)
                    .success()
                    .matches('n')
                    .count(),
                50_001
            );
        }
    }
}

#[test]
fn the_20000_keywords_of_one_type_share_one_move() {
    let keywords: Vec<_> = (0..20_000).map(|at| format!("K{at}")).collect();
    let (declared, alternatives) = (keywords.join(" "), keywords.join(" | "));
    let grammar = format!("%token <String> {declared}\n%type <String> k\n%%\nk: {alternatives};");
    let code = pargen(&grammar, &["-t", "--method", "lalr"], "").success();
    for keyword in ["K0", "K7", "K19999"] {
        assert_eq!(code.matches(&format!("Token::{keyword}(value)")).count(), 1, "{keyword}");
    }
}

#[test]
fn what_doubles_at_each_step_is_refused() {
    let options: String = (0..40).map(|at| format!(" t{at}?")).collect();
    refused(
        &format!("%token{}\n%%\ns: 'x'{options};", options.replace('?', "")),
        "op",
        "over 100000 symbols",
    );
    refused("%%\ns: f('x');\nf(X): X | f(p(X, X));\np(A, B): A B;", "lalr", "ever more arguments");

    let doubling = |name: char| {
        (0..60).map(|at| format!("{name}{at}: {name}{0} {name}{0};\n", at + 1)).collect::<String>()
    };
    refused(
        &format!("%%\ns: a0 'p' | b0 'q';\n{}{}a60: 'x';\nb60: 'x';", doubling('a'), doubling('b')),
        "ll1",
        "cannot choose",
    );
}

#[test]
fn thousands_of_mistakes_give_a_bounded_report() {
    let rules: String = (0..20_000).map(|at| format!("n{at}: missing{at};\n")).collect();
    assert_eq!(
        pargen(&format!("%%\n{rules}"), &["--check"], "").failure(1).matches("error:").count(),
        100
    );
    for method in METHODS {
        let said = pargen(
            "%%\ns: 'x' ++ ',';",
            &["--parse", "-", "--method", method],
            &"x , x x , ".repeat(50_000),
        )
        .failure(1);
        assert_eq!(said.matches("error:").count(), 100);
    }
}
