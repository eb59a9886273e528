//! The command: its options, its files, and what it does without `cc`.

use crate::{PASCAL, pascal};
use harness::Scratch;

const HELLO: &str = "program hello(output);\nbegin\n  writeln('hello')\nend.\n";

const STAGES: [&str; 8] = ["tokens", "ast", "tac", "quads", "cfg", "dag", "trees", "asm"];

fn with_hello() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("hello.pas", HELLO);
    scratch
}

#[test]
fn the_executable_is_named_after_the_program_or_by_o() {
    let scratch = with_hello();
    assert_eq!(scratch.run(PASCAL, &["hello.pas"]).success(), "");
    assert_eq!(scratch.run("./hello", &[]).success(), "hello\n");
    scratch.run_with_input(PASCAL, &["-", "-o", "other"], HELLO).success();
    assert_eq!(scratch.run("./other", &[]).success(), "hello\n");
}

#[test]
fn a_failed_run_leaves_the_old_executable() {
    let scratch = with_hello();
    scratch.run(PASCAL, &["hello.pas"]).success();
    scratch.write("hello.pas", "program broken").run(PASCAL, &["hello.pas"]).failure(1);
    assert_eq!(scratch.run("./hello", &[]).success(), "hello\n");
}

#[test]
fn a_faulty_call_has_status_2_and_spares_the_program() {
    let scratch = with_hello();
    scratch.write("bare", HELLO);
    for (arguments, words) in [
        (&["bare"][..], "would replace the program"),
        (&["hello.pas", "--emit", "asm", "-o", "./hello.pas"], "would replace the program"),
        (&["missing.pas"], "missing.pas"),
        (&["hello.pas", "bare"], "unexpected argument"),
        (&["hello.pas", "-o", "no/folder"], "no/folder"),
        (&["hello.pas", "-o", "/dev/full"], "cannot write /dev/full"),
        (&["--run", "--check", "hello.pas"], "cannot be used with"),
        (&[], "Usage"),
    ] {
        assert!(scratch.run(PASCAL, arguments).failure(2).contains(words), "{arguments:?}");
    }
    assert_eq!([scratch.read("bare"), scratch.read("hello.pas")], [HELLO; 2]);
}

#[test]
fn without_cc_only_linking_fails() {
    let scratch = with_hello();
    let run = |arguments: &[&str]| {
        scratch.run("env", &[&["PATH=/nowhere", PASCAL, "hello.pas"], arguments].concat())
    };
    assert!(run(&[]).failure(2).contains("`cc` is needed"));
    assert_eq!(run(&["--check"]).success(), "");
    assert_eq!(run(&["--interpret"]).success(), "hello\n");
    STAGES.iter().for_each(|stage| assert_ne!(run(&["--emit", stage]).success(), ""));
}

#[test]
fn files_of_the_heading_are_the_arguments_or_else_have_their_own_names() {
    let program =
        "program copy(source, output, Target); var source: text; target: file of char; c: char;
        begin reset(source); rewrite(target);
          while not eof(source) do begin read(source, c); write(target, c) end;
          reset(target); writeln(target^) end.";
    let scratch = Scratch::new();
    scratch.write("copy.pas", program).write("in.txt", "one\ntwo");
    assert_eq!(scratch.run(PASCAL, &["--run", "copy.pas", "in.txt", "out.txt"]).success(), "o\n");
    scratch.run(PASCAL, &["--run", "copy.pas", "in.txt"]).success();
    assert_eq!([scratch.read("out.txt"), scratch.read("target")], ["one two "; 2]);
    assert!(
        scratch
            .run(PASCAL, &["--run", "copy.pas"])
            .failure(1)
            .starts_with("copy.pas:2: run-time error: cannot open source")
    );
}

#[test]
fn a_packed_file_of_bytes_has_a_byte_for_each_component() {
    let program =
        "program p(f); var f: packed file of 0..255; begin rewrite(f); write(f, 111, 107) end.";
    let scratch = Scratch::new();
    scratch.write("p.pas", program).run(PASCAL, &["--interpret", "p.pas"]).success();
    assert_eq!(scratch.read("f"), "ok");
}

