//! Follows the tutorial in one shell, as its reader would.
//!
//! A `console` block holds commands and all that they print. Any other block is the file that the
//! text before it names last.
#![cfg(unix)]

use std::path::Path;
use std::process::Command;

use harness::{Scratch, root};

#[test]
fn every_command_prints_what_the_tutorial_says() {
    let page = std::fs::read_to_string(root().join("docs/tutorial.md")).unwrap();
    let scratch = Scratch::new();
    let mut script = String::from("cd \"$CHECKOUT\"\n");
    let mut steps = Vec::new();
    for (number, pair) in page.split("```").collect::<Vec<_>>().chunks_exact(2).enumerate() {
        let (language, text) = pair[1].split_once('\n').unwrap();
        if language != "console" {
            scratch.write(format!("file{number}"), text);
            let name = pair[0].rsplit('`').nth(1).unwrap();
            script += &format!("cp \"$TMPDIR/file{number}\" {name}\n");
            continue;
        }
        for step in format!("\n{text}").split("\n$ ").skip(1) {
            let (command, output) = step.split_once('\n').unwrap_or((step, ""));
            let log = format!("\"$TMPDIR/step{}\"", steps.len());
            script += &format!("{{ {command}; }} >{log} 2>&1; echo $?\n");
            steps.push((command.to_owned(), output.trim_end().to_owned()));
        }
    }

    // The generators are compiled once for all the projects that tests make.
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("projects");
    scratch.write(".cargo/config.toml", format!("build.target-dir = {target:?}"));
    let path = format!("{}:{}", crate::commands().display(), std::env::var("PATH").unwrap());
    let mut shell = Command::new("sh");
    shell.args(["-c", &script]).env("CHECKOUT", root()).env("TMPDIR", scratch.path(""));
    shell.env("PATH", path).env("CARGO_NET_OFFLINE", "true").env("CARGO_TERM_COLOR", "never");
    let statuses = scratch.run_command(&mut shell, "").success();

    assert!(steps.len() > 20 && statuses.lines().count() == steps.len());
    for (number, ((command, expected), status)) in steps.iter().zip(statuses.lines()).enumerate() {
        let printed = scratch.read(format!("step{number}"));
        assert!(printed.trim_end() == expected, "`{command}` prints:\n{printed}");
        assert_eq!(status, if expected.contains("error") { "1" } else { "0" }, "{command}");
    }
}
