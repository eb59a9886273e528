//! The automaton as data, and the functions that cut trailing context.

use std::collections::HashSet;

use support::code::Writer;
use support::emit;

use super::Scanner;
use super::pack::{Packed, Row, pack};
use crate::action::Feature;
use crate::automaton::{Dfa, Split, StateId};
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
            let runs = plan
                .classes
                .runs_from(narrow)
                .map(|(first, class)| format!("({first:#x}, {class})"));
            array(out, "WIDE_CLASSES", "(u32, u32)", runs);
        }
    }
    if scanner.has(Feature::Table) {
        emit!(out, "\nconst TRACKS: usize = {};", plan.tracks);
        array(out, "STARTS", "u32", &dfa.starts[..plan.entries]);
        let Packed { rows, cells } = pack(dfa);
        let outcome =
            |state| plan.outcome(state).map_or("NOTHING".to_owned(), |outcome| outcome.to_string());
        let rows = rows.entries().map(|(state, Row { base, fallback, usual })| {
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
        let list = |choices: &Option<Vec<_>>| {
            choices.iter().flatten().map(ToString::to_string).collect::<Vec<_>>().join(", ")
        };
        array(
            out,
            "CHOICES",
            "&[u32]",
            dfa.labels.iter().map(|choices| format!("&[{}]", list(choices))),
        );
    }
    if scanner.has(Feature::Suggest) {
        let examples = plan.classes.examples().into_iter();
        array(
            out,
            "EXAMPLES",
            "(u32, char)",
            examples.filter_map(|(class, symbol)| {
                Some(format!("({class}, {:?})", char::from_u32(symbol)?))
            }),
        );
    }
}

fn array(
    out: &mut Writer,
    name: &str,
    element: &str,
    items: impl IntoIterator<Item = impl std::fmt::Display>,
) {
    let items: Vec<_> = items.into_iter().collect();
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
                let [head, context] =
                    [0, 1].map(|part| plan.dfa.starts[plan.entries + first + part]);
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
        let long = super::alternatives(outcomes.ids().filter(|&id| outcomes[id].long_context));
        emit!(
            out,
            "\n#[inline(always)]\nfn has_long_context(outcome: u32) -> bool {{\nmatches!(outcome, {long})\n}}"
        );
    }
}

fn reachable<L>(dfa: &Dfa<L>, from: StateId) -> usize {
    let (mut seen, mut stack) = (HashSet::from([from]), vec![from]);
    while let Some(state) = stack.pop() {
        stack.extend(
            dfa.edges(state).map(|(_, target)| target).filter(|&target| seen.insert(target)),
        );
    }
    seen.len()
}
