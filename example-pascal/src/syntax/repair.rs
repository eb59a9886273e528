//! Mends the commonest slips in the tokens, so that the parser can be run again. pargen's own recovery
//! finds further syntax errors but builds no tree; with a tree, one run reports type errors too.

use super::grammar::Token::{self, *};
use std::ops::Range;
use support::{Source, Span, suggest};

const KEYWORDS: [(&str, Token); 20] = [
    ("array", Array),
    ("begin", Begin),
    ("case", Case),
    ("const", Const),
    ("downto", Downto),
    ("else", Else),
    ("for", For),
    ("function", Function),
    ("if", If),
    ("label", Label),
    ("packed", Packed),
    ("procedure", Procedure),
    ("program", Program),
    ("record", Record),
    ("repeat", Repeat),
    ("then", Then),
    ("until", Until),
    ("var", Var),
    ("while", While),
    ("with", With),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Slip {
    Misspelt(&'static str),
    Semicolon,
    /// Of any kind, in a simple statement, which is left out.
    InStatement,
}

pub struct Repair {
    pub slip: Slip,
    pub replaced: Range<usize>,
    pub with: Vec<Token>,
}

/// What is worth trying for an error at the token with index `at`, the likeliest first.
pub fn candidates(source: &Source, tokens: &[(Token, Span)], at: usize) -> Vec<Repair> {
    let mut all = Vec::new();
    let Some((before, &[(previous, previous_span), (found, span), ..])) =
        at.checked_sub(1).map(|before| (before, &tokens[before..]))
    else {
        return all;
    };
    for index in [before, at].into_iter().filter(|&index| tokens[index].0 == Name) {
        let word = &source[tokens[index].1];
        let near = KEYWORDS
            .into_iter()
            .filter(|(keyword, _)| suggest::nearest(word, [*keyword]).is_some());
        all.extend(near.map(|(keyword, token)| Repair {
            slip: Slip::Misspelt(keyword),
            replaced: index..index + 1,
            with: vec![token],
        }));
    }
    if (previous, found) == (Semicolon, Else) {
        all.push(Repair { slip: Slip::Semicolon, replaced: before..at, with: Vec::new() });
    } else if source.line(previous_span.start) < source.line(span.start) {
        all.push(Repair { slip: Slip::Semicolon, replaced: at..at, with: vec![Semicolon] });
    }

    // An empty compound statement can stand only where a statement can.
    let start = tokens[..at]
        .iter()
        .rposition(|(token, _)| matches!(token, Semicolon | Begin | Then | Else | Do | Repeat));
    let length =
        tokens[at..].iter().position(|(token, _)| matches!(token, Semicolon | End | Else | Until));
    if let (Some(start), Some(length)) = (start, length) {
        let replaced = start + 1..at + length;
        let is_simple = !tokens[replaced.clone()]
            .iter()
            .any(|(token, _)| matches!(token, Begin | Case | Repeat | If | Then | Do | Of));
        if is_simple && !replaced.is_empty() {
            all.push(Repair { slip: Slip::InStatement, replaced, with: vec![Begin, End] });
        }
    }
    all
}

impl Repair {
    pub fn apply(&self, tokens: &[(Token, Span)]) -> Vec<(Token, Span)> {
        let place = tokens[self.replaced.start].1;
        let new: Vec<_> = self.with.iter().map(|&token| (token, place)).collect();
        [&tokens[..self.replaced.start], &new, &tokens[self.replaced.end..]].concat()
    }
}
