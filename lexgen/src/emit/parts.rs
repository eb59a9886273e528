//! Copies the files of `runtime` that a scanner needs.

use support::code::Writer;

use super::Scanner;
use crate::action::Feature;
use crate::spec::Mode;

macro_rules! part {
    ($file:literal) => {
        include_str!(concat!("../runtime/", $file))
    };
}

const HAS_SSE2: &str = r#"all(target_arch = "x86_64", target_feature = "sse2")"#;

pub(super) fn write(out: &mut Writer, scanner: &Scanner<'_>) {
    use Feature::*;
    let (is_text, is_safe) = (scanner.spec.mode == Mode::Text, scanner.spec.options.no_unsafe);
    out.blank();
    if scanner.owns_input() || scanner.features.has_any(&[Stack, Reject, Includes, Std]) {
        out.line("extern crate alloc;");
    }
    if scanner.has(Std) {
        out.line("extern crate std;");
    }

    let parts = [
        (true, part!("scanner/accessors.rs")),
        (true, part!("scanner/lexer.rs")),
        (scanner.has(Stream), part!("scanner/stream.rs")),
        (scanner.has_reader(), part!("scanner/reader.rs")),
        (true, part!("scanner/error.rs")),
        (true, part!("scanner/lines.rs")),
        (scanner.has(Suggest), part!("repair.rs")),
        (true, part!("scanner/cursor/mod.rs")),
        (true, part!("scanner/cursor/helpers.rs")),
        (scanner.features.has_any(&[Switching, Stream]), part!("scanner/cursor/moves.rs")),
        (scanner.has(Includes), part!("scanner/includes.rs")),
        (
            true,
            if scanner.owns_input() {
                part!("scanner/owned.rs")
            } else {
                part!("scanner/borrowed.rs")
            },
        ),
        (true, if is_text { part!("scanner/text.rs") } else { part!("scanner/bytes.rs") }),
        (true, if is_safe { part!("scanner/checked.rs") } else { part!("scanner/unchecked.rs") }),
        (scanner.has(Table), part!("scanner/table.rs")),
        (scanner.has(Table), part!("walk.rs")),
        (scanner.plan.dfa.starts.len() > scanner.plan.entries, part!("search.rs")),
        (scanner.has(Keywords), part!("scanner/keywords.rs")),
        (scanner.has(Keywords), part!("hash.rs")),
        (true, part!("scanner/skip.rs")),
        (is_safe, part!("scanner/words.rs")),
    ];
    for (wanted, text) in parts {
        if wanted {
            out.blank();
            copy(out, text, scanner);
        }
    }
    if !is_safe {
        let twins = [
            (HAS_SSE2.to_owned(), part!("scanner/sse2.rs")),
            (format!("not({HAS_SSE2})"), part!("scanner/words.rs")),
        ];
        out.blank();
        out.line("use self::lanes::Lanes;");
        for (condition, text) in twins {
            out.line(&format!("\n#[cfg({condition})]\n#[allow(unsafe_code)]\nmod lanes {{"));
            copy(out, text, scanner);
            out.line("}");
        }
    }
}

fn copy(out: &mut Writer, text: &str, scanner: &Scanner<'_>) {
    // For each open `//? if`, whether it holds.
    let mut holds = Vec::new();
    for line in text.lines().skip_while(|line| {
        ["use ", "pub use ", "mod "].iter().any(|start| line.starts_with(start)) || line.is_empty()
    }) {
        match line.trim_start().strip_prefix("//? ") {
            Some("end") => _ = holds.pop(),
            Some(mark) => holds.push(scanner.features.has_named(mark.trim_start_matches("if "))),
            None if holds.contains(&false) => {}
            None if line.is_empty() => out.blank(),
            None => out.verbatim(line),
        }
    }
}
