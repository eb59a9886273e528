//! The run-time interface. Each file in `scanners` holds its own claims, in a function `check`.

use std::fs;

use harness::Scratch;

use crate::{LEXGEN, lexgen};

/// Generates every scanner, and a `main.rs` that has half of them as modules and includes the rest.
fn all_scanners() -> Scratch {
    let scratch = Scratch::copy_of(&harness::root().join("tests/lexgen/scanners"));
    let mut names: Vec<_> =
        fs::read_dir(scratch.path("")).unwrap().map(|entry| entry.unwrap().file_name()).collect();
    names.sort();
    let (mut modules, mut calls) = (String::new(), String::new());
    for (index, name) in
        names.iter().filter_map(|name| name.to_str()?.strip_suffix(".l")).enumerate()
    {
        scratch.run(LEXGEN, &["--deny", "warnings", &format!("{name}.l")]).success();
        modules += &format!(
            "mod {name}{}\n",
            if index % 2 == 0 { ";".into() } else { format!(" {{ include!(\"{name}.rs\"); }}") }
        );
        calls += &format!("{name}::check();\n");
    }
    let vectors = scratch.read("alignments.rs");
    let paths =
        ["= skip(", "= skip_members(", "=> blanks(", "wide: true", "find_long(&", "if window("];
    assert_eq!(paths.map(|path| vectors.contains(path)), [true; 6]);
    // The same as other processors compile it.
    let words = vectors.replace("target_feature = \"sse2\"", "target_endian = \"big\"");
    assert!(words != vectors);
    scratch.write("words.rs", words);
    let (modules, calls) = (modules + "mod words;\n", calls + "words::check();\n");
    scratch
        .write("main.rs", format!("#[macro_use]\nmod show;\n{modules}fn main() {{\n{calls}}}\n"));
    scratch
}

#[test]
fn every_scanner_keeps_its_claims() {
    let scratch = all_scanners();
    scratch.clippy(&[]).success();
    scratch.run("./main", &[]).success();
}

#[test]
fn generated_code_is_clean_under_the_older_editions() {
    let scratch = all_scanners();
    for edition in ["--edition=2015", "--edition=2018", "--edition=2021"] {
        scratch.clippy(&[edition, "--emit=metadata"]).success();
    }
}

#[test]
fn a_forgotten_return_does_not_compile_and_rustc_cites_the_line() {
    let spec = "%option token=\"u32\"\n%%\na { 1 }\nb 2\nc { u32::MAX; }\n%%\nfn main() {}\n";
    let (scratch, quietly) = (Scratch::new(), ["-t", "--allow", "forgotten-return"]);
    scratch.write("main.rs", lexgen(spec, &quietly).success());
    let errors = scratch.rustc(&["--emit=metadata"]).failure(1);
    assert!(errors.contains("// t.l:3") && errors.contains("// t.l:4"), "{errors}");

    scratch.write("main.rs", lexgen(spec.replace("a { 1 }\nb 2\n", ""), &quietly).success());
    assert!(scratch.rustc(&["--emit=metadata"]).failure(1).contains("// t.l:3"));
}

#[test]
fn a_scanner_needs_only_core_and_can_do_without_unsafe() {
    let rules = "%option token=\"u32\" yylineno suggest merge-errors\n%x S\n%%\nif return 1;\n\
        [a-z]+ { yyless(1); BEGIN(S); }\n<S>^a+/b* yymore();\n\\\"[^\"]*\\\" ;\n<<EOF>> return 0;\n";
    let scratch = Scratch::new();
    scratch.write("fast.rs", lexgen(rules, &["-t"]).success());
    scratch.write("safe.rs", lexgen(format!("%option nounsafe\n{rules}"), &["-t"]).success());
    scratch.write("main.rs", "#![no_std]\n#![deny(unsafe_code, missing_docs)]\n//! Scanners\n\n/// Fast\npub mod fast;\n/// Safe\n#[forbid(unsafe_code)]\npub mod safe;\n");
    scratch.clippy(&["--crate-type=lib", "--emit=metadata"]).success();
    assert!(!scratch.read("fast.rs").contains("extern crate"));
}
