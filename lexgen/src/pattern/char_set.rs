//! Sets of characters, or in byte mode of bytes.

use std::fmt::Write;

use support::sort;

use crate::spec::Mode;

/// A code point, or in byte mode a byte.
pub type Symbol = u32;

/// Inclusive ranges that ascend and do not touch.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct CharSet(Vec<(Symbol, Symbol)>);

impl CharSet {
    /// From ranges in any order, which may overlap or be empty.
    pub fn new(mut ranges: Vec<(Symbol, Symbol)>) -> CharSet {
        sort::by_key(&mut ranges, |range| range.0 as usize);
        let mut set = CharSet(Vec::with_capacity(ranges.len()));
        for (low, high) in ranges {
            match set.0.last_mut() {
                _ if low > high => {}
                Some(last) if low <= last.1 + 1 => last.1 = last.1.max(high),
                _ => set.0.push((low, high)),
            }
        }
        set
    }

    pub fn range(low: Symbol, high: Symbol) -> CharSet {
        CharSet(if low <= high { vec![(low, high)] } else { Vec::new() })
    }

    /// The ASCII characters that pass a test.
    pub fn ascii(is_member: &dyn Fn(&u8) -> bool) -> CharSet {
        let mut ranges = Vec::new();
        for byte in 0..0x80 {
            if is_member(&byte) {
                ranges.push((byte.into(), byte.into()));
            }
        }
        CharSet::new(ranges)
    }

    /// All that an input can hold.
    pub fn everything(mode: Mode) -> CharSet {
        match mode {
            Mode::Text => CharSet(vec![(0, 0xd7ff), (0xe000, char::MAX.into())]),
            Mode::Bytes => CharSet::range(0, 0xff),
        }
    }

    pub fn ranges(&self) -> &[(Symbol, Symbol)] {
        &self.0
    }

    pub fn characters(&self) -> impl Iterator<Item = (char, char)> {
        self.0.iter().filter_map(|&(low, high)| char::from_u32(low).zip(char::from_u32(high)))
    }

    pub fn count(&self) -> usize {
        self.0.iter().map(|&(low, high)| (high - low + 1) as usize).sum()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_ascii(&self) -> bool {
        self.0.last().is_none_or(|range| range.1 < 0x80)
    }

    pub fn contains(&self, symbol: Symbol) -> bool {
        let after = self.0.partition_point(|&(low, _)| low <= symbol);
        after > 0 && symbol <= self.0[after - 1].1
    }

    pub fn union(&self, other: &CharSet) -> CharSet {
        CharSet::new([self.ranges(), other.ranges()].concat())
    }

    pub fn minus(&self, other: &CharSet) -> CharSet {
        self.inverse().union(other).inverse()
    }

    pub fn intersection(&self, other: &CharSet) -> CharSet {
        self.minus(&other.inverse())
    }

    fn inverse(&self) -> CharSet {
        let (mut gaps, mut next) = (Vec::new(), 0);
        for &(low, high) in &self.0 {
            if next < low {
                gaps.push((next, low - 1));
            }
            next = high + 1;
        }
        if next <= char::MAX.into() {
            gaps.push((next, char::MAX.into()));
        }
        CharSet(gaps)
    }

    /// The member that reads best in a message, and a rank that is lower the better it reads.
    pub fn example(&self) -> Option<(usize, Symbol)> {
        let preferred = [
            ('a', 'z'),
            ('0', '9'),
            ('A', 'Z'),
            ('!', '~'),
            (' ', ' '),
            ('\t', '\n'),
            ('À', char::MAX),
            ('\0', 'À'),
        ];
        (0..preferred.len()).find_map(|rank| {
            let (low, high) = preferred[rank];
            let &(first, _) = self.0.iter().find(|range| range.1 >= low.into())?;
            (first <= high.into()).then(|| (rank, first.max(low.into())))
        })
    }

    /// The set as a pattern would give it, cut short if it is long.
    #[cfg(feature = "cli")]
    pub fn describe(&self, mode: Mode) -> String {
        const MOST_RANGES: usize = 8;
        let complement = CharSet::everything(mode).minus(self);
        let (mut text, ranges) = match (&self.0[..], &complement.0[..]) {
            (&[(low, high)], _) if low == high && low != b' '.into() => return spell(&[low], mode),
            (_, []) => return "any".to_owned(),
            (ranges, others) if others.len() < ranges.len() => ("[^".to_owned(), others),
            (ranges, _) => ("[".to_owned(), ranges),
        };
        for &(low, high) in ranges.iter().take(MOST_RANGES) {
            text += &spell(&[low], mode);
            text += if high > low + 1 { "-" } else { "" };
            text.extend((high > low).then(|| spell(&[high], mode)));
        }
        text + if ranges.len() > MOST_RANGES { "…]" } else { "]" }
    }
}

/// A string with escapes for all that would not show, cut short if it is long.
pub fn spell(symbols: &[Symbol], mode: Mode) -> String {
    const MOST_SYMBOLS: usize = 60;
    let mut text = String::new();
    for &symbol in symbols.iter().take(MOST_SYMBOLS) {
        match char::from_u32(symbol).unwrap_or(char::REPLACEMENT_CHARACTER) {
            c @ ('\n' | '\r' | '\t' | '\\') => _ = write!(text, "{}", c.escape_debug()),
            c @ ' '..='~' => text.push(c),
            c if c.is_ascii() || mode == Mode::Bytes => _ = write!(text, "\\x{symbol:02x}"),
            c => _ = write!(text, "{}", c.escape_debug()),
        }
    }
    text + if symbols.len() > MOST_SYMBOLS { "…" } else { "" }
}
