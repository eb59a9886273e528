//! Faults in a `.brg` file, as their reader sees them.

use insta::assert_snapshot;

use crate::pargen;

#[test]
fn independent_faults_are_all_reported() {
    let rules = "%term Add Const\n%start rg\n%%\nreg: Add(reg, Cnst);\nreg: Add(reg);\nreg: reg(Const);\nConst: reg;\n";
    assert_snapshot!(pargen(rules, &["--check"]).failure(1), @r"
    error: `rg` is not defined by a rule
     --> rules.brg:2:8
      |
    2 | %start rg
      |        ^^ did you mean `reg`?

    error: `Cnst` is neither an operator nor defined by a rule
     --> rules.brg:4:15
      |
    4 | reg: Add(reg, Cnst);
      |               ^^^^ did you mean `Const`?

    error: `Add` has the wrong number of children
     --> rules.brg:5:6
      |
    4 | reg: Add(reg, Cnst);
      |      -------------- 2 children here
    5 | reg: Add(reg);
      |      ^^^^^^^^ 1 child

    error: `reg` is no operator, so it has no children
     --> rules.brg:6:6
      |
    6 | reg: reg(Const);
      |      ^^^

    error: `Const` cannot be the left side of a rule: it is no nonterminal
     --> rules.brg:7:1
      |
    7 | Const: reg;
      | ^^^^^
    ");
}

#[test]
fn reading_goes_on_after_a_fault() {
    let rules = "%trem A\n%term A\n%%\na: A (-1);\na: A(a;\na: ;\na: A (99999999999);\n";
    assert_snapshot!(pargen(rules, &["--check"]).failure(1), @r"
    error: a `.brg` file has no declaration `%trem`
     --> rules.brg:1:1
      |
    1 | %trem A
      | ^^^^^ did you mean `%term`?

    error: expected a number, found `-`
     --> rules.brg:4:7
      |
    4 | a: A (-1);
      |       ^

    error: expected `,` or `)`, found `;`
     --> rules.brg:5:7
      |
    5 | a: A(a;
      |       ^

    error: expected an operator or a nonterminal, found `;`
     --> rules.brg:6:4
      |
    6 | a: ;
      |    ^

    error: this is not a number from 0 to 4294967295
     --> rules.brg:7:7
      |
    7 | a: A (99999999999);
      |       ^^^^^^^^^^^
    ");
}

#[test]
fn a_missed_tree_is_a_smallest_one() {
    let rules = "%term Const Load Add\n%shape e: Const | Load(e) | Add(e, e);\n%%\n\
        reg: Const | Add(reg, reg) | Load(Const) | Load(Load(reg)) | Load(Add(Const, reg)) | Load(reg) %if { ok(@2) };\n";
    assert_snapshot!(pargen(rules, &["--check"]).failure(1), @r"
    error: the rules for `reg` miss a well-formed tree
     --> rules.brg:2:8
      |
    2 | %shape e: Const | Load(e) | Add(e, e);
      |        ^
      |
      = note: a smallest one is Load(Add(Load(Const), Const))
      = note: rules with a guard do not count, since it may be false
    ");
}

#[test]
fn a_rule_that_can_never_win_is_found_through_other_nonterminals() {
    let rules = "%term Const Add Idle\n%%\nreg: Const (1);\nreg: Add(reg, reg) (1);\nreg: Add(reg, con) (3);\n\
        reg: Add(con, reg) (1);\ncon: Const;\nreg: Const (1);\nlost: reg;\n";
    assert_snapshot!(pargen(rules, &["--check"]).stderr, @r"
    warning[unused-token]: no pattern has the operator `Idle`
     --> rules.brg:1:17
      |
    1 | %term Const Add Idle
      |                 ^^^^

    warning[losing-rule]: this rule can never win
     --> rules.brg:5:6
      |
    4 | reg: Add(reg, reg) (1);
      |      ------------- a cover by this rule is cheaper
    5 | reg: Add(reg, con) (3);
      |      ^^^^^^^^^^^^^

    warning[losing-rule]: this rule can never win
     --> rules.brg:8:6
      |
    3 | reg: Const (1);
      |      ----- a cover by this rule is as cheap, and earlier
    ...
    8 | reg: Const (1);
      |      ^^^^^

    warning[unreachable-rule]: `lost` is unreachable from the start symbol
     --> rules.brg:9:1
      |
    9 | lost: reg;
      | ^^^^
    ");
}

#[test]
fn a_guarded_rule_puts_no_other_out_of_work() {
    assert_eq!(
        pargen("%term A\n%%\na: A %if { f($1) } | A ({ g($1) }) | A (1);", &["--check"]).stderr,
        ""
    );
}

#[test]
fn each_kind_of_fault_has_its_own_words() {
    let cases = [
        ("%term A A\n%%\na: A;", "`A` is declared twice"),
        ("%term A=1 B=1\n%%\na: A | B;", "two operators have one number"),
        ("%term A B\n%family F A=\"a\" B\n%%\na: F;", "`B` lacks the value"),
        ("%term A\n%family F A={ 1 }\n%%\na: F;", "no stated type"),
        ("%term A\n%commutative A\n%%\na: A;", "cannot be commutative"),
        ("%term A\n%%\na: _;", "can only stand for an operator's child"),
        ("%term A\n%%\na: A(a);", "no tree can be reduced to `a`"),
        ("%term A B\n%shape s: B(s);\n%%\na: A;", "no tree has the shape `s`"),
        ("%term A\n%shape s: a;\n%%\na: A;", "nor defined by a `%shape`"),
        (
            "%term A\n%start a b\n%shape s: A;\n%%\na: A; b: A;",
            "no shape has the name of a start symbol",
        ),
        ("%term A\na: A;", "a line `%%` must come"),
        ("%term A\n%%", "the file has no rules"),
        ("%term A\n%type <u8> a\n%%\na: A;", "needs an action"),
        ("%term A B\n%%\na: A | B(a) %if { $2 };", "`$2` has no value yet"),
        ("%term A\n%%\na: A { $2 };", "the pattern has symbols 1 to 1"),
        ("%term A B\n%%\na: A | B(a, a) { $a };", "could mean more than one symbol"),
        ("%term Leaf\n%%\na: Leaf { $Laef };", "did you mean `Leaf`?"),
        ("%term A\n%param { State *s }\n%%\na: A;", "a parameter is written"),
    ];
    for (rules, words) in cases {
        let message = pargen(rules, &["-t"]).failure(1);
        assert!(message.contains(words) && message.contains("rules.brg:"), "{rules}\n{message}");
    }
}

#[test]
fn a_computed_cost_without_its_braces_is_pointed_out() {
    assert_snapshot!(pargen("%term Const\n%%\nreg: Const (size);\n", &["--check"]).failure(1), @r"
    error: `size` is neither an operator nor defined by a rule
     --> rules.brg:3:13
      |
    3 | reg: Const (size);
      |             ^^^^
      |
      = help: a computed cost stands in braces: `({ … })`
    ");
}
