//! The calls, their output and their exit status.

use harness::Scratch;
use serde_json::{Value, json};

use crate::{LEXGEN, lexgen, matches};

#[test]
fn the_report_counts_the_textbooks_automaton() {
    let report = |spec| {
        serde_json::from_str::<Value>(&lexgen(spec, &["--report", "--json"]).success()).unwrap()
    };
    let textbook = report("%%\n(a|b)*abb ;\n<<EOF>> ;");
    assert_eq!([&textbook["rules"], &textbook["min_dfa_states"]], [1, 4]);
    let alike = report("%%\nab|cb ;\nx[a]{-}[a] ;");
    assert_eq!([&alike["dfa_states"], &alike["min_dfa_states"]], [5, 3]);
    assert_eq!(
        [&textbook["unbounded_backup"], &alike["unbounded_backup"]],
        [&json!(true), &json!(false)]
    );
    assert_eq!(report("%%\n(a|b)*a(a|b){9}")["min_dfa_states"], 1024);
}

#[test]
fn dot_draws_each_stage() {
    let spec = "%%\n\\\"[^\"]* ;\n";
    insta::assert_snapshot!(lexgen(spec, &["--dot", "min"]).success(), @r#"
    digraph scanner {
        rankdir=LR;
        node [shape=circle];
        start0 [shape=plaintext, label="INITIAL"];
        start0 -> 1;
        1;
        2 [shape=doublecircle, label="2\nrule 1"];
        1 -> 2 [label="\""];
        2 -> 2 [label="[^\"]"];
    }
    "#);
    assert!(lexgen(spec, &["--dot", "nfa"]).success().contains('ε'));
    assert!(lexgen(spec, &["--dot", "dfa"]).success().contains("doublecircle"));
}

#[test]
fn scan_lists_matches_and_on_request_repairs() {
    let scratch = Scratch::new();
    scratch.write("t.l", "%%\n^true ;\n\\n ;\n");
    let scan = |flags: &[&str], input: &[u8]| {
        scratch.run_with_input(LEXGEN, &[&["t.l", "--scan", "-"], flags].concat(), input)
    };
    assert_eq!(scan(&[], b"true\n").success(), "1\t0..4\t\"true\"\n2\t4..5\t\"\\n\"\n");
    assert!(
        scan(&["--suggest"], b"ture")
            .success()
            .starts_with("0\t0..1\t\"t\"\tswap the two characters at offset 1\n")
    );
    assert_eq!(matches(&scan(&["--json"], "\u{feff}true".as_bytes()).success()), [[1, 3, 7]]);
    assert_eq!(matches(&scan(&["--json", "--bytes"], b"\xe9").success()), [[0, 0, 1]]);
    let invalid = scan(&[], b"true\nt\xe9").failure(1);
    assert!(
        invalid.contains("not UTF-8 at offset 6") && invalid.contains("<stdin>:2:2"),
        "{invalid}"
    );
    assert!(scan(&["--start", "INITAL"], b"").failure(2).contains("did you mean `INITIAL`?"));
}

#[test]
fn verify_says_what_it_leaves_out() {
    insta::assert_snapshot!(lexgen("%%\n\\p{L}+ ;\n^a/[0-9] ;\n", &["--verify"]).success(), @r#"
    equal to the automaton of regex-automata: 2 of 2 rules, 9 pairs of states
    not compared, as to where their trailing context is cut: rule 2
    "#);
}

#[test]
fn only_its_own_output_is_replaced_and_only_by_a_run_that_succeeds() {
    let scratch = Scratch::new();
    scratch.write("t.l", "%%\na ;\n").write("t.rs", "mine").run(LEXGEN, &["t.l"]).failure(2);
    assert_eq!(scratch.read("t.rs"), "mine");
    scratch.run(LEXGEN, &["t.l", "-o", "t.rs"]).success();
    scratch.write("t.l", "%%\nb ;\n").run(LEXGEN, &["t.l"]).success();
    let second = scratch.read("t.rs");
    assert_eq!(scratch.run(LEXGEN, &["t.l", "-o", "-"]).success(), second);
    scratch
        .write("t.l", "%%\na ;\na ;\n")
        .run(LEXGEN, &["t.l", "--deny", "hidden-rule"])
        .failure(1);
    assert_eq!(scratch.read("t.rs"), second);
}

#[test]
fn a_faulty_call_has_status_2() {
    for arguments in [
        &[][..],
        &["missing.l"],
        &["t.l", "--json"],
        &["t.l", "--check", "--report"],
        &["t.l", "-A", "nothing"],
        &["-", "--scan", "-"],
    ] {
        Scratch::new().write("t.l", "%%").run(LEXGEN, arguments).failure(2);
    }
}

#[test]
fn the_same_file_gives_the_same_bytes() {
    let spec = "%option token=\"u8\"\n%s A B\n%%\n<A>if return 1;\n<B>do return 2;\n(?i:end) return 3;\n[a-zA-Z]+ return 4;\n\\p{Nd}+/x* ;\n";
    for call in ["-t", "--html", "--dot=min"] {
        assert!(lexgen(spec, &[call]).success() == lexgen(spec, &[call]).success(), "{call}");
    }
}

const HOSTILE_NAME: &str = "<script>*\nfn main() {} \"&.l";
/// `INITIAL` is shown as a table, and `SMALL` as a picture.
const HOSTILE: &str = "%option token=\"&str\"\n%x SMALL\nD \"</svg><script>\"\n%%\n{D}|\"*/\\\\\\\"\" return \"</script><img src=x>\";\n\
    \"</title>\" |\n[a-z<>/]+ ;\n<SMALL>[<script>&\"]\"<\" ;\n%%\nfn main() { assert_eq!(Lexer::new(\"*/\\\\\\\"\").count(), 1); }\n";

#[test]
fn hostile_text_stays_text() {
    let scratch = Scratch::new();
    let page =
        scratch.write(HOSTILE_NAME, HOSTILE).run(LEXGEN, &["--html", HOSTILE_NAME]).success();
    assert!(
        !page.contains("<script") && !page.contains("<img") && page.contains("&lt;/script&gt;")
    );
    assert!(page.contains("class=\"railroad\"") && page.contains("automaton\"><svg"));
    scratch.run(LEXGEN, &[HOSTILE_NAME, "-o", "main.rs"]).success();
    scratch.rustc(&["-Dwarnings"]).success();
    scratch.run("./main", &[]).success();
}

#[test]
#[ignore = "needs Chromium and Graphviz"]
fn chromium_and_graphviz_read_hostile_output() {
    let scratch = Scratch::new();
    scratch
        .write(HOSTILE_NAME, HOSTILE)
        .run(LEXGEN, &["--html", HOSTILE_NAME, "-o", "page.html"])
        .success();
    let tree = scratch.browse("page.html");
    assert!(!tree.contains("<script") && !tree.contains("<img"));
    assert_eq!(tree.matches("<svg").count(), scratch.read("page.html").matches("<svg").count());
    for stage in ["nfa", "dfa", "min"] {
        let graph = scratch.run(LEXGEN, &["--dot", stage, HOSTILE_NAME]).success();
        assert!(scratch.run_with_input("dot", &["-Tsvg"], graph).success().contains("&quot;"));
    }
}
