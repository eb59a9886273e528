//! Diagnostics, as their reader sees them.

use insta::assert_snapshot;

use crate::lexgen;

fn errors(spec: impl AsRef<[u8]>) -> String {
    lexgen(spec, &["-t"]).failure(1)
}

fn warnings(spec: &str) -> String {
    lexgen(spec, &["--check"]).failure(0)
}

#[test]
fn every_independent_error_comes_in_one_run_with_its_suggestion() {
    assert_snapshot!(errors("%optoin x\n%x STRING\ndigit [0-9]\n%%\n{digti}+ ;\n<STRNIG>a ;\n[a-z { f(); }\nb { g(\nc ;\n"), @r#"
    error: unknown directive `%optoin`
     --> t.l:1:1
      |
    1 | %optoin x
      | ^^^^^^^ did you mean `%option`?

    error: `digti` is not defined
     --> t.l:5:1
      |
    5 | {digti}+ ;
      | ^^^^^^^ did you mean `digit`?

    error: the start condition `STRNIG` is not declared
     --> t.l:6:2
      |
    6 | <STRNIG>a ;
      |  ^^^^^^ did you mean `STRING`?
      |
      = help: start conditions are declared with `%s` or `%x`, before the first `%%`

    error: this `[` is never closed
     --> t.l:7:1
      |
    7 | [a-z { f(); }
      | ^
      |
      = help: to match a bracket, write `"["`

    error: this `{` is never closed
     --> t.l:8:3
      |
    8 | b { g(
      |   ^ the action that starts here does not end
    "#);
}

#[test]
fn a_hidden_rule_names_the_rule_that_hides_it_and_an_example() {
    assert_snapshot!(warnings("%%\n[a-z]+ ;\nwhile ;\n"), @r#"
    warning[hidden-rule]: this rule can never match
     --> t.l:3:1
      |
    2 | [a-z]+ ;
      | ------ this earlier rule takes `while`
    3 | while ;
      | ^^^^^
      |
      = note: of the rules that match the most text, the first wins
    "#);
    assert_eq!(warnings("%%\n[a-z]+ REJECT;\nwhile ;\n[0-9]* ;\n"), "");
}

#[test]
fn an_indented_first_rule_is_warned_of() {
    assert_snapshot!(warnings("%%\n  [0-9]+ return 1;\n  x ;\n"), @r#"
    warning[indented-rule]: this looks like a rule, but is read as code
     --> t.l:2:3
      |
    2 |   [0-9]+ return 1;
      |   ^^^^^^
      |
      = note: indented text before the first rule is code, which runs before each token
      = help: start a rule in the first column; put code between `%{` and `%}`
    "#);
    let rules =
        ["\"+\" ;", "{D}+ f();", "\\n", "<*>.", "if { return 1; }", "(a|b)+ |", "x BEGIN(A);"];
    for rule in rules {
        let said = headlines(&warnings(&format!("%%\n  let n = f(\n  1);\n\t{rule}\n")));
        assert!(
            said.starts_with("warning[indented-rule]") && said.ends_with("4:2"),
            "{rule}: {said}"
        );
    }
    let code = "%%\n  if(a) return 0;\n  else return 1;\n  [[maybe_unused]] int returned;\n  [a, b] = [\n  \"x\", 2];\n  \
        { BEGIN(A); }\n  if a { return 1; }\n  <T>::f();\n  a\n  .b();\n  *p = 0;\n%{\n\"a\" ;\n%}\n";
    assert_eq!(warnings(code), "");
}

#[test]
fn a_byte_that_is_not_utf8_is_refused_in_a_pattern() {
    assert_snapshot!(errors(b"%%\r\ncaf\xe9 ;\r\n"), @r#"
    error: this pattern holds a byte that is not UTF-8
     --> t.l:2:4
      |
    2 | café ;
      |    ^ it may mean this character, or the byte itself
      |
      = help: save the file as UTF-8, or write the byte as an escape such as `\xe9`
    "#);
}

#[test]
fn a_high_escape_chooses_byte_mode_with_a_note() {
    assert_snapshot!(warnings("%%\n[\\200-\\377] ;\n"), @r#"
    note[byte-mode]: `\200` puts this file in byte mode
     --> t.l:2:2
      |
    2 | [\200-\377] ;
      |  ^^^^
      |
      = note: the input is `&[u8]`, and `.` matches one byte
      = help: state the mode with `%option bytes` or `%option text`
    "#);
    assert_eq!(warnings("%%\n\\\\x80 f(\"\\xff\");\n"), "");
}

/// The first line of each diagnostic, and its place.
fn headlines(messages: &str) -> String {
    let lines = messages
        .lines()
        .map(str::trim)
        .filter(|line| ["error", "warning", "-->"].iter().any(|start| line.starts_with(start)));
    lines.collect::<Vec<_>>().join(" ").replace("--> t.l:", "at ")
}

#[test]
fn each_warning_has_a_name_and_a_place() {
    let rows = [
        ("%option nobytse\n%%", "warning[unknown-option]: unknown option `nobytse` at 1:9"),
        (
            "A a\nB {A}\n%%\n{A}",
            "warning[unused-definition]: no rule uses the definition `B` at 2:1",
        ),
        (
            "%s A B C\n%%\n<A>a BEGIN(B);",
            "warning[unused-condition]: no rule or action names the start condition `C` at 1:8",
        ),
        ("%%\n[a]{-}[a]", "warning[matches-nothing]: this rule matches nothing at 2:1"),
        ("%%\n\"\"", "warning[matches-nothing]: this rule matches nothing at 2:1"),
        (
            "%option nodefault\n%%\n.",
            "warning[unmatched-input]: in `INITIAL`, no rule matches `\\n` on its own at 1:9",
        ),
        (
            "%%\na\n%{\nf();\n%}",
            "warning[stray-code]: code between rules never runs, and is left out at 3:1",
        ),
    ];
    for (spec, expected) in rows {
        assert_eq!(headlines(&warnings(spec)), expected);
    }
}

#[test]
fn each_mistake_gets_one_error_at_its_place() {
    let rows = [
        ("", "the file has no `%%` at 1:1"),
        ("%{\nuse a;\n%%\na ;", "this `%{` is never closed at 1:1"),
        ("D\n%%", "the definition of `D` has no pattern at 1:1"),
        ("D a\nD b\n%%", "`D` is defined twice at 2:1"),
        ("D a b\n%%\n{D}", "a definition cannot hold a blank outside quotes and classes at 1:4"),
        ("A a{B}\nB {A}\n%%\n{A}", "`A` is defined in terms of itself at 2:3"),
        ("%x A A\n%%", "the start condition `A` exists already at 1:6"),
        ("%option token\n%%", "the option `token` needs a value at 1:9"),
        ("%%\n(a|b ;", "this `(` is never closed at 2:1"),
        ("%%\na) ;", "this `)` closes nothing at 2:2"),
        ("%%\n\"a { f(); }", "this `\"` is never closed at 2:1"),
        ("%%\n+ ;", "there is nothing to repeat here at 2:1"),
        ("%%\na||b ;", "expected a pattern before this at 2:3"),
        ("%%\na| ;", "the pattern ends too early at 2:3"),
        ("%%\n<= ;", "expected a list of start conditions, such as `<A,B>` at 2:2"),
        ("%%\na{3,2} ;", "the first count is larger than the second at 2:2"),
        ("%%\n[z-a] ;", "this range runs backwards at 2:2"),
        ("%%\n[[:alhpa:]] ;", "there is no class `alhpa` at 2:2"),
        ("%%\n\\p{Klingon} ;", "there is no Unicode property `Klingon` at 2:1"),
        ("%%\n\\p{Age=3.0} ;", "there is no Unicode property `Age=3.0` at 2:1"),
        ("%option notoken=u8\n%%", "the option `token` is no switch at 1:9"),
        ("%%\n  int n;\na ;", "this code is not Rust at 2:7"),
        ("%%\n\\u{d800} ;", "this is not the hexadecimal number of a character at 2:1"),
        ("%%\n(a/b) ;", "trailing context cannot stand inside brackets or a definition at 2:3"),
        ("%%\na/b$ ;", "a rule can have only one trailing context at 2:4"),
        ("%%\nab{-}(cd) ;", "`{-}` needs a class on each side at 2:3"),
        ("%%\na |", "`|` stands for the action of the next rule, but none follows at 2:3"),
        ("%%\n<*>{\na ;", "this scope of start conditions is never closed at 2:4"),
        ("%%\n<<EOF>> ;\n<INITIAL><<EOF>> ;", "`INITIAL` has an `<<EOF>>` rule already at 3:10"),
        ("%%\na { int n = 0; }", "this code is not Rust at 2:9"),
        ("%%\na return 1;", "this action returns a token, but the file names no token type at 2:3"),
        ("%%\na yyerror(1);", "this action fails, but the file names no error type at 2:3"),
        ("%option stream\n%%\na { input(); }", "`input` does not work on a stream at 3:5"),
    ];
    let found = rows.map(|(spec, _)| headlines(&errors(spec)));
    assert_eq!(found.join("\n"), rows.map(|(_, message)| format!("error: {message}")).join("\n"));
}

#[test]
fn what_lex_reads_otherwise_than_it_looks_is_warned_of() {
    let said = warnings(
        "%%\n\\d+ ;\n[:digit:] ;\n\"/*\".*?\"*/\" ;\n[[:upper:]*?]\"*?\"\\\\d ;\nx | y ;\nz f();\n  return 1;\n",
    );
    let places: Vec<_> = said
        .lines()
        .filter_map(|line| line.split_once("--> t.l:"))
        .map(|(_, place)| place)
        .collect();
    assert_eq!(places, ["2:1", "3:1", "4:6", "6:3", "8:3"], "{said}");
    assert!(errors("D = [0-9]\n%%\na ;\n").contains("with no `=` between"));
}
