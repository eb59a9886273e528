//! Each stage of the compiler, on the program that computes a mean and a variance.

use harness::{Ran, Rng, Scratch};

use crate::{assert_refused, lines, textbook};

const STATS: &str = include_str!("../../src/bin/textbook/sicxe/stats.pas");

fn stage(flags: &str) -> String {
    lines(&textbook(&format!("sicxe {flags} -"), STATS).success()).join("; ")
}

fn run(program: &str, flags: &[&str], input: &str) -> Ran {
    let arguments = [&["sicxe", "--run", "p.pas"], flags].concat();
    let textbook = env!("CARGO_BIN_EXE_textbook");
    Scratch::new().write("p.pas", program).run_with_input(textbook, &arguments, input)
}

#[test]
fn tokens_have_codes_and_specifiers() {
    let by_line = [
        "1, 22 ^STATS",
        "2",
        "22 ^SUM, 14, 22 ^SUMSQ, 14, 22 ^I, 14, 22 ^VALUE, 14, 22 ^MEAN, 14, 22 ^VARIANCE, 13, 6",
        "3",
        "22 ^SUM, 15, 23 #0, 12",
        "22 ^SUMSQ, 15, 23 #0, 12",
        "7, 22 ^I, 15, 23 #1, 10, 23 #100, 11",
        "3",
        "8, 20, 22 ^VALUE, 21, 12",
        "22 ^SUM, 15, 22 ^SUM, 16, 22 ^VALUE, 12",
        "22 ^SUMSQ, 15, 22 ^SUMSQ, 16, 22 ^VALUE, 18, 22 ^VALUE",
        "4, 12",
        "22 ^MEAN, 15, 22 ^SUM, 19, 23 #100, 12",
        "22 ^VARIANCE, 15, 22 ^SUMSQ, 19, 23 #100, 17, 22 ^MEAN, 18, 22 ^MEAN, 12",
        "9, 20, 22 ^MEAN, 14, 22 ^VARIANCE, 21",
        "5",
    ];
    let tokens = (1..)
        .zip(by_line)
        .flat_map(|(line, tokens)| tokens.split(", ").map(move |token| format!("{line} {token}")));
    assert_eq!(stage("--tokens"), tokens.collect::<Vec<_>>().join("; "));
}

const VARIANCE: &str =
    "LDA SUMSQ; DIV #100; STA T1; LDA MEAN; MUL MEAN; STA T2; LDA T1; SUB T2; STA VARIANCE";

#[test]
fn the_code_uses_one_accumulator() {
    let code = format!(
        "STATS START 0; EXTREF XREAD,XWRITE; STL RETADR; J EXADR; RETADR RESW 1; \
         SUM RESW 1; SUMSQ RESW 1; I RESW 1; VALUE RESW 1; MEAN RESW 1; VARIANCE RESW 1; \
         EXADR LDA #0; STA SUM; LDA #0; STA SUMSQ; LDA #1; L1 STA I; COMP #100; JGT L2; \
         +JSUB XREAD; WORD 1; WORD VALUE; LDA SUM; ADD VALUE; STA SUM; \
         LDA VALUE; MUL VALUE; ADD SUMSQ; STA SUMSQ; LDA I; ADD #1; J L1; \
         L2 LDA SUM; DIV #100; STA MEAN; {VARIANCE}; \
         +JSUB XWRITE; WORD 2; WORD MEAN; WORD VARIANCE; LDL RETADR; RSUB; T1 RESW 1; T2 RESW 1; END"
    );
    assert_eq!(stage(""), code);
}

#[test]
fn there_are_23_quadruples_in_five_blocks() {
    assert_eq!(
        stage("--quads"),
        "(1) := #0 SUM; (2) := #0 SUMSQ; (3) := #1 I; (4) JGT I #100 (15); (5) CALL XREAD; \
         (6) PARAM VALUE; (7) + SUM VALUE i1; (8) := i1 SUM; (9) * VALUE VALUE i2; \
         (10) + SUMSQ i2 i3; (11) := i3 SUMSQ; (12) + I #1 i4; (13) := i4 I; (14) J (4); \
         (15) DIV SUM #100 i5; (16) := i5 MEAN; (17) DIV SUMSQ #100 i6; (18) * MEAN MEAN i7; \
         (19) - i6 i7 i8; (20) := i8 VARIANCE; (21) CALL XWRITE; (22) PARAM MEAN; (23) PARAM VARIANCE"
    );
    assert_eq!(
        stage("--blocks"),
        "B1: (1) to (3), then B2; B2: (4) to (4), then B3, B4; B3: (5) to (14), then B2; \
         B4: (15) to (20), then B5; B5: (21) to (23), then exit"
    );
}

#[test]
fn rearranging_saves_two_instructions_and_a_working_variable() {
    let shorter = "LDA MEAN; MUL MEAN; STA T1; LDA SUMSQ; DIV #100; SUB T1; STA VARIANCE";
    assert_eq!(
        stage("--rearrange"),
        stage("").replace(VARIANCE, shorter).replace("T2 RESW 1; ", "")
    );
}

#[test]
fn the_program_computes_a_mean_and_a_variance() {
    let mut rng = Rng::with_seed(1);
    let numbers: Vec<i64> = (0..100).map(|_| rng.i64(-200..1000)).collect();
    let mean = numbers.iter().sum::<i64>() / 100;
    let variance = numbers.iter().map(|n| n * n).sum::<i64>() / 100 - mean * mean;
    let input: String =
        numbers.iter().map(|n| format!("{n}{}", ["\r\n", " "][rng.usize(..2)])).collect();
    for flags in [&[][..], &["--rearrange"]] {
        assert_eq!(run(STATS, flags, &input).success(), format!("{mean} {variance}\n"));
    }
    let complaint = "p.pas:9:18: error: READ wants an integer, but";
    assert_eq!(run(STATS, &[], "1 2").failure(1), format!("{complaint} the input has ended\n"));
    assert_eq!(run(STATS, &[], "1 x").failure(1), format!("{complaint} found \"x\"\n"));
}

#[test]
fn loops_nest_and_read_their_limits_once() {
    let program = "program L1 var i, j: integer; n, T1, L1, xread: integer begin
        read(n, T1); { T1, L1 and xread are names that the compiler uses too }
        for i := 1 to n do begin n := n + 1; L1 := L1 + T1 end;
        for i := 5 to 4 do write(i);
        for i := n - 5 to (n - 2) - (T1 div 5) do for j := i to i * 2 - 1 do begin
            xread := (i * 10) - (0 - j); write(xread, L1, T1)
        end
    end.";
    for flags in [&[][..], &["--rearrange"]] {
        assert_eq!(run(program, flags, "3 10").success(), "11 30 10\n22 30 10\n23 30 10\n");
    }
}

#[test]
fn mistakes_have_a_place() {
    for (statement, column, message) in [
        ("A := C", 6, "`C` is not declared"),
        ("READ(A+B)", 7, "unexpected `+`; expected `,` or `)`"),
        ("A := 1 DIV B", 8, "division by zero"),
        ("FOR A := 1 TO 2 DO READ(A)", 25, "`A` cannot change inside its own FOR loop"),
        ("{ A := 1", 1, "this comment is not closed"),
    ] {
        let program = format!("PROGRAM P VAR A, B: INTEGER BEGIN\n{statement} END.");
        assert_refused(textbook("sicxe --run -", program), &format!("2:{column}"), message);
    }
    let twice = textbook("sicxe -", "PROGRAM P VAR A, a: INTEGER BEGIN A := 1 END.");
    assert_refused(twice, "1:18", "`a` is declared twice");
}
