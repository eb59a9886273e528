//! Whole programs: the shared cases, and ours for each part of the standard.

use crate::{CHECKED, PASCAL, UNCHECKED, marked_line, pascal};
use harness::Scratch;
use std::fs::read_to_string;
use std::path::{Path, PathBuf};

/// Each program with its text, its input and its output.
fn load(paths: Vec<PathBuf>) -> Vec<(PathBuf, [String; 3])> {
    let programs = paths
        .into_iter()
        .filter(|path| path.extension().is_some_and(|extension| extension == "pas"));
    let read = |path: &Path| {
        ["pas", "in", "out"]
            .map(|extension| read_to_string(path.with_extension(extension)).unwrap_or_default())
    };
    let all: Vec<_> = programs.map(|path| (path.clone(), read(&path))).collect();
    assert!(!all.is_empty());
    all
}

fn print_their_output(paths: Vec<PathBuf>) {
    for (path, [program, input, output]) in load(paths) {
        for mode in CHECKED.iter().chain(&UNCHECKED) {
            let ran = pascal(mode, &program, &input);
            assert_eq!(
                (ran.status, &*ran.stderr, &ran.stdout),
                (Some(0), "", &output),
                "{path:?} {mode:?}"
            );
        }
    }
}

#[test]
fn the_shared_programs_print_their_output_in_every_mode() {
    print_their_output(harness::cases("pascal/run"));
}

#[test]
fn each_part_of_the_standard_works_in_every_mode() {
    print_their_output(harness::cases("../pascal/programs"));
}

#[test]
fn the_shared_faulty_programs_are_refused_at_their_line() {
    for (path, [program, ..]) in load(harness::cases("pascal/refuse")) {
        for level in ["-O0", "-O2"] {
            let scratch = Scratch::new();
            let errors =
                scratch.write("test.pas", &program).run(PASCAL, &[level, "test.pas"]).failure(1);
            assert!(
                errors.contains(&format!("test.pas:{}:", marked_line(&program))),
                "{path:?}: {errors}"
            );
            assert!(!scratch.path("test").exists());
        }
    }
}

#[test]
fn the_shared_erroneous_programs_stop_at_their_line() {
    for (path, [program, input, output]) in load(harness::cases("pascal/stop")) {
        for mode in CHECKED {
            let ran = pascal(mode, &program, &input);
            assert_eq!((ran.status, &ran.stdout), (Some(1), &output), "{path:?} {mode:?}");
            assert!(
                ran.stderr.starts_with(&format!("test.pas:{}: ", marked_line(&program))),
                "{path:?} {mode:?}: {}",
                ran.stderr
            );
        }
    }
}
