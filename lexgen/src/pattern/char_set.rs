//! Sets of characters, or in byte mode of bytes.

use std::fmt::Write;

use crate::spec::Mode;

/// A code point, or in byte mode a byte.
pub type Symbol = u32;

/// Inclusive ranges that ascend and do not touch.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct CharSet(Vec<(Symbol, Symbol)>);

impl FromIterator<(Symbol, Symbol)> for CharSet {
    fn from_iter<T: IntoIterator<Item = (Symbol, Symbol)>>(ranges: T) -> CharSet {
        let mut ranges: Vec<_> = ranges.into_iter().filter(|(low, high)| low <= high).collect();
        ranges.sort();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            kept.1 = if touches { kept.1.max(next.1) } else { kept.1 };
            touches
        });
        CharSet(ranges)
    }
}

impl CharSet {
    pub fn range(low: Symbol, high: Symbol) -> CharSet {
        [(low, high)].into_iter().collect()
    }

    pub fn of_bytes(bytes: impl IntoIterator<Item = u8>) -> CharSet {
        bytes.into_iter().map(|byte| (byte.into(), byte.into())).collect()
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

    pub fn contains(&self, symbol: Symbol) -> bool {
        let after = self.0.partition_point(|&(low, _)| low <= symbol);
        after > 0 && symbol <= self.0[after - 1].1
    }

    pub fn union(&self, other: &CharSet) -> CharSet {
        self.0.iter().chain(&other.0).copied().collect()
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
            gaps.extend((next < low).then(|| (next, low - 1)));
            next = high + 1;
        }
        gaps.extend((next <= char::MAX.into()).then_some((next, char::MAX.into())));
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
        preferred.into_iter().enumerate().find_map(|(rank, (low, high))| {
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
            c @ ('\n' | '\r' | '\t' | '\\') => text.extend(c.escape_default()),
            c @ ' '..='~' => text.push(c),
            c if c.is_ascii() || mode == Mode::Bytes => _ = write!(text, "\\x{symbol:02x}"),
            c => text.extend(c.escape_debug()),
        }
    }
    text + if symbols.len() > MOST_SYMBOLS { "…" } else { "" }
}
