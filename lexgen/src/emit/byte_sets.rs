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
        let index = sets.iter().position(|known| known == set).unwrap_or(sets.len());
        if index == sets.len() {
            sets.push(set.clone());
        }
        format!("MEMBERS_{index}")
    }

    /// An expression for the first offset from `from` on that holds no member.
    pub fn skip(&self, set: &CharSet, from: &str) -> String {
        let others = CharSet::range(0, 0xff).minus(set);
        if others.is_empty() {
            return "input.len()".to_owned();
        }
        let (of_members, of_others) = (VectorTest::new(set), VectorTest::new(&others));
        let stop = of_others.operations < of_members.operations;
        let VectorTest { operations, text } = if stop { of_others } else { of_members };
        if operations <= MOST_OPERATIONS {
            format!("skip(input, {from}, &{}, {stop}, |x| {text})", self.table(set))
        } else {
            format!("skip_members(input, {from}, &{})", self.table(set))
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

/// A test for the members of a set, which is not empty, among the lanes `x`.
#[derive(Default)]
struct VectorTest {
    operations: usize,
    text: String,
}

impl VectorTest {
    fn new(set: &CharSet) -> VectorTest {
        let in_both_cases = CharSet::ascii(&|&byte| {
            byte.is_ascii_alphabetic()
                && set.contains(byte.into())
                && set.contains((byte ^ 0x20).into())
        });
        let lower_case = in_both_cases.minus(&CharSet::range(0, b'Z'.into()));
        let plain = VectorTest::default().or("x", set);
        let folded = VectorTest { operations: 1, text: String::new() }
            .or("x.lower_case()", &lower_case)
            .or("x", &set.minus(&in_both_cases));
        if folded.operations < plain.operations { folded } else { plain }
    }

    fn or(mut self, lanes: &str, set: &CharSet) -> VectorTest {
        for &(low, high) in set.ranges() {
            let (operations, term) = match high - low {
                0 => (2, format!("{lanes}.is({})", literal(low))),
                _ => (3, format!("{lanes}.within({}, {})", literal(low), literal(high))),
            };
            self.operations += operations;
            self.text += &if self.text.is_empty() { term } else { format!(".or({term})") };
        }
        self
    }
}
