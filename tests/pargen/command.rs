//! The command: its files, its exit status, and the jobs that need no compiling.

use std::process::{Command, Stdio};

use harness::Scratch;
use serde_json::{Value, json};

use crate::{METHODS, PARGEN, pargen};

const SUM: &str = "%token NUM\n%%\nsum: sum '+' NUM | NUM;\n";

fn calc() -> Scratch {
    Scratch::copy_of(&harness::root().join("tests/cases/calc/src"))
}

#[test]
fn output_replaces_only_its_own_file_and_survives_a_failure() {
    let scratch = Scratch::new();
    scratch.write("a.y", SUM).write("a.yy", SUM).write("b.y", SUM).write("b.rs", "mine");
    assert!(
        scratch
            .run(PARGEN, &["b.y"])
            .failure(2)
            .contains("b.rs exists and was not generated from b.y")
    );
    assert_eq!(scratch.read("b.rs"), "mine");

    scratch.run(PARGEN, &["a.y"]).success();
    let (code, modified) =
        (scratch.read("a.rs"), || scratch.path("a.rs").metadata().unwrap().modified().unwrap());
    let written = modified();
    assert_eq!(scratch.run(PARGEN, &["-t", scratch.path("a.y").to_str().unwrap()]).success(), code);
    scratch.run(PARGEN, &["a.y"]).success();
    scratch.run(PARGEN, &["a.yy"]).failure(2);
    scratch.run(PARGEN, &["-o", "a.y", "a.y"]).failure(2);
    scratch.run(PARGEN, &["-o", "no/folder.rs", "a.y"]).failure(2);
    scratch.write("a.y", "%%\nbroken").run(PARGEN, &["a.y"]).failure(1);
    assert_eq!((scratch.read("a.rs"), modified()), (code, written));
}

#[test]
fn a_faulty_call_is_status_2() {
    for arguments in [
        &["--method", "ll2"][..],
        &["--check", "--report"],
        &["--json"],
        &["--deny", "unsued-token"],
        &["--parse", "missing"],
        &["--parse", "-", "--lexer", "-"],
        &["--generate", "--lexer", "tokens.l"],
    ] {
        pargen(SUM, arguments, "").failure(2);
        let said = pargen(SUM, &[arguments, &["--message-format", "json"]].concat(), "").failure(2);
        assert_eq!(serde_json::from_str::<Value>(&said).unwrap()["severity"], "error");
    }
    let said = Scratch::new().run_with_input(PARGEN, &["--parse", "-", "-"], SUM).failure(2);
    assert_eq!(said, "error: only one file can be standard input\n");
    assert!(pargen(SUM, &["--color=always", "--bogus"], "").failure(2).contains('\x1b'));
}

