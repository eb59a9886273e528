//! The manual's examples are run as they are printed.

use harness::{Scratch, blocks};

use crate::{PARGEN, pargen};

#[test]
fn the_back_end_is_built_as_the_page_says() {
    let (scratch, mut files, mut commands) =
        (Scratch::new(), ["first.brg", "rules.brg", "main.rs"].into_iter(), 0);
    for (language, text) in blocks("docs/back-end.md") {
        if language != "console" {
            scratch.write(files.next().unwrap(), text);
            continue;
        }
        for (command, expected) in
            text.split("$ ").skip(1).map(|step| step.split_once('\n').unwrap())
        {
            let words: Vec<_> = command.split(' ').map(|word| word.trim_matches('\'')).collect();
            let ran =
                scratch.run(if words[0] == "pargen" { PARGEN } else { words[0] }, &words[1..]);
            assert_eq!((ran.stdout + &ran.stderr).trim_end(), expected.trim_end(), "{command}");
            commands += 1;
        }
    }
    assert_eq!(commands, 5);
}

#[test]
fn the_rules_of_the_reference_generate_without_a_warning() {
    let ran = pargen(&blocks("docs/brg-files.md")[0].1, &["-t", "--deny", "warnings"]);
    assert!(ran.success().contains("pub fn select_stmt"));
}
