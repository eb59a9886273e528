//! A set expression whose scalar parts have been evaluated, and what is known of its members.

use crate::check::types::Types;
use crate::ir::Value;
use crate::lower::place::Memory;
use crate::syntax::ast::Arithmetic;

/// The first and the last of a run of words; empty if the first is greater.
#[derive(Clone, Copy, PartialEq)]
pub struct Words(pub i64, pub i64);

impl Words {
    pub const EMPTY: Words = Words(i64::MAX >> 6, i64::MIN >> 6);
    pub const ALL: Words = Words(i64::MIN >> 6, i64::MAX >> 6);

    pub fn of(members: (i64, i64)) -> Words {
        let words = Types::set_words(members);
        Words(*words.start(), *words.end())
    }

    pub fn count(self) -> i64 {
        (self.1 - self.0 + 1).max(0)
    }

    pub fn hull(self, other: Words) -> Words {
        Words(self.0.min(other.0), self.1.max(other.1))
    }

    pub fn intersection(self, other: Words) -> Words {
        Some(Words(self.0.max(other.0), self.1.min(other.1)))
            .filter(|words| words.count() > 0)
            .unwrap_or(Words::EMPTY)
    }

    pub fn members(self) -> (i64, i64) {
        (self.0 << 6, self.1 << 6 | 63)
    }
}

/// A member, or the bounds of a range, that only the running program knows.
pub type Scalar = (Value, Option<Value>);

#[derive(Clone)]
pub enum Term {
    Stored(Memory, Words),
    Constant(Vec<i64>, Words),
    Member(Value),
    Range(Value, Value),
    /// From left to right, starting with the empty set.
    Operations(Vec<(Arithmetic, Term)>),
}

impl Term {
    /// The words that hold the members known when compiling, and whether there may be others anywhere.
    pub fn extent(&self) -> (Words, bool) {
        match self {
            Term::Stored(_, words) | Term::Constant(_, words) => (*words, false),
            Term::Member(_) | Term::Range(..) => (Words::EMPTY, true),
            Term::Operations(operations) => {
                operations.iter().fold((Words::EMPTY, false), |left, (operator, term)| {
                    match (operator, left, term.extent()) {
                        (Arithmetic::Subtract, ..) => left,
                        (Arithmetic::Multiply, (a, false), (b, false)) => {
                            (a.intersection(b), false)
                        }
                        (Arithmetic::Multiply, (words, false), _)
                        | (Arithmetic::Multiply, _, (words, false)) => (words, false),
                        (_, (a, open), (b, also_open)) => (a.hull(b), open || also_open),
                    }
                })
            }
        }
    }

    pub fn without(self, other: Term) -> Term {
        Term::Operations(vec![(Arithmetic::Add, self), (Arithmetic::Subtract, other)])
    }

    /// Collects every scalar operand, and gives the words that hold all the other operands.
    pub fn operands(&self, scalars: &mut Vec<Scalar>) -> Words {
        match *self {
            Term::Stored(_, words) | Term::Constant(_, words) => return words,
            Term::Member(member) => scalars.push((member, None)),
            Term::Range(low, high) => scalars.push((low, Some(high))),
            Term::Operations(ref operations) => {
                return operations
                    .iter()
                    .fold(Words::EMPTY, |all, (_, term)| all.hull(term.operands(scalars)));
            }
        }
        Words::EMPTY
    }

    /// The scalar operands that give all the members beyond [`Self::extent`]; `None` if an operator may
    /// take some of their members away again.
    pub fn surviving_scalars(&self) -> Option<Vec<Scalar>> {
        let operations = match *self {
            Term::Stored(..) | Term::Constant(..) => return Some(Vec::new()),
            Term::Member(member) => return Some(vec![(member, None)]),
            Term::Range(low, high) => return Some(vec![(low, Some(high))]),
            Term::Operations(ref operations) => operations,
        };
        let mut all = Some(Vec::new());
        for (operator, term) in operations {
            all = match operator {
                Arithmetic::Add => all.zip(term.surviving_scalars()).map(|(mut left, right)| {
                    left.extend(right);
                    left
                }),
                Arithmetic::Multiply if !term.extent().1 => Some(Vec::new()),
                _ => all.filter(Vec::is_empty),
            };
        }
        all
    }
}

/// The bits of word `index` whose members are in a range.
pub fn mask((low, high): (i64, i64), index: i64) -> i64 {
    let below = |bound: i128| {
        (1u128 << (bound - i128::from(index) * 64).clamp(0, 64)).wrapping_sub(1) as i64
    };
    below(i128::from(high) + 1) & !below(low.into())
}

pub fn constant(ranges: &[(i64, i64)], words: Words) -> Term {
    let mut bits = vec![0; words.count() as usize];
    for &range in ranges {
        Types::set_words(range)
            .for_each(|index| bits[(index - words.0) as usize] |= mask(range, index));
    }
    Term::Constant(bits, words)
}
