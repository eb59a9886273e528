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
fn a_long_string_constant_is_not_copied_at_each_use() {
    let (text, uses) = ("x".repeat(1_000_000), "write(s:1);".repeat(10_000));
    let program = format!("program test(output); const s = '{text}'; begin {uses} end.");
    assert_eq!(pascal(&["--interpret"], &program, "").success(), text[..10_000]);
}

#[test]
fn an_undeclared_name_is_not_sought_in_each_program_parameter() {
    let names = |letter| (0..100_000).map(|n| format!("{letter}{n}")).collect::<Vec<_>>().join(",");
    let (declared, unknown) = (names('f'), names('x'));
    let program =
        format!("program test({declared}); var {declared}: text; begin get({unknown}) end.");
    assert!(pascal(&["--check"], &program, "").failure(1).contains("`x0` is not declared"));
}

#[test]
fn a_long_chain_of_else_ifs_compiles() {
    let chain: String =
        (1..=9990).rev().map(|case| format!("if n = {case} then n := -{case} else ")).collect();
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
        program("", &nest("if eof then else ", "", "")),
        program("", &nest("1: while eof do ", "", "")),
        program(&format!("a: {};", nest("array [char] of ", "char", "")), ""),
        program(&format!("procedure p(a: {});", nest("array [l..h: t] of ", "char", "")), ""),
        program(&format!("a: {};", nest("record a: ", "char", " end")), ""),
        program(&nest("procedure p; ", "", "begin end; "), ""),
    ] {
        let errors = pascal(&[], &text, "").failure(1);
        assert!(errors.contains("nesting exceeds the limit") && errors.len() < 2000, "{errors}");
    }
}

#[test]
fn what_makes_each_use_dearer_may_nest_100_deep() {
    let procedures = |depth| {
        "procedure p; ".repeat(depth)
            + "begin n := n + 1 end; "
            + &"begin p end; ".repeat(depth - 1)
    };
    prints(&program(&procedures(100), "p"), "2");
    let bounds: Vec<_> = (0..101).map(|index| format!("l{index}..h{index}: char")).collect();
    for text in [
        program(&procedures(101), "p"),
        program(&format!("r: {}char{};", "record a: ".repeat(101), " end".repeat(101)), ""),
        program(
            &format!("{}a: char{}; begin end;", "procedure p(".repeat(102), ")".repeat(102)),
            "",
        ),
        program("r: record end;", &format!("with r{} do", ", r".repeat(100))),
        program(
            &format!(
                "r: record {}{} end;",
                "case boolean of true, false: (".repeat(101),
                ")".repeat(101)
            ),
            "",
        ),
        program(
            &format!("procedure p(var a: array [{}] of char); begin end;", bounds.join("; ")),
            "",
        ),
    ] {
        assert!(
            pascal(&["--check"], &text, "").failure(1).contains("exceeds the limit of 100 levels")
        );
    }
}

#[test]
fn a_block_with_too_much_code_is_refused() {
    let copies = program("a, b: array [1..12] of integer;", &"a := b;".repeat(110_000));
    assert!(
        pascal(&[], &copies, "")
            .failure(1)
            .contains("the limit of 2500000 three-address instructions")
    );
}

#[test]
fn a_program_in_many_parts_is_linked() {
    let link = |n: u32| {
        format!(
            "procedure p{n}; begin n := n + 1; if n > 0 then p{0} else p{0}; if n < 0 then p{n} end;",
            n - 1
        )
    };
    prints(
        &program(
            &format!("procedure p0; begin end; {}", (1..=3000).map(link).collect::<String>()),
            "p3000",
        ),
        "3001",
    );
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
