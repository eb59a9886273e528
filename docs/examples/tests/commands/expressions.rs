//! What each translator of expressions prints.

use crate::{assert_refused, lines, textbook};

pub const MACHINES: [&str; 8] = [
    "eval",
    "stack --run",
    "risc --run",
    "risc --run --register-stack",
    "registers --run --ershov -r 2",
    "registers --run --ershov -r 3",
    "registers --run --dp -r 1",
    "registers --run --dp -r 3",
];

fn code(arguments: &str, input: &str) -> Vec<String> {
    lines(&textbook(arguments, input).success())
}

#[test]
fn actions_run_from_left_to_right() {
    assert_eq!(code("eval", "9-5+2"), ["6"]);
    assert_eq!(code("eval x=-7", "x / 2"), ["-3"]);
    assert_eq!(code("postfix", "9-5+2"), ["9 5 - 2 +"]);
    assert_eq!(code("postfix", "9-(5+x)*2/y"), ["9 5 x + 2 * y / -"]);
    assert_eq!(code("stack", "9-x*2"), ["PUSH 9", "LOAD x", "PUSH 2", "MUL", "SUB"]);
}

#[test]
fn delayed_code_folds_and_uses_immediates_and_register_zero() {
    assert_eq!(code("risc", "a+2*3"), ["803f0000 LDW R1, R31, 0", "40210006 ADDI R1, R1, 6"]);
    assert_eq!(code("risc", "2*a"), ["803f0000 LDW R1, R31, 0", "48210002 MULI R1, R1, 2"]);
    assert_eq!(code("risc", "0-a"), ["803f0000 LDW R1, R31, 0", "04200001 SUB R1, R0, R1"]);
    assert_eq!(code("risc", "1-2"), ["4020ffff ADDI R1, R0, -1"]);
    assert_eq!(code("risc", "1-1"), ["40200000 ADDI R1, R0, 0"]);
}

#[test]
fn the_register_stack_loads_every_operand() {
    let code = code("risc --register-stack", "a+2*3");
    assert_eq!(
        code.iter().map(|line| &line[9..]).collect::<Vec<_>>(),
        ["LDW R1, R31, 0", "ADDI R2, R0, 2", "ADDI R3, R0, 3", "MUL R2, R2, R3", "ADD R1, R1, R2"]
    );
}

#[test]
fn constants_may_need_more_than_16_bits() {
    for edge in [1_i64 << 15, 1 << 16, 1 << 31, 1 << 32, 1 << 47, i64::MAX - 1] {
        for value in [edge - 1, edge, edge + 1] {
            assert_eq!(code("risc --run a=0", &format!("a+{value}")), [value.to_string()]);
            assert_eq!(code("risc --run a=0", &format!("a+(0-{value})")), [(-value).to_string()]);
        }
    }
}

#[test]
fn ershov_numbers_spill_only_when_registers_run_out() {
    let ershov = |rest| code(&format!("registers --ershov {rest}"), "(a-b)+e*(c+d)").join("; ");
    assert_eq!(
        ershov("-r 3"),
        "LD R3, d; LD R2, c; ADD R3, R2, R3; LD R2, e; MUL R3, R2, R3; \
         LD R2, b; LD R1, a; SUB R2, R1, R2; ADD R3, R2, R3"
    );
    assert_eq!(
        ershov("-r 2"),
        "LD R2, d; LD R1, c; ADD R2, R1, R2; LD R1, e; MUL R2, R1, R2; ST t3, R2; \
         LD R2, b; LD R1, a; SUB R2, R1, R2; LD R1, t3; ADD R2, R2, R1"
    );
    assert_eq!(ershov("-r 4000000000"), ershov("-r 3"));
    assert_eq!(
        ershov("-r 2 --tree"),
        "+ (3); - (2); a (1); b (1); * (2); e (1); + (2); c (1); d (1)"
    );
}

#[test]
fn cost_vectors_find_the_cheapest_order() {
    let dp = |rest| code(&format!("registers --dp {rest}"), "(a-b)+c*(d/e)");
    assert_eq!(
        dp("-r 2").join("; "),
        "LD R2, c; LD R1, d; DIV R1, R1, e; MUL R2, R2, R1; LD R1, a; SUB R1, R1, b; ADD R1, R1, R2"
    );
    let tree = dp("-r 2 --tree");
    assert_eq!([&tree[0], &tree[1], &tree[4]], ["+ (8, 8, 7)", "- (3, 2, 2)", "* (5, 5, 4)"]);
    assert_eq!(dp("-r 1").len(), 9);
}

#[test]
fn variables_are_not_mistaken_for_temporaries_or_registers() {
    assert_eq!(
        code("registers --dp -r 1", "t1-(a-R1)"),
        ["LD R1, a", "SUB R1, R1, \"R1\"", "ST t_1, R1", "LD R1, t1", "SUB R1, R1, t_1"]
    );
}

#[test]
fn every_machine_gives_the_place_of_a_mistake() {
    for machine in MACHINES {
        let run = |text| textbook(&format!("{machine} a=1"), text);
        assert_refused(run("1+\n*2"), "2:1", "unexpected `*`; expected `number`, `name` or `(`");
        assert_refused(run("a+b"), "1:3", "`b` has no value; pass b=VALUE");
        assert_refused(run("7/0"), "1:2", "division by zero");
        assert_refused(run("1+7/(a-1)"), "1:4", "division by zero");
        assert_refused(run("a+9223372036854775807"), "1:2", "the result needs more than 64 bits");
        assert_refused(run("a+9223372036854775808"), "1:3", "this number needs more than 64 bits");
    }
}

#[test]
fn too_few_registers_are_the_input_s_fault() {
    let ran = textbook("registers --ershov -r 1", "a+b");
    assert_refused(ran, "1:2", "too few registers: this needs at least 2");
    assert_eq!(code("registers --ershov -r 1", "a"), ["LD R1, a"]);

    let nested = |depth| format!("{}a{}", "a-(".repeat(depth), ")".repeat(depth));
    assert_eq!(code("risc --register-stack --run a=1", &nested(29)), ["0"]);
    let ran = textbook("risc --register-stack", nested(30));
    assert_refused(ran, "1:91", "too few registers: all 30 are in use");
}

#[test]
fn a_wrong_call_has_status_2() {
    for call in [
        "",
        "lisp",
        "eval a",
        "eval a=b",
        "registers -r 2",
        "registers --dp",
        "registers --dp -r 0",
        "registers --ershov -r 0",
        "sicxe none",
    ] {
        textbook(call, "1").failure(2);
    }
}

#[test]
fn a_long_sum_is_not_nesting() {
    for machine in MACHINES {
        assert_eq!(code(&format!("{machine} a=1"), &("a+".repeat(49_999) + "a")), ["50000"]);
        assert!(textbook(machine, "(".repeat(50_000)).failure(1).contains("nesting exceeds"));
    }
}
