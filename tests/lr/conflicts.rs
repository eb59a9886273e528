//! States, conflicts and their reports. The counts are those of Bison 3.8.

use insta::assert_snapshot;

use crate::{counts, pargen};

const DANGLING_ELSE: &str = "%token If Then Else Name\n%%\nstmt: If Name Then stmt\n    | If Name Then stmt Else stmt\n    | Name;\n";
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
    assert_snapshot!(ran.stderr, @"");
    assert_eq!(
        pargen(&format!("%precedence Then\n%precedence Else\n{DANGLING_ELSE}"), &["--check"])
            .stderr,
        ""
    );
}

#[test]
fn operators_without_precedence_are_one_mistake() {
    assert_snapshot!(pargen("%%\ne: e '+' e\n | e '*' e\n | e '-' e\n | 'n';\n", &["--check"]).stderr, @"");
}

#[test]
fn a_conflict_that_only_merging_causes_names_ielr() {
    assert_snapshot!(pargen(MERGED, &["--check"]).failure(1), @"");
    assert!(
        pargen(ASSIGNMENT, &["--check", "--method", "slr"])
            .stderr
            .contains("`%method lalr` has no such conflict")
    );
}

#[test]
fn a_choice_that_needs_more_lookahead_gets_two_inputs_that_start_alike() {
    assert_snapshot!(pargen("%%\ns: x 'b' 'c'\n | 'a' 'b' 'd';\nx: 'a';\n", &["--check"]).stderr, @"");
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
    assert_snapshot!(report[report.find("Automaton").unwrap()..], @"");
}

#[test]
fn a_trace_shows_each_step() {
    let scratch = harness::Scratch::new();
    let ran = scratch.write("g.y", ASSIGNMENT).run_with_input(
        crate::PARGEN,
        &["--parse", "-", "--trace", "--json", "g.y"],
        "* Name",
    );
    assert_snapshot!(ran.success(), @"");
}
