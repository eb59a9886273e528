//! Seeded sentences, from regular to random, and too long for a branch predictor to learn.

use fastrand::Rng;

use crate::{json, statements};

type Inputs<K> = Vec<(&'static str, Vec<(K, u64)>)>;

struct Sentence<K> {
    tokens: Vec<(K, u64)>,
    rng: Rng,
}

impl<K: Copy> Sentence<K> {
    /// Repeats `item`, with `separator` between, up to about `length` tokens.
    fn of(
        length: usize,
        [before, separator, after]: [&[K]; 3],
        item: impl Fn(&mut Self),
    ) -> Vec<(K, u64)> {
        let mut sentence = Sentence { tokens: Vec::new(), rng: Rng::with_seed(1) };
        sentence.put(before);
        item(&mut sentence);
        while sentence.tokens.len() < length {
            sentence.put(separator);
            item(&mut sentence);
        }
        sentence.put(after);
        sentence.tokens
    }

    fn put(&mut self, kinds: &[K]) {
        self.tokens.extend(kinds.iter().map(|&kind| (kind, self.rng.u64(..1000))));
    }

    fn put_any(&mut self, kinds: &[K]) {
        let kind = kinds[self.rng.usize(..kinds.len())];
        self.put(&[kind]);
    }

    fn list(&mut self, most: usize, separator: K, item: impl Fn(&mut Self)) {
        item(self);
        for _ in 0..self.rng.usize(..most) {
            self.put(&[separator]);
            item(self);
        }
    }
}

pub fn json(length: usize) -> Inputs<json::Kind> {
    use json::Kind::{self, *};
    fn value(sentence: &mut Sentence<Kind>, depth: usize) {
        match sentence.rng.usize(..if depth < 6 { 10 } else { 8 }) {
            0..7 => sentence.put_any(&[String, Number]),
            7 => sentence.put_any(&[True, False, Null]),
            8 => object(sentence, depth + 1),
            _ => {
                sentence.put(&[OpenBracket]);
                sentence.list(7, Comma, |sentence| value(sentence, depth + 1));
                sentence.put(&[CloseBracket]);
            }
        }
    }
    fn object(sentence: &mut Sentence<Kind>, depth: usize) {
        sentence.put(&[OpenBrace]);
        sentence.list(7, Comma, |sentence| {
            sentence.put(&[String, Colon]);
            value(sentence, depth);
        });
        sentence.put(&[CloseBrace]);
    }
    let numbers = |sentence: &mut Sentence<Kind>| {
        sentence.put(&[OpenBracket]);
        sentence.list(20, Comma, |sentence| sentence.put(&[Number]));
        sentence.put(&[CloseBracket]);
    };
    let record = |sentence: &mut Sentence<Kind>| {
        sentence.put(&[
            OpenBrace, String, Colon, Number, Comma, String, Colon, String, Comma, String, Colon,
        ]);
        sentence.put_any(&[True, False]);
        sentence.put(&[Comma, String, Colon, OpenBracket]);
        sentence.list(4, Comma, |sentence| sentence.put(&[String]));
        sentence.put(&[CloseBracket, CloseBrace]);
    };
    let array: [&[Kind]; 3] = [&[OpenBracket], &[Comma], &[CloseBracket]];
    vec![
        ("records", Sentence::of(length, array, record)),
        ("numbers", Sentence::of(length, array, numbers)),
        ("random", Sentence::of(length, array, |sentence| object(sentence, 0))),
    ]
}

pub fn statements(length: usize) -> Inputs<statements::Kind> {
    use statements::Kind::{self, *};
    const COMMON: &[Kind] = &[Plus, Plus, Plus, Minus, Minus, Star, Star, Slash, Less, Equal, And];
    const ALL: &[Kind] =
        &[Or, And, Equal, Unequal, Less, Greater, Bar, Left, Right, Plus, Minus, Star, Slash];

    /// The operators, and the most operands in an expression.
    type Style = (&'static [Kind], usize);
    fn expr(sentence: &mut Sentence<Kind>, style: Style, depth: usize) {
        for at in 0..sentence.rng.usize(1..=style.1) {
            if at > 0 {
                sentence.put_any(style.0);
            }
            let (opener, closer): (&[Kind], _) =
                match sentence.rng.usize(..if depth < 3 { 24 } else { 21 }) {
                    choice @ 0..21 => {
                        sentence.put(if choice == 0 {
                            &[Not, Name]
                        } else if choice < 14 {
                            &[Name]
                        } else {
                            &[Number]
                        });
                        continue;
                    }
                    21 => (&[Open], Close),
                    22 => (&[Name, Open], Close),
                    _ => (&[Name, OpenBracket], CloseBracket),
                };
            sentence.put(opener);
            sentence.list(if opener == [Name, Open] { 3 } else { 1 }, Comma, |sentence| {
                expr(sentence, style, depth + 1)
            });
            sentence.put(&[closer]);
        }
    }
    fn statement(sentence: &mut Sentence<Kind>, style: Style, depth: usize) {
        let (opener, parts, closer): (&[Kind], &[Kind], &[Kind]) =
            match sentence.rng.usize(..if depth < 4 { 14 } else { 11 }) {
                0..8 => (&[Name, Assign], &[], &[]),
                8..10 => (&[Name, Open], &[], &[Close]),
                10 => (&[Return], &[], &[]),
                11 => (&[If], &[Then], &[End]),
                12 => (&[If], &[Then, Else], &[End]),
                _ => (&[While], &[Do], &[End]),
            };
        sentence.put(opener);
        expr(sentence, style, 0);
        for &part in parts {
            sentence.put(&[part]);
            sentence.list(4, Semicolon, |sentence| statement(sentence, style, depth + 1));
        }
        sentence.put(closer);
    }
    let styles = [("terse", (COMMON, 2)), ("ordinary", (COMMON, 4)), ("formulas", (ALL, 8))];
    styles
        .map(|(name, style)| {
            (
                name,
                Sentence::of(length, [&[], &[Semicolon], &[]], |sentence| {
                    statement(sentence, style, 0)
                }),
            )
        })
        .into()
}
