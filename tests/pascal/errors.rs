//! Run-time errors: each flushes the output, names its line and exits 1, with or without the optimiser.

use crate::{CHECKED, PASCAL, pascal};
use harness::Scratch;

const DECLARATIONS: &str = "type digit = 0..9; colour = (red, green, blue, black); \
    shape = record case kind: colour of red, blue: (size: integer); green, black: (case round: boolean of true: (r: real); false: ()) end; \
    var i, j: integer; d: digit; x: real; c: char; k: colour; a: array [1..3] of integer; z: packed array [1..2] of integer; \
    s: set of digit; large: set of 0..999; p, q: ^shape; v: shape; f: file of integer; t: text; \
    procedure take(d: digit); begin end;";

/// The second statement of each case must fail. `i` is 10, which the compiler cannot know.
fn stop(cases: &[(&str, &str, &str)]) {
    for (setup, statement, words) in cases {
        let program = format!(
            "program test(input, output); {DECLARATIONS}\nbegin read(i); write('before'); {setup};\n{statement};\nwrite('after') end."
        );
        stops_at(&program, 3, words);
    }
}

fn stops_at(program: &str, line: u32, words: &str) {
    for mode in CHECKED {
        let ran = pascal(mode, program, "10 x");
        let is_right = ran.stderr.starts_with(&format!("test.pas:{line}: run-time error: "))
            && ran.stderr.contains(words);
        assert!(
            is_right && ran.status == Some(1) && ran.stdout == "before",
            "{mode:?} {program}\n{}{}",
            ran.stdout,
            ran.stderr
        );
    }
}

#[test]
fn indices_and_subranges() {
    stop(&[
        ("", "j := a[i - 10]", "index"),
        ("", "for j := 1 to i do a[j] := j", "index"),
        ("", "pack(a, i - 7, z)", "index"),
        ("", "d := i", "out of range"),
        ("", "take(i)", "out of range"),
        ("", "for d := 0 to i do", "out of range"),
        ("", "c := chr(i * 26)", "out of range"),
        ("k := black", "k := succ(k)", "out of range"),
        ("", "s := s + [i]", "set element"),
        ("", "s := [2..i]", "set element"),
        ("", "s := [2..maxint] - [3..i, i + 2..maxint]", "set element"),
        ("", "s := [-i] * [-i..i]", "set element"),
        ("large := [0..999]", "s := [0..i * 200] - large", "set element"),
        ("large := [i]", "s := large", "set element"),
        ("large := [900]", "s := large", "set element"),
        ("", "case i of 1, 2, 3, 4, 11: end", "no case"),
    ]);
}

#[test]
fn arithmetic() {
    stop(&[
        ("", "j := maxint - 9 + i", "overflow"),
        ("", "j := -maxint - i", "overflow"),
        ("", "j := maxint div 9 * i", "overflow"),
        ("j := 9 - maxint - i", "j := j div (9 - i)", "overflow"),
        ("j := 9 - maxint - i", "j := abs(j)", "overflow"),
        ("a[1] := maxint; get(input)", "a[1] := a[1] + i", "overflow"),
        ("", "j := round(i * 1e18)", "overflow"),
        ("", "x := sqr(i * 1e200)", "real overflow"),
        ("", "x := 1 / (i - 10)", "division by zero"),
        ("", "j := 1 mod (9 - i)", "mod by"),
        ("", "x := sqrt(-i)", "sqrt"),
        ("", "x := ln(i - 10)", "ln of"),
    ]);
}

#[test]
fn pointers_and_variants() {
    stop(&[
        ("", "p^.kind := red", "nil or undefined"),
        ("p := nil", "dispose(p)", "nil"),
        ("new(p); q := p; dispose(p)", "q^.kind := red", "disposed"),
        ("new(p); q := p; dispose(p); new(p)", "k := q^.kind", "disposed"),
        ("new(p); dispose(p)", "dispose(p)", "disposed"),
        ("v.kind := green", "v.size := 1", "variant"),
        ("v.kind := black; v.round := false", "with v do r := 1", "variant"),
        ("new(p, green, true); p^.kind := red", "x := p^.r", "variant"),
    ]);
}

#[test]
fn files() {
    stop(&[
        ("readln", "read(c)", "past the end"),
        ("readln", "if eoln then", "past the end"),
        ("rewrite(f); reset(f)", "get(f)", "past the end"),
        ("", "read(j)", "not a number"),
        ("rewrite(t); write(t, '1.e'); reset(t)", "read(t, x)", "not a number"),
        ("rewrite(t); write(t, maxint, 0:1); reset(t)", "read(t, j)", "too large"),
        ("rewrite(t); write(t, '-9223372036854775809'); reset(t)", "read(t, j)", "too large"),
        ("", "write(input, 1)", "not open for writing"),
        ("rewrite(f)", "read(f, j)", "not open for reading"),
        ("", "reset(f)", "neither reset nor rewritten"),
        ("rewrite(f)", "put(f)", "has no value"),
        ("", "write(1:i - 10)", "field width"),
    ]);
}

#[test]
fn a_function_must_have_a_result_when_it_ends() {
    let function = "function f(i: integer): integer;\nbegin if i > 10 then f := 1\nend;";
    stops_at(
        &format!("program test(output);\n{function}\nbegin write('before'); write(f(10)) end."),
        4,
        "no value",
    );
}

#[test]
fn an_index_is_checked_against_conformant_bounds() {
    let procedure =
        "procedure p(var a: array [l..h: integer] of char);\nbegin a[h + 1] := 'x' end;";
    stops_at(
        &format!(
            "program test(output); var s: array [1..2] of char;\n{procedure}\nbegin write('before'); p(s) end."
        ),
        3,
        "index",
    );
}

#[test]
fn an_undefined_subrange_variable_is_no_licence_to_index() {
    stops_at(
        "program test(output); var i: 1..2; a: array [1..2] of char;\nbegin write('before');\na[i] := 'x' end.",
        3,
        "index",
    );
}

#[test]
fn the_stack_can_be_exhausted() {
    let endless =
        "procedure p; var a: array [1..9999] of real; begin a[1] := 1; p; write(a[ord(eof)]) end;";
    stops_at(
        &format!("program test(input, output);\n{endless}\nbegin write('before'); p end."),
        2,
        "stack exhausted",
    );
    let huge = "procedure p; var a: array [0..99999999] of real; begin write(a[ord(eof)]) end;";
    stops_at(
        &format!("program test(input, output);\n{huge}\nbegin write('before'); p end."),
        2,
        "stack exhausted",
    );
}

#[test]
fn the_heap_can_be_exhausted_and_disposing_prevents_it() {
    let program = "program test(output); var p: ^integer; i: integer;\nbegin for i := 1 to 9000000 do begin new(p); dispose(p) end; write('before');\nrepeat new(p) until false end.";
    let ran = Scratch::new()
        .write("test.pas", program)
        .run("env", &["PASCAL_HEAP_MB=8", PASCAL, "--run", "test.pas"]);
    assert_eq!(ran.stdout, "before");
    assert!(ran.failure(1).starts_with("test.pas:3: run-time error: heap exhausted"));
}

#[test]
fn a_check_moved_out_of_a_loop_or_into_a_caller_keeps_its_line_and_its_turn() {
    let program = "program test(input, output); var a: array [1..3] of integer; i, n: integer;
        function at(i: integer): integer;
        begin at := a[i] end;
        begin read(n);
          for i := 1 to n - 10 do a[n] := 0;
          for i := 1 to 3 do begin write('before'); a[i] := at(n) end
        end.";
    stops_at(program, 3, "index");
}
