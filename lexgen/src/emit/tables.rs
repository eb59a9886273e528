//! The automaton as data, and the functions that cut trailing context.

use std::fmt::Display;

use support::code::Writer;
use support::{IndexVec, emit};

use super::pack::{Packed, Row, pack};
use super::{Scanner, alternatives, joined};
use crate::action::Feature;
use crate::automaton::{Dfa, Split, StateId};
use crate::plan::Choices;
use crate::spec::Mode;

pub(super) fn write(out: &mut Writer, scanner: &Scanner<'_>) {
    let (plan, dfa) = (scanner.plan, &scanner.plan.dfa);
    if scanner.has(Feature::Context) {
        write_context(out, scanner);
    }
    if scanner.has(Feature::Classes) {
        let narrow = if scanner.spec.mode == Mode::Text { 0x80 } else { 0x100 };
        array(out, "CLASSES", "u32", (0..narrow).map(|byte| plan.classes.of(byte)));
        if scanner.spec.mode == Mode::Text {
            let runs = plan.classes.runs_from(narrow);
            let runs = runs.iter().map(|(first, class)| format!("({first:#x}, {class})"));
            array(out, "WIDE_CLASSES", "(u32, u32)", runs);
        }
    }
    if scanner.has(Feature::Table) {
        emit!(out, "\nconst TRACKS: usize = {};", plan.tracks);
        array(out, "STARTS", "u32", dfa.starts[..plan.entries].iter());
        let Packed { rows, cells } = pack(dfa);
        let outcome =
            |state| plan.outcome(state).map_or("NOTHING".to_owned(), |outcome| outcome.to_string());
        let rows = rows.ids().map(|state| {
            let Row { base, fallback, usual } = rows[state];
            format!("({}, {base}, {fallback}, {usual})", outcome(state))
        });
        array(out, "ROWS", "Row", rows);
        array(
            out,
            "CELLS",
            "Cell",
            cells.iter().map(|(owner, target)| format!("({owner}, {target})")),
        );
    }
    if scanner.has(Feature::Reject) {
        let list = |choices: &Choices| {
            format!("&[{}]", joined(choices.as_deref().unwrap_or_default(), ", "))
        };
        array(out, "CHOICES", "&[u32]", dfa.labels.iter().map(list));
    }
    if scanner.has(Feature::Suggest) {
        let example = |&(class, symbol): &_| {
            format!("({class}, {:?})", char::from_u32(symbol).unwrap_or_default())
        };
        array(out, "EXAMPLES", "(u32, char)", plan.classes.examples().iter().map(example));
    }
}

fn array(
    out: &mut Writer,
    name: &str,
    element: &str,
    items: impl ExactSizeIterator<Item = impl Display>,
) {
    emit!(out, "\nstatic {name}: [{element}; {}] = [", items.len());
    out.items(items);
    out.line("];");
}

fn write_context(out: &mut Writer, scanner: &Scanner<'_>) {
    let (plan, outcomes) = (scanner.plan, &scanner.plan.outcomes.list);
    out.line("\n/// Where a match ends without its trailing context.");
    out.line("#[inline(always)]\nfn head_end(outcome: u32, input: &[u8], start: usize, end: usize) -> usize {\nmatch outcome {");
    for (id, outcome) in outcomes.entries() {
        match outcome.split {
            Split::Whole => {}
            Split::Keep(count) => emit!(out, "{id} => forward(input, start, {count}),"),
            Split::GiveBack(count) => emit!(out, "{id} => backward(input, end, {count}),"),
            Split::Search(first) => {
                let starts = &plan.dfa.starts[plan.entries + first..];
                let (head, context) = (starts[0], starts[1]);
                let cuts = format!("&mut [(DEAD, 0); {}]", reachable(&plan.dfa, context) + 1);
                emit!(
                    out,
                    "{id} => start + longest_head(&Table, ({head}, {context}), &input[start..end], {cuts}),"
                );
            }
        }
    }
    out.line("_ => end,\n}\n}");
    if scanner.has(Feature::LongContext) {
        let long = alternatives(outcomes.ids().filter(|&id| outcomes[id].long_context));
        emit!(
            out,
            "\n#[inline(always)]\nfn has_long_context(outcome: u32) -> bool {{\nmatches!(outcome, {long})\n}}"
        );
    }
}

/// The number of states that can follow one, with itself and without the dead state.
fn reachable<L>(dfa: &Dfa<L>, from: StateId) -> usize {
    let (mut is_seen, mut found, mut done) =
        (IndexVec::filled(dfa.labels.len(), false), vec![from], 0);
    is_seen[from] = true;
    while let Some(&state) = found.get(done) {
        for (_, target) in dfa.edges(state) {
            if !std::mem::replace(&mut is_seen[target], true) {
                found.push(target);
            }
        }
        done += 1;
    }
    found.len()
}
