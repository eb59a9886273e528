//! Sets of bytes as Rust: patterns, tables, and the loops that skip them.

use std::cell::RefCell;

use support::code::Writer;
use support::emit;

use crate::pattern::CharSet;

/// Beyond so many vector operations, a table and a byte at a time is as fast.
const MOST_OPERATIONS: usize = 18;

pub(super) fn literal(byte: u32) -> String {
    match byte as u8 {
        byte @ (b' '..=b'~' | b'\t' | b'\n' | b'\r') => {
            format!("b'{}'", byte.escape_ascii()).replace("\\\"", "\"")
        }
        byte => format!("{byte:#04x}"),
    }
}

pub(super) fn string(bytes: &[u8]) -> String {
    format!("b\"{}\"", bytes.escape_ascii())
}

pub(super) fn pattern(set: &CharSet) -> String {
    let range = |&(low, high): &(u32, u32)| {
        if low == high { literal(low) } else { format!("{}..={}", literal(low), literal(high)) }
    };
    super::alternatives(set.ranges().iter().map(range))
}

/// The tables of members that the code has asked for so far.
#[derive(Default)]
pub(super) struct ByteSets(RefCell<Vec<CharSet>>);

impl ByteSets {
    /// The name of a table that tells the members.
    pub fn table(&self, set: &CharSet) -> String {
        let mut sets = self.0.borrow_mut();
        let known = sets.iter().position(|known| known == set);
        sets.extend(known.is_none().then(|| set.clone()));
        format!("MEMBERS_{}", known.unwrap_or(sets.len() - 1))
    }

    /// An expression for the first offset from `from` on that holds no member.
    pub fn skip(&self, set: &CharSet, from: &str) -> String {
        let others = CharSet::range(0, 0xff).minus(set);
        if others.is_empty() {
            return "input.len()".to_owned();
        }
        let tests = [(vector_test(set), false), (vector_test(&others), true)];
        match tests.into_iter().min_by_key(|((operations, _), _)| *operations) {
            Some(((..=MOST_OPERATIONS, test), stop)) => {
                format!("skip(input, {from}, &{}, {stop}, |x| {test})", self.table(set))
            }
            _ => format!("skip_members(input, {from}, &{})", self.table(set)),
        }
    }

    pub fn write(self, out: &mut Writer) {
        for (index, set) in self.0.into_inner().iter().enumerate() {
            emit!(out, "\nstatic MEMBERS_{index}: [bool; 256] = members(&[");
            out.items(
                set.ranges()
                    .iter()
                    .map(|&(low, high)| format!("({}, {})", literal(low), literal(high))),
            );
            out.line("]);");
        }
    }
}

/// The cost and the text of a test for the members among the lanes `x`.
fn vector_test(set: &CharSet) -> (usize, String) {
    let in_both_cases = (b'a'..=b'z')
        .filter(|&letter| set.contains(letter.into()) && set.contains((letter ^ 0x20).into()));
    let folded = CharSet::of_bytes(in_both_cases.clone());
    let unfolded =
        set.minus(&CharSet::of_bytes(in_both_cases.flat_map(|letter| [letter, letter ^ 0x20])));

    let terms = |lanes: &str, set: &CharSet| -> Vec<(usize, String)> {
        let term = |&(low, high): &(u32, u32)| match high - low {
            0 => (2, format!("{lanes}.is({})", literal(low))),
            _ => (3, format!("{lanes}.within({}, {})", literal(low), literal(high))),
        };
        set.ranges().iter().map(term).collect()
    };
    let join = |terms: Vec<(usize, String)>| {
        terms.into_iter().reduce(|a, b| (a.0 + b.0, format!("{}.or({})", a.1, b.1)))
    };
    let with_folding = join([terms("x.lower_case()", &folded), terms("x", &unfolded)].concat());
    let tests =
        join(terms("x", set)).into_iter().chain(with_folding.map(|(cost, test)| (cost + 1, test)));
    tests.min_by_key(|&(cost, _)| cost).unwrap_or((usize::MAX, String::new()))
}
