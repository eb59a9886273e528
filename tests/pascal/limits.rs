//! Huge programs compile, or are refused with the limit named.

use crate::pascal;

fn program(declarations: &str, body: &str) -> String {
    format!(
        "program test(input, output); var n: integer; {declarations} begin read(n); {body}; writeln(n:1) end."
    )
}

fn prints(program: &str, expected: &str) {
    assert_eq!(pascal(&["--run"], program, "1").success().trim(), expected);
}

#[test]
fn a_procedure_of_50_000_statements_compiles() {
    let statements = "a[n] := n; if a[n] > 4 then n := 0; n := n + 1; k := k + n;\n".repeat(10_000);
    let procedure = format!(
        "procedure p; var k: integer; a: array [0..9] of integer; begin k := 0; {statements} n := k end;"
    );
    prints(&program(&procedure, "p"), "30000");
}

#[test]
fn an_expression_of_200_000_terms_compiles() {
    prints(&program("", &format!("n := n{}", " + n".repeat(199_999))), "200000");
}

#[test]
fn a_long_chain_of_else_ifs_compiles() {
    let chain: String =
        (1..=1500).rev().map(|case| format!("if n = {case} then n := -{case} else ")).collect();
    prints(&program("", &chain), "-1");
}

#[test]
fn absurd_nesting_is_refused_briefly() {
    let nest = |open: &str, middle: &str, close: &str| {
        [&open.repeat(200_000), middle, &close.repeat(200_000)].concat()
    };
    for text in [
        program("", &format!("n := {}", nest("(", "1", ")"))),
        program("", &format!("if {} then", nest("not ", "true", ""))),
        program("", &nest("begin ", "", " end")),
        program(&format!("a: {};", nest("record a: ", "char", " end")), ""),
        program(&nest("procedure p; ", "", "begin end; "), ""),
    ] {
        let errors = pascal(&[], &text, "").failure(1);
        assert!(errors.contains("nesting exceeds the limit") && errors.len() < 2000, "{errors}");
    }
}

#[test]
fn sizes_beyond_a_limit_name_it() {
    for (declaration, words) in [
        ("a: array [integer] of char;", "this type takes more than the limit of 1 GiB"),
        (
            "a, b: array [1..100000000] of real;",
            "variables of this block take more than the limit of 1 GiB",
        ),
        ("s: set of integer;", "the limit of -1048576..1048576"),
    ] {
        assert!(pascal(&["--check"], &program(declaration, ""), "").failure(1).contains(words));
    }
}

#[test]
fn a_variable_may_be_as_large_as_the_limit() {
    let body = "a[134000000] := 7; a[n] := 5; n := a[n * 134000000] + a[1]";
    prints(&program("a: array [1..134000000] of integer;", body), "12");
}
