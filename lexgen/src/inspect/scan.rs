//! `--scan`: lists the matches in a text.

use std::io::{self, Write};

use support::{Diagnostic, Idx, Source, Span, escape};

use super::interpreter::{Interpreter, symbol_at};
use crate::Analysis;
use crate::pattern::spell;
use crate::spec::{ConditionId, RuleId};

#[derive(Clone, Copy)]
pub struct Listing {
    pub condition: ConditionId,
    pub json: bool,
    /// Whether unmatched text comes with the edit that would make a token of it.
    pub suggest: bool,
}

/// Prints every match in `input`.
pub fn print(
    out: &mut dyn Write,
    analysis: &Analysis,
    input: &[u8],
    listing: Listing,
) -> io::Result<()> {
    let (mut interpreter, mode) = (Interpreter::new(analysis, input), analysis.spec.mode);
    let examples = analysis.classes.examples().into_iter();
    let examples: Vec<_> = examples
        .filter_map(|(class, symbol)| Some((class.index() as u32, char::from_u32(symbol)?)))
        .collect();
    let (mut start, mut was_empty) = (interpreter.mark().len(), false);
    while start < input.len() {
        let (rule, end) = if was_empty {
            (None, interpreter.after(start))
        } else {
            interpreter.match_at(start, listing.condition)
        };
        let number = rule.map_or(0, RuleId::number);
        let repair = (listing.suggest && rule.is_none() && !was_empty)
            .then(|| interpreter.repair(start, listing.condition, &examples));
        let repair = repair.flatten().map(|repair| repair.to_string());
        if listing.json {
            let repair = repair
                .map_or(String::new(), |repair| format!(", \"repair\": {}", escape::json(&repair)));
            writeln!(out, "{{\"rule\": {number}, \"start\": {start}, \"end\": {end}{repair}}}")?;
        } else {
            let places = std::iter::successors(Some(start), |&at| {
                Some(interpreter.after(at)).filter(|&at| at < end)
            });
            let symbols: Vec<_> = places
                .take(100)
                .filter(|_| start < end)
                .filter_map(|at| symbol_at(input, at, mode).0)
                .collect();
            let repair = repair.map_or(String::new(), |repair| format!("\t{repair}"));
            writeln!(out, "{number}\t{start}..{end}\t\"{}\"{repair}", spell(&symbols, mode))?;
        }
        (start, was_empty) = (end, end == start);
    }
    Ok(())
}

/// The error for an input that stops being UTF-8 at `at`, and enough of the input to show it in.
pub fn not_utf8(name: String, input: &[u8], at: usize) -> (Source, Diagnostic) {
    let is_utf16 = input.starts_with(b"\xff\xfe") || input.starts_with(b"\xfe\xff");
    let message = if is_utf16 {
        "the input is UTF-16, not UTF-8".to_owned()
    } else {
        format!("the input is not UTF-8 at offset {at}")
    };
    let span = Span::new(at, at + char::REPLACEMENT_CHARACTER.len_utf8());
    let error = Diagnostic::error(span, message)
        .help("a scanner in text mode takes `&str`; convert the file, or scan it with `--bytes`");
    let shown = String::from_utf8_lossy(&input[..input.len().min(at + 80)]).into_owned();
    (Source::verbatim(name, shown), error)
}
