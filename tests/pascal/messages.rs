//! Diagnostics and `--emit`, whole, as their reader sees them.

use crate::pascal;
use insta::assert_snapshot;

fn errors(program: &str) -> String {
    pascal(&["--check"], program, "").failure(1)
}

#[test]
fn each_mistake_of_meaning_is_reported_once() {
    assert_snapshot!(errors("program p(output);
var count: integer; x: reel;
begin
  cuont := 1; writeln(cuont + x);
  count := count / 2
end."), @r#"
    error: `reel` is not declared
     --> test.pas:2:24
      |
    2 | var count: integer; x: reel;
      |                        ^^^^ did you mean `real`?

    error: `cuont` is not declared
     --> test.pas:4:3
      |
    4 |   cuont := 1; writeln(cuont + x);
      |   ^^^^^ did you mean `count`?

    error: expected `integer`, found `real`
     --> test.pas:5:12
      |
    5 |   count := count / 2
      |            ^^^^^^^^^
      |
      = help: `trunc` and `round` make an integer of a real, and `div` divides integers
    "#);
}

#[test]
fn each_mistake_of_syntax_is_reported_once() {
    assert_snapshot!(errors("program p(output);
var i: integer
begin
  if i > 0 then i := 1; else i := 2;
  writeln('fine', i);
  i = (i + 1) * 2
end."), @r#"
    error: expected `..` or `;`, found `begin`
     --> test.pas:3:1
      |
    2 | var i: integer
      |        ------- a `;` may be missing after this
    3 | begin
      | ^^^^^

    error: expected a statement, `end` or `;`, found `else`
     --> test.pas:4:25
      |
    4 |   if i > 0 then i := 1; else i := 2;
      |                         ^^^^
      |
      = help: a `;` ends the `if` statement; remove the one before `else`

    error: expected `end`, `:=`, `(`, `[`, `^`, `.` or `;`, found `=`
     --> test.pas:6:5
      |
    6 |   i = (i + 1) * 2
      |     ^
      |
      = help: assignment is written `:=`
    "#);
}

#[test]
fn a_broken_statement_does_not_hide_the_mistakes_in_others() {
    assert_snapshot!(errors("program p(output);
function f: integer;
begin f := (1 + end;
begin
  writeln(f + true)
end."), @r#"
    error: expected an expression, found `end`
     --> test.pas:3:17
      |
    3 | begin f := (1 + end;
      |                 ^^^

    error: `+` cannot be applied to `integer` and `Boolean`
     --> test.pas:5:13
      |
    5 |   writeln(f + true)
      |             ^
    "#);
}

#[test]
fn a_repair_must_get_past_the_last_token_too() {
    let errors = errors("program p; begin writeln\n'end.");
    assert!(errors.contains("not closed") && errors.matches("--> ").count() == 1, "{errors}");
}

#[test]
fn a_constant_that_must_fail_its_check_is_a_warning() {
    let program = "program p; var d: 0..9; begin if false then d := 10 end.";
    assert_snapshot!(pascal(&["--run"], program, "").stderr, @r#"
    warning[out-of-range]: 10 is outside 0..9
     --> test.pas:1:50
      |
    1 | program p; var d: 0..9; begin if false then d := 10 end.
      |                                                  ^^
    "#);
    assert_eq!(pascal(&["--check", "-D", "out-of-range"], program, "").status, Some(1));
}

fn emit(stage: &str) -> String {
    pascal(&["-O0", "--emit", stage], "program p; var a: array [1..9] of char; i: integer;\nbegin if i > 0 then a[i - 1 - 2] := 'x' end.", "").success()
}

#[test]
fn the_stages_are_shown() {
    assert!(emit("tokens").starts_with("1:1\tProgram\tprogram\n1:9\tName\tp\n"));
    assert_snapshot!(["ast", "tac", "quads", "trees"].map(emit).join("\n"), @r#"
    program p ()
      var a
        array
          ..
            1
            9
          char
      var i
        integer
      begin
        if
          >
            i
            0
          :=
            a
              []
                -
                  -
                    i
                    1
                  2
            'x'

    global a[9]

    function pascal_program()
    B0:
        i.0 = 0
        if i.0 > 0 goto B1 else B2
    B1:
        t1 = i.0 -! 1
        t2 = t1 -! 2
        check t2 in 1..9 else Index
        t3 = &a + t2
        u8[t3-1] = 120
        goto B2
    B2:
        return

    pascal_program:
       (1)  :=         0                             i.0
       (2)  j<=        i.0            0              (8)
       (3)  -!         i.0            1              t1
       (4)  -!         t1             2              t2
       (5)  check..    t2             1              9
       (6)  +          &a             t2             t3
       (7)  []=u8      t3             -1             120
       (8)  return

    function pascal_program
    B0:
        Assign[i.0](Const[0])
        exit Compare[>](Temp[i.0], Const[0])
    B1:
        Assign[t2](CheckedSub(CheckedSub(Temp[i.0], Const[1]), Const[2]))
        CheckRange[Index](Temp[t2], Const[1], Const[9])
        StoreNarrow[u8](Add(Add(Static[&a], Temp[t2]), Const[-1]), Const[120])
    B2:
    "#);
}
