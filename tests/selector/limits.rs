//! Large and deep input works, or is refused in a few words.

use harness::Scratch;

use crate::{PARGEN, pargen};

fn refusal(rules: &str) -> String {
    let message = pargen(rules, &["--check"]).failure(1);
    assert!(message.len() < 3000, "{} bytes", message.len());
    message
}

#[test]
fn a_chain_of_50000_rules_works() {
    let chain: String = (0..50_000).map(|at| format!("n{at}: n{} (1);\n", at + 1)).collect();
    let rules = format!("%term A\n%shape s: A;\n%%\n{chain}n50000: A | n0;");
    assert!(pargen(&rules, &["--cover", "A", "--json"]).success().starts_with("{\"cost\":50000,"));
    assert!(pargen(&rules, &["-t"]).success().contains("fn reduce_n50000"));
}

#[test]
fn costs_flow_both_ways_along_a_long_cycle() {
    let cycle: String =
        (0..20_000).map(|at| format!("n{at}: n{0} (1); n{0}: n{at} (1);\n", at + 1)).collect();
    let rules = format!("%term A B\n%%\n{cycle}n0: A; n20000: B;");
    for (tree, start) in [("A", "n20000"), ("B", "n0")] {
        assert!(
            pargen(&rules, &["--cover", tree, "--start", start, "--json"])
                .success()
                .starts_with("{\"cost\":20000,")
        );
    }
}

#[test]
fn a_tree_200000_deep_is_covered() {
    let scratch = Scratch::new();
    scratch.write("rules.brg", "%term A B\n%%\na: A | B(a) (70000);");
    scratch.write("tree", format!("{}A{}", "B(".repeat(200_000), ")".repeat(200_000)));
    assert!(
        scratch
            .run(PARGEN, &["--cover", "tree", "rules.brg"])
            .success()
            .starts_with("cost 14000000000\n")
    );
}

#[test]
fn a_pattern_200000_deep_is_refused() {
    let rules = format!("%term A B\n%%\na: {}A{};", "B(".repeat(200_000), ")".repeat(200_000));
    assert!(refusal(&rules).contains("may nest only 100 deep"));
}

#[test]
fn a_pattern_with_too_many_arrangements_is_refused() {
    let rules =
        format!("%term A B\n%commutative B\n%%\na: {}A{};", "B(a, ".repeat(60), ")".repeat(60));
    assert!(refusal(&rules).contains("more than 1024 ways"));
}

#[test]
fn an_operator_with_many_children_is_proved_and_generated() {
    let (shapes, operands) = (["s"; 40].join(", "), ["a"; 40].join(", "));
    let rules = format!(
        "%term A B C\n%shape s: A | B | C({shapes});\n%%\na: A | b | C({operands});\nb: B;"
    );
    assert!(pargen(&rules, &["-t"]).success().len() < 60_000);
}

#[test]
fn a_missed_tree_of_enormous_size_is_cut_short() {
    let shapes: String =
        (0..80).map(|at| format!("%shape s{at}: B(s{0}, s{0});\n", at + 1)).collect();
    let message = refusal(&format!("%term A B\n{shapes}%shape s80: A;\n%%\na: A;"));
    assert!(message.contains("a smallest one is B(B(B(") && message.contains('…'));
}
