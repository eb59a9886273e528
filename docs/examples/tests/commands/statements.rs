//! The translators of blocks: `scopes` and `tac`.

use crate::{assert_refused, lines, textbook};

#[test]
fn a_name_has_the_type_of_its_nearest_declaration() {
    let scopes = |text| textbook("scopes", text);
    assert_eq!(
        scopes("{ int x; char y; { bool y; x; y; } x; y; }").success(),
        "{ { x:int; y:bool; } x:int; y:char; }\n"
    );
    assert_eq!(scopes("{ int x; { bool x; x; } x; }").success(), "{ { x:bool; } x:int; }\n");
    assert_refused(scopes("{ { int x; } x; }"), "1:14", "`x` is not declared");
    assert_refused(scopes("{ int x; bool x; }"), "1:15", "`x` is declared twice in this block");
    assert_refused(scopes("{ int x }"), "1:9", "unexpected `}`; expected `;`");
}

const DECLARATIONS: &str = "{ int i; int j; int k; int a[9]; float f; bool b; char c;\n";

fn tac(statements: &str) -> String {
    lines(&textbook("tac", format!("{DECLARATIONS}{statements} }}")).success()).join("; ")
}

#[test]
fn an_element_is_a_location_on_the_left_and_a_value_on_the_right() {
    assert_eq!(tac("a[i] = 2*a[j-k];"), "t1 = j - k; t2 = a[t1]; t3 = 2 * t2; a[i] = t3");
    assert_eq!(tac("i = j - k - -1;"), "t1 = j - k; t2 = minus 1; i = t1 - t2");
    assert_eq!(tac("i = a[a[j]] = k;"), "t1 = a[j]; a[t1] = k; i = k");
}

#[test]
fn numbers_widen() {
    assert_eq!(tac("f = 2 * 3.14;"), "t1 = (float) 2; f = t1 * 3.14");
    assert_eq!(tac("f = i / c;"), "t1 = (int) c; t2 = i / t1; f = (float) t2");
}

#[test]
fn control_flow_becomes_jumps() {
    assert_eq!(tac("if (b) i = 1; j = 2;"), "ifFalse b goto L1; i = 1; L1: j = 2");
    assert_eq!(
        tac("if (b) if (true) i = 1; else i = 2;"),
        "ifFalse b goto L1; ifFalse true goto L2; i = 1; goto L3; L2: i = 2; L3: L1:"
    );
    assert_eq!(
        tac("while (i < 9) i = i + 1; j = i;"),
        "L1: t1 = i < 9; ifFalse t1 goto L2; i = i + 1; goto L1; L2: j = i"
    );
    assert_eq!(tac("do i = i % 2; while (!b);"), "L1: i = i % 2; t1 = not b; ifTrue t1 goto L1");
    assert_eq!(
        tac("b = b || i > 0 && j != k;"),
        "t1 = b; ifTrue t1 goto L1; t2 = i > 0; ifFalse t2 goto L2; t2 = j != k; L2: t1 = t2; L1: b = t1"
    );
}

#[test]
fn different_variables_have_different_names() {
    assert_eq!(tac("{ int i; i = 1; } i = 2;"), "i.2 = 1; i = 2");
    assert_eq!(tac("{ int t1; i = j * k + t1; }"), "t_1 = j * k; i = t_1 + t1");
}

#[test]
fn declarations_have_widths_and_offsets() {
    assert_eq!(
        lines(&textbook("tac --layout", "{ int i; float a[10]; { bool i; int j; } }").success()),
        [
            "i: int, width 4, offset 0",
            "a: float[10], width 80, offset 4",
            "i.2: bool, width 1, offset 84",
            "j: int, width 4, offset 85"
        ]
    );
}

#[test]
fn static_checks_give_the_place() {
    for (statement, column, message) in [
        ("i = x;", 5, "`x` is not declared"),
        ("i = f;", 5, "type mismatch: expected int, found float"),
        ("i = b;", 5, "type mismatch: expected int, found bool"),
        ("if (i) ;", 5, "type mismatch: expected bool, found int"),
        ("b && 1;", 6, "type mismatch: expected bool, found int"),
        ("a[f];", 3, "type mismatch: expected int, found float"),
        ("-b;", 2, "type mismatch: expected int, found bool"),
        ("i + b;", 3, "type mismatch: `+` cannot take int and bool"),
        ("b == 1;", 3, "type mismatch: `==` cannot take bool and int"),
        ("f % 2;", 3, "type mismatch: `%` cannot take float and int"),
        ("i + 1 = 2;", 1, "only a variable or an element can be assigned to"),
        ("i = a;", 5, "the array `a` needs an index"),
        ("i[0];", 1, "`i` is not an array"),
        ("i / 0;", 3, "division by zero"),
        ("int z[0];", 5, "the array `z` has no elements"),
        ("int i;", 5, "`i` is declared twice in this block"),
        ("while b", 7, "unexpected `name`; expected `(`"),
    ] {
        let ran = textbook("tac", format!("{DECLARATIONS}{statement} }}"));
        assert_refused(ran, &format!("2:{column}"), message);
    }
}

#[test]
fn long_sums_and_chains_are_not_nesting() {
    assert!(tac(&format!("{};", "if (b) i = 1; else ".repeat(50_000))).ends_with("L4: L2:"));
    assert!(tac(&format!("i = j{};", "+k".repeat(50_000))).ends_with("i = t49999 + k"));
    assert!(textbook("tac", "{".repeat(50_000)).failure(1).contains("nesting exceeds"));
}
