//! Random patterns: as flex and the `regex` crates spell them, and matched the slow, obvious way.

use std::collections::BTreeSet;

use harness::Rng;

/// Inputs are made of these, or in byte mode of those below U+0100, each as one byte.
const ALPHABET: &str = "aaabbbcAB01_ \n\0\"*(\x7f\u{80}éÉÿλ語🦀";

#[derive(Clone, Debug)]
pub enum Pattern {
    Class {
        ranges: Vec<(char, char)>,
        negated: bool,
    },
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat(Box<Pattern>, usize, Option<usize>),
    /// An ASCII word in either case.
    Caseless(String),
}

use Pattern::*;

pub struct Dice {
    pub rng: Rng,
    pub bytes: bool,
}

impl Dice {
    pub fn symbol(&mut self) -> char {
        let symbols: Vec<_> = ALPHABET.chars().filter(|&c| !self.bytes || c <= 'ÿ').collect();
        let common = if self.rng.bool() { 7 } else { symbols.len() };
        symbols[self.rng.usize(..common)]
    }

    pub fn class(&mut self, ranges: usize) -> Pattern {
        let range = |_| {
            let (a, b) = (self.symbol(), self.symbol());
            if self.rng.u8(..4) == 0 { (a.min(b), a.max(b)) } else { (a, a) }
        };
        Class { ranges: (0..ranges).map(range).collect(), negated: self.rng.u8(..4) == 0 }
    }

    pub fn pattern(&mut self, depth: usize) -> Pattern {
        let count = self.rng.usize(2..4);
        match self.rng.u8(..if depth == 0 { 3 } else { 10 }) {
            0 | 1 => literal(&self.symbol().to_string()),
            2 => self.class(count),
            3..=5 => Sequence((0..count).map(|_| self.pattern(depth - 1)).collect()),
            6 => Choice((0..count).map(|_| self.pattern(depth - 1)).collect()),
            _ => {
                let counts = [
                    (0, None),
                    (1, None),
                    (0, None),
                    (0, Some(1)),
                    (2, None),
                    (2, Some(2)),
                    (1, Some(3)),
                ];
                let (min, max) = counts[self.rng.usize(..counts.len())];
                self.pattern(depth - 1).repeat(min, max)
            }
        }
    }

    /// Appends a string that most likely matches. Some loops run long enough for every vector path.
    pub fn sample(&mut self, pattern: &Pattern, text: &mut Vec<char>) {
        match pattern {
            Class { ranges, negated: false } => {
                let (low, high) = ranges[self.rng.usize(..ranges.len())];
                let inside = self.rng.char(low..=high);
                text.push([low, high, inside][self.rng.usize(..3)]);
            }
            Class { .. } => {
                text.extend((0..9).map(|_| self.symbol()).find(|&c| pattern.accepts(&[c])))
            }
            Sequence(parts) => parts.iter().for_each(|part| self.sample(part, text)),
            Choice(parts) => {
                let part = self.rng.usize(..parts.len());
                self.sample(&parts[part], text);
            }
            Repeat(body, min, max) => {
                let more = if text.len() < 60 && self.rng.u8(..3) == 0 { 50 } else { 3 };
                (0..self.rng.usize(*min..=max.unwrap_or(min + more)))
                    .for_each(|_| self.sample(body, text));
            }
            Caseless(word) => text.extend(
                word.chars().map(|c| if self.rng.bool() { c.to_ascii_uppercase() } else { c }),
            ),
        }
    }
}

pub fn literal(text: &str) -> Pattern {
    Sequence(text.chars().map(|c| Class { ranges: vec![(c, c)], negated: false }).collect())
}

/// From the ends of the ranges: `class("az09")`.
pub fn class(ends: &str, negated: bool) -> Pattern {
    Class {
        ranges: ends.chars().collect::<Vec<_>>().chunks(2).map(|ends| (ends[0], ends[1])).collect(),
        negated,
    }
}

impl Pattern {
    pub fn repeat(self, min: usize, max: Option<usize>) -> Pattern {
        Repeat(Box::new(self), min, max)
    }

    /// The two syntaxes differ only in `escape`.
    pub fn spell(&self, escape: fn(char) -> String) -> String {
        let symbol = |c: char| if c.is_ascii_alphanumeric() { c.to_string() } else { escape(c) };
        let all = |parts: &[Pattern], between: &str| {
            parts.iter().map(|part| part.spell(escape)).collect::<Vec<_>>().join(between)
        };
        match self {
            Class { ranges, negated: false } if ranges.len() == 1 && ranges[0].0 == ranges[0].1 => {
                symbol(ranges[0].0)
            }
            Class { ranges, negated } => {
                let ranges: String = ranges
                    .iter()
                    .map(|&(low, high)| format!("{}-{}", symbol(low), symbol(high)))
                    .collect();
                format!("[{}{ranges}]", if *negated { "^" } else { "" })
            }
            Sequence(parts) => all(parts, ""),
            Choice(parts) => format!("({})", all(parts, "|")),
            Repeat(body, min, max) => {
                let count = match (min, max) {
                    (0, None) => "*".to_owned(),
                    (1, None) => "+".to_owned(),
                    (0, Some(1)) => "?".to_owned(),
                    (_, None) => format!("{{{min},}}"),
                    (_, Some(max)) => format!("{{{min},{max}}}"),
                };
                format!("({}){count}", body.spell(escape))
            }
            Caseless(word) => format!("(?i:{})", word.chars().map(symbol).collect::<String>()),
        }
    }

    pub fn accepts(&self, text: &[char]) -> bool {
        self.ends(text, &[0].into()).contains(&text.len())
    }

    /// Where a match can end that starts at any of `starts`.
    pub fn ends(&self, text: &[char], starts: &BTreeSet<usize>) -> BTreeSet<usize> {
        match self {
            _ if starts.is_empty() => BTreeSet::new(),
            Class { ranges, negated } => {
                let fits = |c: &char| {
                    ranges.iter().any(|(low, high)| (low..=high).contains(&c)) != *negated
                };
                starts
                    .iter()
                    .filter(|&&at| text.get(at).is_some_and(fits))
                    .map(|at| at + 1)
                    .collect()
            }
            Sequence(parts) => {
                parts.iter().fold(starts.clone(), |starts, part| part.ends(text, &starts))
            }
            Choice(parts) => parts.iter().flat_map(|part| part.ends(text, starts)).collect(),
            Repeat(body, min, max) => {
                let mut new = (0..*min).fold(starts.clone(), |starts, _| body.ends(text, &starts));
                let (mut all, mut count) = (new.clone(), *min);
                while !new.is_empty() && Some(count) != *max {
                    new = body.ends(text, &new);
                    new.retain(|&end| all.insert(end));
                    count += 1;
                }
                all
            }
            Caseless(word) => {
                let fits = |&&at: &&usize| {
                    text[at..]
                        .iter()
                        .take(word.len())
                        .map(char::to_ascii_lowercase)
                        .eq(word.chars())
                };
                starts.iter().filter(fits).map(|at| at + word.len()).collect()
            }
        }
    }
}
