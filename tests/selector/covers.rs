//! `--cover` and `--report`.

use harness::Scratch;
use insta::assert_snapshot;

use crate::{PARGEN, pargen};

const RULES: &str = "%term Const Mem Ind Add Bad
%commutative Add
%%
reg: Const ({ width($1) });
reg: Ind(addr) (1);
reg: Add(reg, reg) (1);
addr: reg;
addr: Mem;
addr: Add(reg, Const) = 9 %if { fits($3) };
";

fn cover(tree: &str, more: &[&str]) -> harness::Ran {
    pargen(RULES, &[&["-A", "unused-token", "--cover", tree], more].concat())
}

#[test]
fn a_cover_shows_its_rules_and_what_it_assumed() {
    assert_snapshot!(cover("Ind(Add(Const, Ind(Mem)))", &[]).success(), @r"
    cost 2
    assumed of rule 1 (reg: Const): it costs 0
    assumed of rule 9 (addr: Add(reg, Const)): its guard holds
    Ind                     cost 2 by rule 2, reg: Ind(addr)
      Add                   cost 1 by rule 9, addr: Add(reg, Const)
        Const
        Ind                 cost 1 by rule 2, reg: Ind(addr)
          Mem               cost 0 by rule 5, addr: Mem
    ");
    assert_snapshot!(cover("Ind(Add(Const, Ind(Mem)))", &["--assume", "9=false,1=5"]).success(), @r"
    cost 8
    assumed of rule 1 (reg: Const): it costs 5
    assumed of rule 9 (addr: Add(reg, Const)): its guard is false
    Ind                     cost 8 by rule 2, reg: Ind(addr)
      Add                   cost 7 by rule 4, addr: reg
                            cost 7 by rule 3, reg: Add(reg, reg)
        Const               cost 5 by rule 1, reg: Const
        Ind                 cost 1 by rule 2, reg: Ind(addr)
          Mem               cost 0 by rule 5, addr: Mem
    ");
    assert_snapshot!(cover("Ind(Mem)", &["--json"]).success(), @r#"{"cost":1,"start":"reg","rules":[5,2],"assumed":[],"nodes":[{"operator":"Mem","children":[],"costs":{"addr":0},"rules":[5]},{"operator":"Ind","children":[0],"costs":{"reg":1,"addr":1},"rules":[2]}]}"#);
    assert_snapshot!(cover("Ind(Mem)", &["--dot"]).success(), @r#"
    digraph cover {
      ordering=out; label="cost 1";
      n0 [shape=box, label="Mem\ncost 0 by rule 5, addr: Mem"];
      n1 [shape=box, label="Ind\ncost 1 by rule 2, reg: Ind(addr)"];
      n1 -> n0;
    }
    "#);
    assert!(cover("Mem", &["--start", "addr"]).success().starts_with("cost 0\n"));
}

#[test]
fn a_tree_without_a_cover_has_its_node_named() {
    assert_snapshot!(cover("Add(Const, Ind(Bad))", &[]).failure(1), @r"
    error: the tree has no cover as `reg`
     --> <tree>:1:16
      |
    1 | Add(Const, Ind(Bad))
      |                ^^^ no rule covers this `Bad`
    ");
    assert!(cover("Mem", &[]).failure(1).contains("this `Mem` can only be `addr`"));
}

#[test]
fn a_faulty_tree_is_the_input_at_fault_and_a_faulty_option_the_call() {
    assert!(cover("Ind(Mme)", &[]).failure(1).contains("did you mean `Mem`?"));
    assert!(cover("Ind(Mem, Mem)", &[]).failure(1).contains("2 here, but 1 in the rules"));
    for tree in ["", "Ind(", "Ind(Mem", "Const)", "Const Const", "Add(Const,)"] {
        assert!(cover(tree, &[]).failure(1).contains("expected"), "{tree}");
    }
    for option in [
        "--assume=2=false",
        "--assume=2=1",
        "--assume=77=1",
        "--assume=x",
        "--start=x",
        "--method=ll1",
    ] {
        cover("Const", &[option]).failure(2);
    }
}

#[test]
fn a_tree_may_come_from_a_file_or_standard_input() {
    let scratch = Scratch::new();
    scratch.write("rules.brg", RULES).write("tree", "Ind(\r\n  Mem\r\n)");
    assert!(
        scratch.run(PARGEN, &["--cover", "tree", "rules.brg"]).success().starts_with("cost 1\n")
    );
    assert!(
        scratch
            .run_with_input(PARGEN, &["--cover", "-", "rules.brg"], "Ind(Mem)")
            .success()
            .starts_with("cost 1\n")
    );
}

#[test]
fn a_report_lists_rules_operators_and_proofs() {
    let rules = format!("%shape e: Const | Ind(e) | Add(e, e);\n{RULES}");
    assert_snapshot!(pargen(&rules, &["--report"]).success(), @r"
    Rules

      number  rule                   cost      guard  orders
      1       reg: Const             computed         1
      2       reg: Ind(addr)         1                1
      3       reg: Add(reg, reg)     1                1
      4       addr: reg              0                1
      5       addr: Mem              0                1
      9       addr: Add(reg, Const)  0         yes    2

    Operators

      operator  children  commutative  root of rules
      Const     0                      1
      Mem       0                      5
      Ind       1                      2
      Add       2         yes          3 9
      Bad       unused

    Start symbols

      `reg` covers every tree of the shape `e`
    ");
    let report: serde_json::Value =
        serde_json::from_str(&pargen(&rules, &["--report", "--json"]).success()).unwrap();
    assert_eq!((&report["proved"][0], &report["operators"]["Add"]), (&"reg".into(), &2.into()));
}

#[test]
fn a_file_with_c_in_it_can_be_checked_and_covered() {
    let rules = "%{\n#define OP_LABEL(p) ((p)->op)\n%}\n%term A=1\n%%\ns: A = 4 (7) { int x = p->y; };\n%%\nint main() {}\n";
    assert_eq!(pargen(rules, &["--check"]).stderr, "");
    assert!(pargen(rules, &["--cover", "A"]).success().starts_with("cost 7\n"));
    assert!(pargen(rules, &["-t"]).failure(1).contains("this code is not Rust"));
}
