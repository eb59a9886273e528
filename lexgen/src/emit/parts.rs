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
        (true, part!("checked/accessors.rs")),
        (true, part!("checked/lexer.rs")),
        (scanner.has(Stream), part!("checked/stream.rs")),
        (scanner.has_reader(), part!("checked/reader.rs")),
        (true, part!("checked/error.rs")),
        (true, part!("checked/lines.rs")),
        (scanner.has(Suggest), part!("repair.rs")),
        (true, part!("checked/cursor.rs")),
        (scanner.has(Includes), part!("checked/includes.rs")),
        (
            true,
            if scanner.owns_input() {
                part!("checked/owned.rs")
            } else {
                part!("checked/borrowed.rs")
            },
        ),
        (true, if is_text { part!("checked/text.rs") } else { part!("checked/bytes.rs") }),
        (true, if is_safe { part!("checked/safe.rs") } else { part!("checked/unchecked.rs") }),
        (scanner.has(Table), part!("checked/table.rs")),
        (scanner.has(Table), part!("walk.rs")),
        (scanner.plan.dfa.starts.len() > scanner.plan.entries, part!("search.rs")),
        (scanner.has(Keywords), part!("checked/keywords.rs")),
        (scanner.has(Keywords), part!("hash.rs")),
        (true, part!("checked/skip.rs")),
        (is_safe, part!("checked/words.rs")),
    ];
    for (_, text) in parts.into_iter().filter(|&(wanted, _)| wanted) {
        out.blank();
        copy(out, text, scanner);
    }
    if !is_safe {
        let twins = [
            (HAS_SSE2.to_owned(), part!("checked/sse2.rs")),
            (format!("not({HAS_SSE2})"), part!("checked/words.rs")),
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
    for line in text.lines().skip_while(|line| line.starts_with("use ") || line.is_empty()) {
        match line.trim_start().strip_prefix("//? ") {
            Some("end") => _ = holds.pop(),
            Some(mark) => holds.push(scanner.features.has_named(mark.trim_start_matches("if "))),
            None if holds.contains(&false) => {}
            None if line.is_empty() => out.blank(),
            None => out.verbatim(line),
        }
    }
}
