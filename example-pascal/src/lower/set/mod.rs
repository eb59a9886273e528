//! Sets. An expression is first reduced to a [`Term`], with its scalar parts evaluated once. The code
//! then computes the result one 64-bit word at a time, so no intermediate set is ever stored: straight
//! code for a few words, a loop for more.

mod assign;
mod query;
mod term;

use super::Lowerer;
use super::place::Memory;
use crate::check::tree::{Expr, ExprKind};
use crate::ir::{BinaryOp, Class, Cond, Op, Value, Width};
use crate::syntax::ast::Arithmetic;
use term::{Term, Words, constant};

const MAX_UNROLLED_WORDS: i64 = 4;
/// Once a function has this many instructions, brevity matters more.
const MAX_SIZE_TO_UNROLL: usize = 50_000;
/// A constant member that is further from zero is treated as a variable one is.
const MAX_TABULATED: u64 = 1 << 14;

impl Lowerer<'_> {
    fn term(&mut self, expr: &Expr) -> Term {
        match &expr.kind {
            ExprKind::Place(place) => Term::Stored(
                self.place(place).memory(),
                self.types.members(expr.ty).map_or(Words::EMPTY, Words::of),
            ),
            ExprKind::Arithmetic(first, rest) => {
                let first = (Arithmetic::Add, self.term(first));
                let rest =
                    rest.iter().map(|(operator, _, operand)| (*operator, self.term(operand)));
                Term::Operations([first].into_iter().chain(rest).collect())
            }
            ExprKind::Set(members) => self.constructor(members),
            _ => unreachable!("no function gives a set"),
        }
    }

    fn constructor(&mut self, members: &[(Expr, Option<Expr>)]) -> Term {
        let (mut ranges, mut words, mut others) = (Vec::new(), Words::EMPTY, Vec::new());
        for (low, high) in members {
            let (low, high) = (self.value(low), high.as_ref().map(|high| self.value(high)));
            match (low, high.unwrap_or(low)) {
                (Value::Int(low), Value::Int(high)) if low > high => {}
                (Value::Int(low), Value::Int(high))
                    if low.abs_diff(0).max(high.abs_diff(0)) <= MAX_TABULATED =>
                {
                    ranges.push((low, high));
                    words = words.hull(Words::of((low, high)));
                }
                _ => others.push((
                    Arithmetic::Add,
                    high.map_or(Term::Member(low), |high| Term::Range(low, high)),
                )),
            }
        }
        others.extend((!ranges.is_empty()).then(|| (Arithmetic::Add, constant(&ranges, words))));
        if others.len() == 1 { others.remove(0).1 } else { Term::Operations(others) }
    }

    /// `value` if the condition holds, else 0, without a branch.
    fn only_if(&mut self, cond: Cond, a: Value, b: Value, value: Value) -> Value {
        let flag = self.code.compare(cond, a, b);
        self.code.compute(Class::Integer, Op::Select(flag, value, Value::Int(0)))
    }

    fn word_address(&mut self, memory: Memory, position: Value) -> Memory {
        self.indexed(memory, position, Value::Int(8))
    }

    /// Word `index` of a set, where `index` is known to be `within` some words.
    fn word(&mut self, term: &Term, index: Value, within: Words) -> Value {
        use BinaryOp::*;
        match *term {
            Term::Stored(_, words) | Term::Constant(_, words)
                if within.intersection(words) == Words::EMPTY =>
            {
                Value::Int(0)
            }
            Term::Constant(ref bits, words) if within.count() == 1 => {
                Value::Int(bits[(within.0 - words.0) as usize])
            }
            Term::Constant(ref bits, words) => {
                let bytes: Vec<_> = bits.iter().flat_map(|word| word.to_le_bytes()).collect();
                let memory = Memory::constant(self.statics.constant(&bytes));
                self.word(&Term::Stored(memory, words), index, within)
            }
            Term::Stored(memory, words) if within.intersection(words) == within => {
                let address = self.word_address(memory.plus(words.0.wrapping_mul(-8)), index);
                self.load(address, Width::I64)
            }
            Term::Stored(memory, words) => {
                let (position, count) =
                    (self.code.binary(Sub, index, Value::Int(words.0)), Value::Int(words.count()));
                let safe = self.only_if(Cond::Below, position, count, position);
                let address = self.word_address(memory, safe);
                let word = self.load(address, Width::I64);
                self.only_if(Cond::Below, position, count, word)
            }
            Term::Member(member) => {
                let (bit, its_index) = (
                    self.code.binary(ShiftLeft, Value::Int(1), member),
                    self.code.binary(ShiftRightSigned, member, Value::Int(6)),
                );
                self.only_if(Cond::Equal, its_index, index, bit)
            }
            Term::Range(low, high) => {
                let from_low = self.code.binary(ShiftLeft, Value::Int(-1), low);
                let to_high = self.code.binary(ShiftLeft, Value::Int(-2), high);
                let to_high = self.code.binary(Xor, to_high, Value::Int(-1));
                let [a, b] = [(low, from_low, Cond::Less), (high, to_high, Cond::Greater)].map(
                    |(bound, partial, beyond)| {
                        let its_index = self.code.binary(ShiftRightSigned, bound, Value::Int(6));
                        let whole = self.only_if(beyond, its_index, index, Value::Int(-1));
                        let partial = self.only_if(Cond::Equal, its_index, index, partial);
                        self.code.binary(Or, whole, partial)
                    },
                );
                self.code.binary(And, a, b)
            }
            Term::Operations(ref operations) => {
                operations.iter().fold(Value::Int(0), |left, (operator, term)| {
                    let right = self.word(term, index, within);
                    self.combine(*operator, left, right)
                })
            }
        }
    }

    fn combine(&mut self, operator: Arithmetic, left: Value, right: Value) -> Value {
        match operator {
            Arithmetic::Add => self.code.binary(BinaryOp::Or, left, right),
            Arithmetic::Multiply => self.code.binary(BinaryOp::And, left, right),
            _ => {
                let complement = self.code.binary(BinaryOp::Xor, right, Value::Int(-1));
                self.code.binary(BinaryOp::And, left, complement)
            }
        }
    }

    /// Makes `body` run for each index of `words`. It is told which words the index is known to be in.
    fn each_word(&mut self, words: Words, mut body: impl FnMut(&mut Self, Value, Words)) {
        if words.count() <= if self.code.size < MAX_SIZE_TO_UNROLL { MAX_UNROLLED_WORDS } else { 1 }
        {
            return (words.0..=words.1)
                .for_each(|index| body(self, Value::Int(index), Words(index, index)));
        }
        self.count(Value::Int(words.0), Value::Int(words.1), |lowerer, index| {
            body(lowerer, index, words)
        });
    }

    /// The bitwise or of what `word` gives for each index.
    fn any_word(
        &mut self,
        words: Words,
        mut word: impl FnMut(&mut Self, Value, Words) -> Value,
    ) -> Value {
        let all = self.code.function.new_temp(Class::Integer);
        self.code.assign(all, Value::Int(0));
        self.each_word(words, |lowerer, index, within| {
            let word = word(lowerer, index, within);
            let joined = lowerer.code.binary(BinaryOp::Or, Value::Temp(all), word);
            lowerer.code.assign(all, joined);
        });
        Value::Temp(all)
    }

    fn index_of(&mut self, member: Value, words: Words) -> Value {
        if words.count() == 1 {
            Value::Int(words.0)
        } else {
            self.code.binary(BinaryOp::ShiftRightSigned, member, Value::Int(6))
        }
    }
}
