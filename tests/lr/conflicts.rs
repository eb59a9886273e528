//! States, conflicts and their reports. The counts are those of Bison 3.8.

use insta::assert_snapshot;

use crate::{counts, pargen};

pub const DANGLING_ELSE: &str = "%token If Then Else Name\n%%\nstmt: If Name Then stmt\n    | If Name Then stmt Else stmt\n    | Name;\n";
const ASSIGNMENT: &str = "%token Name\n%%\ns: l '=' r | r;\nl: '*' r | Name;\nr: l;\n";
const MERGED: &str = "%%\ns: 'a' x 'd' | 'b' y 'd' | 'a' y 'e' | 'b' x 'e';\nx: 'c';\ny: 'c';\n";

#[test]
fn each_method_is_stronger_than_the_one_before() {
    let all = |grammar| ["slr", "lalr", "ielr", "lr1"].map(|method| counts(grammar, method));
    assert_eq!(all(ASSIGNMENT), [[11, 1, 0], [11, 0, 0], [11, 0, 0], [15, 0, 0]]);
    assert_eq!(all(MERGED), [[14, 0, 2], [14, 0, 2], [15, 0, 0], [15, 0, 0]]);
}

#[test]
fn states_that_precedence_cuts_off_are_not_counted_unless_asked_for() {
    let rules = "%left 'a'\n%%\ns: x 'a' | 'a' 'a' 'b';\nx: 'a';\n";
    assert_eq!(counts(rules, "lalr"), [6, 0, 0]);
    assert_eq!(counts(&format!("%define lr.keep-unreachable-state\n{rules}"), "lalr"), [8, 0, 0]);
    assert!(pargen(rules, &["--check"]).stderr.contains("the parser never uses this rule"));
}