#[test]
fn a_program_reports_a_full_disk_and_ends_quietly_on_a_closed_pipe() {
    let scratch = Scratch::new();
    scratch.write("yes.pas", "program yes(output); begin repeat writeln('y') until false end.");
    for job in ["--run", "--interpret"] {
        let ran = scratch.run("sh", &["-c", "\"$0\" $1 yes.pas | head -1", PASCAL, job]);
        assert_eq!((&*ran.stdout, &*ran.stderr), ("y\n", ""));
    }
    assert!(
        scratch
            .run("sh", &["-c", "\"$0\" --run yes.pas >/dev/full", PASCAL])
            .failure(1)
            .contains("cannot write the output")
    );
}

#[test]
fn a_program_is_read_however_it_was_saved() {
    let text = "program p(output);\nbegin\n\twriteln('é');  \n\twriteln(1 div 0)\nend.";
    let utf16: Vec<u8> =
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let windows_1252: Vec<u8> = text.chars().map(|character| character as u8).collect();
    for bytes in [
        text.into(),
        format!("\u{feff}{text}").into(),
        text.replace('\n', "\r\n").into(),
        utf16,
        windows_1252,
    ] {
        let ran = Scratch::new().write("p.pas", bytes).run(PASCAL, &["--run", "p.pas"]);
        assert_eq!(
            (&*ran.stdout, &*ran.stderr),
            ("é\n", "p.pas:4: run-time error: division by zero\n")
        );
    }
}

#[test]
fn names_and_strings_stay_text_in_the_assembly() {
    let name = "a \"b\"\n\\.pas";
    let program = "program main(output); var rax, malloc: integer; procedure main; begin write('\\\"#;', rax + malloc:1) end;
        begin main; rax := 1 div malloc end.";
    let ran = Scratch::new().write(name, program).run(PASCAL, &["--run", "-O0", name]);
    assert_eq!(ran.stdout, "\\\"#;0");
    assert!(ran.failure(1).starts_with(&format!("{name}:2: ")));
}

#[test]
fn help_has_examples_and_completions_know_the_options() {
    assert!(Scratch::new().run(PASCAL, &["--help"]).success().contains("pascal --run copy.pas"));
    assert!(
        Scratch::new().run(PASCAL, &["--completions", "bash"]).success().contains("--no-checks")
    );
}

#[test]
fn the_assembly_is_the_same_every_time_and_names_the_source_lines() {
    let program =
        std::fs::read_to_string(harness::root().join("tests/pascal/programs/conformant.pas"))
            .unwrap();
    let [first, second] = [(); 2].map(|()| pascal(&["--emit", "asm"], &program, "").success());
    assert_eq!(first, second);
    assert!(pascal(&["--emit", "asm"], HELLO, "").success().contains("\t.loc 1 3\n"));
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_draws_the_flow_graphs_and_the_dags() {
    for path in harness::cases("../pascal/programs")
        .iter()
        .filter(|path| path.extension().unwrap() == "pas")
    {
        for stage in ["cfg", "dag"] {
            let graph =
                Scratch::new().run(PASCAL, &["--emit", stage, path.to_str().unwrap()]).success();
            assert!(
                Scratch::new()
                    .run_with_input("dot", &["-Tsvg"], graph)
                    .success()
                    .contains("</svg>")
            );
        }
    }
}

#[test]
#[ignore = "needs gdb"]
fn gdb_steps_through_the_source() {
    let program = "program p(output);\nprocedure greet;\nbegin\n  write('a');\n  writeln('b')\nend;\nbegin\n  greet\nend.\n";
    let scratch = Scratch::new();
    scratch.write("p.pas", program).run(PASCAL, &["-O0", "p.pas"]).success();
    let session = scratch
        .run(
            "gdb",
            &[
                "-batch",
                "-ex",
                "break p.pas:4",
                "-ex",
                "run",
                "-ex",
                "next",
                "-ex",
                "backtrace",
                "p",
            ],
        )
        .success();
    assert!(
        session.contains("5\t  writeln('b')") && session.contains("pascal_program () at p.pas:8"),
        "{session}"
    );
}

#[test]
fn the_manual_shows_its_example_truly() {
    let read = |path| std::fs::read_to_string(harness::root().join(path)).unwrap();
    let (manual, program) = (read("docs/pascal.md"), read("example-pascal/examples/primes.pas"));
    assert!(manual.contains(&program));
    assert!(
        manual.contains(&format!("primes.pas\n{}```", pascal(&["--run"], &program, "").success()))
    );
}
