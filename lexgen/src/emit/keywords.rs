//! The tables of keywords, and the functions that choose among them.

use support::code::Writer;
use support::emit;

use super::byte_sets::string;
use super::{Scanner, case};
use crate::plan::{LONGEST_HASHED, Lookup, OutcomeId, PerfectHash, Word};

pub(super) fn write(out: &mut Writer, scanner: &Scanner<'_>) {
    let keywords = &scanner.plan.keywords;
    if keywords.tables.is_empty() {
        return;
    }
    out.line("\n#[inline(never)]\nfn keyword(outcome: u32, input: &[u8], start: usize, end: usize, entry: usize) -> u32 {");
    out.line("match outcome {");
    for Lookup { host, .. } in &keywords.lookups {
        emit!(out, "{host} => keyword_{host}(input, start, end, entry),");
    }
    out.line("_ => outcome,\n}\n}");

    for Lookup { host, entries: by_table } in &keywords.lookups {
        emit!(
            out,
            "\n#[inline(always)]\nfn keyword_{host}(input: &[u8], start: usize, end: usize, entry: usize) -> u32 {{"
        );
        out.line("match entry {");
        for (place, (table, entries)) in by_table.iter().enumerate() {
            let pattern = case(entries, place + 1 == by_table.len());
            let Some(index) = *table else {
                emit!(out, "{pattern} => {host},");
                continue;
            };
            let table = &keywords.tables[index];
            if let Some(longest) = table.long.iter().map(|(word, _)| word.lower.len()).max() {
                let guard =
                    format!("if ({}..={longest}).contains(&(end - start))", LONGEST_HASHED + 1);
                emit!(
                    out,
                    "{pattern} {guard} => find_long(&LONG_KEYWORDS_{index}, &input[start..end], {host}),"
                );
            }
            match table.hashed {
                Some(_) => {
                    emit!(out, "{pattern} => KEYWORDS_{index}.find(input, start, end),")
                }
                None => emit!(out, "{pattern} => {host},"),
            }
        }
        out.line("}\n}");
    }

    for (index, table) in keywords.tables.iter().enumerate() {
        if let Some(hashed) = &table.hashed {
            write_hashed(out, index, table.host, hashed);
        }
        if !table.long.is_empty() {
            emit!(
                out,
                "\nstatic LONG_KEYWORDS_{index}: [(&[u8], &[u8], u32); {}] = [",
                table.long.len()
            );
            out.items(
                table
                    .long
                    .iter()
                    .map(|(word, outcome)| format!("({}, {outcome})", spellings(word))),
            );
            out.line("];");
        }
    }
}

fn write_hashed(out: &mut Writer, index: usize, host: OutcomeId, table: &PerfectHash) {
    let PerfectHash { wide, caseless, multiplier, displacements, slots } = table;
    emit!(
        out,
        "\nstatic KEYWORDS_{index}: Keywords<{}, {}> = Keywords {{",
        displacements.len(),
        slots.len()
    );
    emit!(
        out,
        "wide: {wide},\ncaseless: {caseless},\nmultiplier: {multiplier:#x},\ndisplacements: ["
    );
    out.items(displacements);
    out.line("],\nslots: [");
    out.items(slots.iter().map(|slot| match slot {
        Some((word, outcome)) => format!("word({}, [{host}, {outcome}])", spellings(word)),
        None => format!("free({host})"),
    }));
    out.line("],\n};");
}

fn spellings(word: &Word) -> String {
    format!("{}, {}", string(&word.lower), string(&word.upper))
}