#[test]
fn the_dangling_else_warns_with_both_readings() {
    let ran = pargen(DANGLING_ELSE, &["--check"]);
    assert_eq!(ran.status, Some(0));
    assert_snapshot!(ran.stderr, @r"
    warning[conflict]: 1 shift/reduce conflict on Else
     --> grammar.y:3:7
      |
    3 | stmt: If Name Then stmt
      |       ^^^^^^^^^^^^^^^^^ before Else, this `stmt` could end
    4 |     | If Name Then stmt Else stmt
      |                         ---- or this `stmt` could go on with Else
      |
      = note: this input is ambiguous: If Name Then If Name Then Name • Else Name
      = note: reducing reads stmt[If Name Then stmt[If Name Then stmt] • Else stmt]
      = note: shifting, as the parser will, reads stmt[If Name Then stmt[If Name Then stmt • Else stmt]]
      = help: to shift, declare `%precedence Then` and, below it, `%precedence Else`
    ");
    assert_eq!(
        pargen(&format!("%precedence Then\n%precedence Else\n{DANGLING_ELSE}"), &["--check"])
            .stderr,
        ""
    );
}

#[test]
fn a_dangling_else_in_ebnf_is_read_and_cured_as_written() {
    let messages =
        pargen("%token If Then Else Name\n%%\ns: If Name Then s (Else s)? | Name;\n", &["--check"])
            .stderr;
    assert!(
        messages.contains("Then s • Else s]")
            && messages.contains("`%precedence Then` and, below it, `%precedence Else`"),
        "{messages}"
    );
}

#[test]
fn operators_without_precedence_are_one_mistake() {
    assert_snapshot!(pargen("%%\ne: e '+' e\n | e '*' e\n | e '-' e\n | 'n';\n", &["--check"]).stderr, @r"
    warning[conflict]: 9 shift/reduce conflicts on '+' and 2 other tokens
     --> grammar.y:2:4
      |
    2 | e: e '+' e
      |    ^^---^^
      |    | |
      |    | or this `e` could go on with '+'
      |    before '+', this `e` could end
      |
      = note: `e: e '*' e` and 1 more are involved too
      = note: this input is ambiguous: 'n' '+' 'n' • '+' 'n'
      = note: reducing reads e[e '+' e] • '+' e
      = note: shifting, as the parser will, reads e '+' e[e • '+' e]
      = help: declare precedence, as in `%left '+' '*' '-'`: a line for each level, the loosest first
    ");
}

#[test]
fn a_conflict_that_only_merging_causes_names_ielr() {
    assert_snapshot!(pargen(MERGED, &["--check"]).failure(1), @r"
    error: 2 reduce/reduce conflicts on 'd' and 1 other token
     --> grammar.y:3:4
      |
    3 | x: 'c';
      |    ^^^ before 'd', this `x` could end
    4 | y: 'c';
      |    --- or this `y` could
      |
      = note: the first rule, which wins, is right for 'a' 'c' • 'd'
              read as x['c'] • 'd'
      = note: the second is right for 'b' 'c' • 'd'
              read as y['c'] • 'd'
      = help: only the merging of states is at fault: `%method ielr` has no such conflict
    ");
    assert!(
        pargen(ASSIGNMENT, &["--check", "--method", "slr"])
            .stderr
            .contains("`%method lalr` has no such conflict")
    );
}

#[test]
fn a_choice_that_needs_more_lookahead_gets_two_inputs_that_start_alike() {
    assert_snapshot!(pargen("%%\ns: x 'b' 'c'\n | 'a' 'b' 'd';\nx: 'a';\n", &["--check"]).stderr, @r"
    warning[conflict]: 1 shift/reduce conflict on 'b'
     --> grammar.y:4:4
      |
    3 |  | 'a' 'b' 'd';
      |        --- or this `s` could go on with 'b'
    4 | x: 'a';
      |    ^^^ before 'b', this `x` could end
      |
      = note: reducing is right for 'a' • 'b' 'c'
              read as x['a'] • 'b'
      = note: shifting, as the parser will, is right for 'a' • 'b' 'd'
              read as 'a' • 'b'
      = help: one token of lookahead cannot decide this: write the rules so that the choice comes later, or accept shifting with `%expect 1`
    ");
    assert!(
        pargen("%%\ns: 'a' { early() } 'b' 'c' | 'a' 'b' 'd';\n", &["--check"])
            .stderr
            .contains("move it to the right")
    );
}

#[test]
fn expectations_must_be_met_exactly() {
    let check =
        |declarations: &str, rules: &str| pargen(&format!("{declarations}\n{rules}"), &["--check"]);
    assert_eq!(check("%expect 1", DANGLING_ELSE).stderr, "");
    assert_eq!(
        check(
            "%expect-rr 2 %expect 0",
            "%%\ns: x | y | x 'b' | y 'b' 'c' | 'z' y;\nx: 'a';\ny: 'a';"
        )
        .status,
        Some(0)
    );
    assert!(
        check("%expect 2", DANGLING_ELSE)
            .failure(1)
            .contains("`%expect 2` is wrong: the grammar has 1 shift/reduce conflict")
    );
    assert!(check("%expect 0", DANGLING_ELSE).failure(1).contains("this input is ambiguous"));
    assert!(
        check("%expect-rr 1", MERGED)
            .failure(1)
            .contains("the grammar has 2 reduce/reduce conflicts")
    );
    assert!(check("%expect 2", MERGED).failure(1).contains("reduce/reduce"));
}

#[test]
fn a_table_that_would_reduce_for_ever_is_refused() {
    let loops = [
        "%expect-rr 1\n%start s\n%%\nb: a;\ns: a;\na: b | 'x';\n",
        "%left 'x'\n%%\ns: e s 'y' | 'x';\ne: %empty %prec 'x';\n",
        "%token END 0\n%%\ns: 'x' | s END | t;\nt: 'y' ends 'z';\nends: END | ends END;\n",
    ];
    for grammar in loops {
        assert!(pargen(grammar, &["--check"]).failure(1).contains("for ever"), "{grammar}");
    }
}

#[test]
fn a_report_shows_each_state() {
    let report =
        pargen("%nonassoc '<'\n%%\ne: e '<' e | e '+' e | 'n';\n", &["--report"]).success();
    assert_snapshot!(report[report.find("Automaton").unwrap()..], @r"
    Automaton

    states: 8
    shift/reduce conflicts: 3
    reduce/reduce conflicts: 0

    Conflicts

      state  tokens   wins   loses
      6      '+'      shift  reduce [e: e '<' e]
      7      '<' '+'  shift  reduce [e: e '+' e]

    States

    state 0
        $accept: • e $end
          shift 'n' → 1
          go to e → 2

    state 1
        e: 'n' •
          reduce [e: 'n'] at once

    state 2
        $accept: e • $end
        e: e • '<' e
        e: e • '+' e
          shift $end → 3, '<' → 4, '+' → 5

    state 3
        $accept: e $end •
          accept at once

    state 4
        e: e '<' • e
          shift 'n' → 1
          go to e → 6

    state 5
        e: e '+' • e
          shift 'n' → 1
          go to e → 7

    state 6
        e: e • '<' e
        e: e '<' e •
        e: e • '+' e
          shift '+' → 5
          reduce [e: e '<' e] on $end
          error, by %nonassoc, on '<'
          conflict on '+'
          reduce [e: e '<' e] by default

    state 7
        e: e • '<' e
        e: e • '+' e
        e: e '+' e •
          shift '<' → 4, '+' → 5
          reduce [e: e '+' e] on $end
          conflict on '<' '+'
          reduce [e: e '+' e] by default
    ");
}

#[test]
fn a_trace_shows_each_step() {
    let scratch = harness::Scratch::new();
    let ran = scratch.write("g.y", ASSIGNMENT).run_with_input(
        crate::PARGEN,
        &["--parse", "-", "--trace", "--json", "g.y"],
        "* Name",
    );
    assert_snapshot!(ran.success(), @r#"
    {"symbol":"s","children":[{"symbol":"r","children":[{"symbol":"l","children":[{"symbol":"'*'"},{"symbol":"r","children":[{"symbol":"l","children":[{"symbol":"Name"}]}]}]}]}]}
    "#);
}
