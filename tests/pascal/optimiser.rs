//! Each optimisation happens, as `--emit` shows. That they are all correct is for `random` to show.

use crate::pascal;

/// The part of a stage that belongs to a procedure `p` with this body. Being recursive, it is not inlined.
fn stage(flags: &[&str], body: &str) -> String {
    let program = format!(
        "program test(input, output); type row = array [1..100] of integer; link = ^integer;
        var a, b: row; m: array [1..9, 1..9] of integer; g, h: integer;
        function twice(n: integer): integer; begin twice := n + n end;
        procedure swap(var x, y: integer); var t: integer; begin t := x; x := y; y := t end;
        procedure p(x, y: integer; var v: integer; q: link); var i, j: integer;
        begin {body}; if eof then p(0, 0, v, q) end;
        begin p(1, 2, h, nil); writeln(g, a[1], b[1], m[1, 1]) end."
    );
    let text = pascal(flags, &program, "").success();
    let start = text.find("\nfunction p(").or(text.find("\np:")).unwrap();
    text[start..].split("call pascal_eof").next().unwrap().into()
}

fn tac(body: &str) -> String {
    stage(&["--emit", "tac", "--no-checks"], body)
}

fn assembly(body: &str) -> String {
    stage(&["--emit", "asm", "--no-checks"], body)
}

#[track_caller]
fn has(text: &str, counts: &[(&str, usize)]) {
    for &(piece, count) in counts {
        assert_eq!(text.matches(piece).count(), count, "{piece:?} in {text}");
    }
}

#[test]
fn the_dag_shares_folds_simplifies_and_drops() {
    has(&tac("g := x * y + y * x"), &[(" * ", 1)]);
    has(&tac("i := 6; j := i; g := j * 7 + (x - x) * y"), &[("[&g] = 42", 1), (" * ", 0)]);
    has(&tac("i := x * y; g := 1"), &[(" * ", 0)]);
}

#[test]
fn a_load_is_killed_only_by_what_may_change_it() {
    let loads =
        |between: &str| tac(&format!("i := h; {between}; g := i + h")).matches("= i64[&h]").count();
    assert_eq!(["a[x] := 0", "q^ := 0", "v := 0", "p(0, 0, v, q)"].map(loads), [1, 1, 2, 2]);
}

#[test]
fn constants_cross_blocks_and_loops() {
    has(&tac("j := 5; for i := 1 to x do if a[i] = 0 then j := 5; g := j"), &[("[&g] = 5", 1)]);
}

#[test]
fn invariants_leave_loops() {
    let text = tac("for i := 1 to 100 do a[i] := x * y");
    assert!(text.find(" * y").unwrap() < text.find("B1:").unwrap(), "{text}");
}

#[test]
fn a_product_of_a_counter_becomes_a_sum() {
    has(&tac("for i := 1 to 9 do m[i, x] := 0"), &[("* 72", 0), ("+ 72", 1)]);
}

#[test]
fn small_procedures_are_inlined_and_their_var_arguments_stay_in_registers() {
    has(&tac("swap(x, y); g := twice(x)"), &[("call", 0), ("&slot", 0)]);
}

#[test]
fn the_main_programs_scalars_live_in_registers() {
    let program =
        "program test(output); var i, sum: integer; procedure add; begin sum := sum + i * i end;
        begin sum := 0; for i := 1 to 9 do add; writeln(sum) end.";
    has(&pascal(&["--emit", "tac"], program, "").success(), &[("[&sum]", 0), ("[&i]", 0)]);
}

#[test]
fn ranges_prove_checks_needless() {
    let checks = |body| stage(&["--emit", "tac"], body);
    has(
        &checks("for i := 2 to 100 do for j := 1 to i - 1 do a[j + 1] := b[i]"),
        &[("check", 0), ("!", 0)],
    );
    has(
        &checks("if (x > 0) and (x < 100) then a[x + 1] := y div x + 0"),
        &[("check", 0), ("!", 0)],
    );
    has(&checks("for i := 1 to 101 do a[i] := 0"), &[("check", 1)]);
    has(&checks("if q <> nil then q^ := q^ div 2"), &[("NilPointer", 0), ("DisposedPointer", 1)]);
}

#[test]
fn a_dense_case_has_a_table_and_conditions_jump() {
    has(&assembly("case x of 1: g := 5; 2: h := 1; 3: v := 2; 5: g := y end"), &[("jmp *", 1)]);
    has(&assembly("if (x < y) and not (y < g) then g := 0"), &[("\tset", 0), ("\tcmpq", 2)]);
}

#[test]
fn the_selector_uses_the_machine() {
    has(&assembly("a[x + 1] := a[x + 1] + y"), &[("addq %rsi, a_(,%rdi,8)", 1)]);
    has(&assembly("g := x + y * 4 + 7"), &[("leaq 7(%rdi,%rsi,4)", 1)]);
    has(&assembly("g := x div 10 + y mod 7"), &[("div", 0)]);
    has(&assembly("if x > y then y := x; g := y"), &[("cmov", 1)]);
}

#[test]
fn the_needier_operand_is_evaluated_first() {
    let text = assembly(
        "g := (x div 8) - ((a[1] - a[2]) * (a[3] - a[4]) - (b[1] - b[2]) * (b[3] - b[4]))",
    );
    assert!(text.rfind("imulq").unwrap() < text.find("sarq").unwrap(), "{text}");
}

#[test]
fn a_loop_has_no_spills_and_one_jump() {
    let text = assembly("j := 0; for i := 1 to 100 do j := j + a[i] * x; g := j");
    let body = text.split(".p2align 4\n").nth(1).unwrap().split("g_(%rip)").next().unwrap();
    has(body, &[("%rsp", 0), ("\tj", 1)]);
}