#[test]
fn a_file_of_another_kind_is_named_for_what_it_is() {
    let (scratch, rules) = (calc(), "%term Leaf Add\n%%\nreg: Leaf (1) | Add(reg, reg) (1);\n");
    assert!(scratch.run(PARGEN, &["tokens.l"]).failure(1).contains("give it to `lexgen`"));
    let said = scratch.run_with_input(PARGEN, &["--check", "-"], rules).failure(1);
    assert!(said.contains("add `--brg`"), "{said}");
    let code = scratch.run_with_input(PARGEN, &["--brg", "-"], rules).success();
    assert!(code.contains("pub struct Selector"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error_and_a_closed_pipe_is_none() {
    assert!(pargen(SUM, &["-o", "/dev/full"], "").failure(2).contains("cannot write /dev/full"));
    let (scratch, (reader, writer)) = (Scratch::new(), std::io::pipe().unwrap());
    drop(reader);
    let ran = Command::new(PARGEN)
        .arg("-t")
        .arg(scratch.write("g.y", SUM).path("g.y"))
        .stdout(writer)
        .stderr(Stdio::piped())
        .output()
        .unwrap();
    assert_eq!((ran.status.code(), ran.stderr), (Some(0), Vec::new()));
}

#[test]
fn warnings_can_be_allowed_denied_and_read_by_an_editor() {
    let grammar = format!("%token SPARE\n{SUM}");
    assert_eq!(pargen(&grammar, &["--check", "--allow", "unused-token"], "").failure(0), "");
    let said: Value = serde_json::from_str(
        &pargen(&grammar, &["--check", "-D", "warnings", "--message-format", "json"], "")
            .failure(1),
    )
    .unwrap();
    assert_eq!(
        ["severity", "name", "file", "line", "column"].map(|key| &said[key]),
        [&json!("error"), &json!("unused-token"), &json!("grammar.y"), &json!(1), &json!(8)]
    );
    assert!(!pargen(&grammar, &["--check"], "").stderr.contains('\x1b'));
    assert!(pargen(&grammar, &["--check", "--color", "always"], "").stderr.contains('\x1b'));
    assert!(
        Scratch::new().run(PARGEN, &["--completions", "bash"]).success().contains("--coverage")
    );
}

#[test]
fn a_file_saved_on_windows_gives_the_same_parser() {
    let scratch = calc();
    let clean = scratch.run(PARGEN, &["-t", "grammar.y"]).success();
    let text = format!("\u{feff}{}", scratch.read("grammar.y").trim_end().replace('\n', " \r\n"));
    for bytes in [text.encode_utf16().flat_map(u16::to_le_bytes).collect(), text.into_bytes()] {
        assert_eq!(
            scratch.write("grammar.y", bytes).run(PARGEN, &["-t", "grammar.y"]).success(),
            clean
        );
    }
    scratch.write("grammar.y", b"/* caf\xe9 */\n%%\ns: '\xe9';");
    assert!(
        scratch
            .run(PARGEN, &["grammar.y"])
            .failure(1)
            .contains("not UTF-8, so the symbol's spelling is in doubt\n --> grammar.y:3:5")
    );
}

#[test]
fn every_method_prints_the_tree_as_the_grammar_is_written() {
    let token = |name: &str| json!({ "symbol": name });
    let node = |name: &str, children: Vec<Value>| json!({ "symbol": name, "children": children });
    let sum = node("sum", vec![node("sum", vec![token("NUM")]), token("'+'"), token("NUM")]);
    let list = node(
        "s",
        vec![
            token("'['"),
            node("'x' ** ','", vec![token("'x'"), token("','"), token("'x'")]),
            token("']'"),
        ],
    );
    for method in METHODS {
        let tree = |grammar, input| {
            serde_json::from_str::<Value>(
                &pargen(grammar, &["-m", method, "--parse", "-", "--json"], input).success(),
            )
            .unwrap()
        };
        assert_eq!(tree(SUM, "NUM + NUM"), sum);
        assert_eq!(tree("%%\ns: '[' {} 'x' ** ',' ']';", "'[' x , x ]"), list);
    }
    assert_eq!(
        pargen(SUM, &["--parse", "-"], "NUM + NUM").success(),
        "sum\n  sum\n    NUM\n  '+'\n  NUM\n"
    );
    assert_eq!(
        pargen(SUM, &["--parse", "-", "--dot"], "NUM + NUM").success().matches(" -> ").count(),
        4
    );
}

#[test]
fn a_trace_shows_the_stack_the_input_and_the_action() {
    insta::assert_snapshot!(pargen(SUM, &["-m", "op", "--parse", "-", "--trace", "--json"], "NUM + NUM").failure(0), @r"
      stack        input             action
                   NUM '+' NUM $end  $end < NUM: shift
      NUM          '+' NUM $end      NUM > '+': reduce sum: NUM
      sum          '+' NUM $end      $end < '+': shift
      sum '+'      NUM $end          '+' = NUM: shift
      sum '+' NUM  $end              NUM > $end: reduce sum: sum '+' NUM
      sum          $end              accept
    ");
}

#[test]
fn a_lexer_reads_real_text_and_each_mistake_is_reported_once() {
    let (scratch, arguments) = (calc(), ["--parse", "-", "--lexer", "tokens.l", "grammar.y"]);
    assert!(
        scratch
            .run_with_input(PARGEN, &arguments, "\u{feff}1.5 *\r\n2")
            .success()
            .contains("Number \"1.5\"")
    );
    for method in METHODS {
        let input = b"1 + + 2 * 3 -\n4 / \xff + 5 * 6 -\n(7 8) * 9 - 1 + (";
        let said = scratch
            .run_with_input(PARGEN, &[&["-m", method], &arguments[..]].concat(), input)
            .failure(1);
        let places: Vec<_> = said
            .lines()
            .filter_map(|line| line.split_once("<stdin>:"))
            .map(|(_, place)| place)
            .collect();
        assert_eq!(places, ["1:5", "2:5", "3:4", "3:18"], "{method}: {said}");
    }
}

#[test]
fn a_lexer_in_c_is_followed_through_its_conditions_and_unclear_rules_are_named() {
    let lexer = "%x C\n%%\n[0-9]+ { yylval = atoi(yytext); return (NUM); }\n\"/*\" BEGIN(C);\n<C>\"*/\" BEGIN INITIAL;\n<C>. ;\n\
        [a-z]+ return lookup(yytext);\n. return yytext[0];\n";
    let scratch = Scratch::new();
    scratch.write("g.y", SUM).write("t.l", lexer);
    let run =
        |input| scratch.run_with_input(PARGEN, &["--parse", "-", "--lexer", "t.l", "g.y"], input);
    assert!(
        run("1+/*x+*/2")
            .failure(0)
            .contains("cannot tell which token this rule gives\n --> t.l:7:1")
    );
    assert!(run("1+x").failure(1).contains("the rule at t.l:7"));
}

#[test]
fn generated_sentences_cover_every_rule_and_coverage_lists_what_is_missed() {
    let scratch = Scratch::copy_of(&harness::root().join("tests/pargen/features"));
    let generate = |seed| {
        scratch
            .run(PARGEN, &["--generate", "--seed", seed, "-D", "warnings", "statements.y"])
            .success()
    };
    assert!(generate("7") == generate("7") && generate("7") != generate("8"));
    scratch.write("all", generate("7"));
    assert_eq!(
        scratch.run(PARGEN, &["--lines", "--coverage", "all", "statements.y"]).success(),
        "31 of 31 rules reached\n"
    );

    scratch.write("g.y", SUM).write("one", "NUM").write("two", "NUM + NUM");
    assert_eq!(
        scratch.run(PARGEN, &["--coverage", "one", "g.y"]).success(),
        "g.y:3:6: sum: sum '+' NUM\n1 of 2 rules reached\n"
    );
    assert_eq!(
        scratch.run(PARGEN, &["g.y", "--coverage", "one", "two"]).success(),
        "2 of 2 rules reached\n"
    );
}

#[test]
fn precedence_functions_agree_with_the_matrix() {
    let report: Value = serde_json::from_str(
        &calc().run(PARGEN, &["--report", "--json", "-m", "op", "grammar.y"]).success(),
    )
    .unwrap();
    assert_eq!(
        [&report["relations"]["Caret"]["Caret"], &report["relations"]["Star"]["Minus"]],
        ["<", ">"]
    );
    for (left, row) in report["relations"].as_object().unwrap() {
        for (right, relation) in row.as_object().unwrap() {
            let order = report["functions"]["f"][left]
                .as_u64()
                .cmp(&report["functions"]["g"][right].as_u64());
            assert_eq!(relation, ["<", "=", ">"][(order as i8 + 1) as usize], "{left} {right}");
        }
    }
}

#[cfg(unix)]
#[test]
fn hostile_text_stays_text_in_every_output() {
    let (scratch, name) = (Scratch::new(), "a\n*/\"</script>.y".replace('/', "∕"));
    let alias = "</script><b>\\\" */ {} \\n \u{202e}";
    scratch.write(
        &name,
        format!("%token T \"{alias}\"\n%%\ns: \"{alias}\" '\\'' '\"' '{{' '\\\\' {{ }};"),
    );
    for method in ["ll1", "op", "lalr"] {
        let run = |arguments: &[&str]| {
            scratch
                .run_with_input(
                    PARGEN,
                    &[&["-m", method, &name], arguments].concat(),
                    "T ' \" { \\",
                )
                .success()
        };
        let page = run(&["--html"]);
        assert!(
            page.contains("&lt;/script&gt;")
                && !page.contains("</script")
                && !page.contains("<b>\\")
        );
        for arguments in [&["--report", "--json"][..], &["--parse", "-", "--json"]] {
            serde_json::from_str::<Value>(&run(arguments)).unwrap();
        }
        scratch
            .write("main.rs", run(&["-t"]))
            .rustc(&["--crate-type=lib", "--emit=metadata", "-Dwarnings"])
            .success();
    }
}

#[test]
#[ignore = "needs Chromium"]
fn a_browser_finds_the_diagrams_and_their_links() {
    let scratch = Scratch::copy_of(&harness::root().join("tests/pargen/features"));
    scratch.run(PARGEN, &["--html", "-o", "page.html", "statements.y"]).success();
    let page = scratch.browse("page.html");
    assert_eq!(page.matches("<svg").count(), 3);
    assert!(page.contains("href=\"#n2\"") && page.contains("id=\"n2\""));
}
