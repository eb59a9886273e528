//! Sets. An expression is first reduced to a [`Term`], with its scalar parts evaluated once. The code
//! then computes the result one 64-bit word at a time, so no intermediate set is ever stored: straight
//! code for a few words, a loop for more.

mod term;

use super::Lowerer;
use super::place::Memory;
use crate::check::MAX_SET_MEMBER;
use crate::check::tree::{Expr, ExprKind};
use crate::check::types::TypeId;
use crate::ir::{BinaryOp, BlockId, Checks, Class, Cond, Fault, Op, Value, Width};
use crate::syntax::ast::{Arithmetic, Relation};
use term::{Term, Words, constant};

const MAX_UNROLLED_WORDS: i64 = 4;
/// Once a function has this many instructions, brevity matters more.
const MAX_SIZE_TO_UNROLL: usize = 50_000;
/// A constant member that is further from zero is treated as a variable one is.
const MAX_TABULATED: u64 = 1 << 14;
/// What a constructor may hold where it is compared.
const ANY_MEMBER: (i64, i64) = (-MAX_SET_MEMBER, MAX_SET_MEMBER);

impl Lowerer<'_> {
    fn term(&mut self, expr: &Expr) -> Term {
        match &expr.kind {
            ExprKind::Place(place) => Term::Stored(
                self.place(place).memory(),
                self.types.members(expr.ty).map_or(Words::EMPTY, Words::of),
            ),
            ExprKind::Arithmetic(first, rest) => {
                let first = (Arithmetic::Add, self.term(first));
                Term::Operations(
                    [first]
                        .into_iter()
                        .chain(
                            rest.iter()
                                .map(|(operator, _, operand)| (*operator, self.term(operand))),
                        )
                        .collect(),
                )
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
                let memory = self
                    .constant(&bits.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<_>>());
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

    /// Checks that the members which only the running program knows are within a range.
    fn check_open_parts(&mut self, term: &Term, allowed: (i64, i64)) {
        let mut parts = Vec::new();
        if self.checks == Checks::On {
            term.open_parts(&mut parts);
        }
        for (low, high) in parts {
            let done = high.map(|_| self.code.new_block());
            high.zip(done)
                .into_iter()
                .for_each(|(high, done)| self.code.continue_if(Cond::LessOrEqual, low, high, done));
            [Some(low), high]
                .into_iter()
                .flatten()
                .for_each(|bound| self.check_range(bound, allowed, Fault::SetElement));
            done.into_iter().for_each(|done| self.code.enter(done));
        }
    }

    pub fn assign_set(
        &mut self,
        ty: TypeId,
        expr: &Expr,
        target: impl FnOnce(&mut Self) -> Memory,
    ) {
        let allowed = self.types.members(ty).expect("a variable's set type has a base");
        let (term, target, words) = (self.term(expr), target(self), Words::of(allowed));
        self.at(expr.span);
        if let Term::Operations(operations) = &term
            && let [(_, Term::Stored(from, its_words)), (operator, Term::Member(member))] =
                operations[..]
            && (from.base, from.offset, its_words) == (target.base, target.offset, words)
            && operator == Arithmetic::Add
        {
            return self.include(target, member, allowed);
        }
        if self.checks == Checks::On && !self.always_within(expr, allowed) {
            let candidates = term.extent().0;
            let candidates = if term.extent().1 { candidates.hull(words) } else { candidates };
            self.check_open_parts(
                &term,
                if candidates.count() > 0 { candidates.members() } else { allowed },
            );
            let allowed = constant(&[allowed], words);
            let outside = self.any_word(candidates, |lowerer, index, within| {
                match lowerer.word(&allowed, index, within) {
                    Value::Int(-1) => Value::Int(0),
                    allowed => {
                        let word = lowerer.word(&term, index, within);
                        lowerer.combine(Arithmetic::Subtract, word, allowed)
                    }
                }
            });
            self.check(Cond::Equal, outside, Value::Int(0), Fault::SetElement);
        }
        // A word of the result depends on that word of the operands alone, so the target may be one of them.
        self.each_word(words, |lowerer, index, within| {
            let word = lowerer.word(&term, index, within);
            let address = lowerer.word_address(target.plus(words.0.wrapping_mul(-8)), index);
            lowerer.store(address, Width::I64, word);
        });
    }

    /// Whether the types of a set's operands show that it has no member outside a range.
    fn always_within(&self, expr: &Expr, allowed: (i64, i64)) -> bool {
        let within = |(low, high): (i64, i64)| allowed.0 <= low && high <= allowed.1;
        let is_allowed = |member: &Expr| matches!(member.kind, ExprKind::Ordinal(value) if within((value, value)));
        match &expr.kind {
            ExprKind::Set(members) => members
                .iter()
                .all(|(low, high)| is_allowed(low) && high.as_ref().is_none_or(is_allowed)),
            ExprKind::Arithmetic(first, rest) => rest.iter().fold(
                self.always_within(first, allowed),
                |left, (operator, _, right)| match operator {
                    Arithmetic::Add => left && self.always_within(right, allowed),
                    Arithmetic::Multiply => left || self.always_within(right, allowed),
                    _ => left,
                },
            ),
            _ => self.types.members(expr.ty).is_some_and(within),
        }
    }

    /// `s := s + [member]` changes one word.
    fn include(&mut self, set: Memory, member: Value, allowed: (i64, i64)) {
        self.check_range(member, allowed, Fault::SetElement);
        let words = Words::of(allowed);
        let index = self.index_of(member, words);
        let address = self.word_address(set.plus(words.0.wrapping_mul(-8)), index);
        let (bit, word) = (
            self.code.binary(BinaryOp::ShiftLeft, Value::Int(1), member),
            self.load(address, Width::I64),
        );
        let word = self.code.binary(BinaryOp::Or, word, bit);
        self.store(address, Width::I64, word);
    }

    fn index_of(&mut self, member: Value, words: Words) -> Value {
        if words.count() == 1 {
            Value::Int(words.0)
        } else {
            self.code.binary(BinaryOp::ShiftRightSigned, member, Value::Int(6))
        }
    }

    /// Zero if the sets are equal or, for `<=` and `>=`, if the one is within the other.
    pub fn set_discrepancy(&mut self, relation: Relation, left: &Expr, right: &Expr) -> Value {
        let mut terms = [self.term(left), self.term(right)];
        if relation == Relation::GreaterOrEqual {
            terms.reverse();
        }
        let is_equality = matches!(relation, Relation::Equal | Relation::NotEqual);
        self.at(left.span);
        let word = |lowerer: &mut Self, index, within| {
            let [a, b] = terms.each_ref().map(|term| lowerer.word(term, index, within));
            if is_equality {
                lowerer.code.binary(BinaryOp::Xor, a, b)
            } else {
                lowerer.combine(Arithmetic::Subtract, a, b)
            }
        };
        let (mut words, mut parts) = (Words::EMPTY, Vec::new());
        for term in &terms[..1 + usize::from(is_equality)] {
            words = words.hull(term.extent().0);
            term.open_parts(&mut parts);
            self.check_open_parts(term, ANY_MEMBER);
        }
        if parts.is_empty() {
            return self.any_word(words, word);
        }

        let ([first, last], all) =
            (self.words_to_search(words, &parts), self.code.function.new_temp(Class::Integer));
        self.code.assign(all, Value::Int(0));
        self.count(first, last, |lowerer, index| {
            let word = word(lowerer, index, Words::UNKNOWN);
            let joined = lowerer.code.binary(BinaryOp::Or, Value::Temp(all), word);
            lowerer.code.assign(all, joined);
        });
        Value::Temp(all)
    }

    /// The first and the last word that hold the known words and these members and ranges.
    fn words_to_search(&mut self, known: Words, parts: &[(Value, Option<Value>)]) -> [Value; 2] {
        let (low, high) = known.hull(Words(0, 0)).members();
        let mut ends = [low, high].map(Value::Int);
        for &(low, high) in parts {
            let high = high.unwrap_or(low);
            for (end, (bound, beyond)) in
                ends.iter_mut().zip([(low, Cond::Less), (high, Cond::Greater)])
            {
                // An empty range adds nothing, wherever its bounds are.
                let bound = self.only_if(Cond::LessOrEqual, low, high, bound);
                let flag = self.code.compare(beyond, bound, *end);
                *end = self.code.compute(Class::Integer, Op::Select(flag, bound, *end));
            }
        }
        ends.map(|end| self.code.binary(BinaryOp::ShiftRightSigned, end, Value::Int(6)))
    }

    pub fn membership(&mut self, member: &Expr, set: &Expr, targets: [BlockId; 2]) {
        let (member, term) = (self.value(member), self.term(set));
        self.test(member, &term, targets);
    }

    /// Jumping code for `member in term`.
    fn test(&mut self, member: Value, term: &Term, [yes, no]: [BlockId; 2]) {
        match *term {
            Term::Member(other) => self.code.branch(Cond::Equal, member, other, [yes, no]),
            Term::Range(low, high) => {
                self.code.continue_if(Cond::GreaterOrEqual, member, low, no);
                self.code.branch(Cond::LessOrEqual, member, high, [yes, no]);
            }
            Term::Stored(_, words) | Term::Constant(_, words) => {
                let (low, high) = words.members();
                let position = self.code.binary(BinaryOp::Sub, member, Value::Int(low));
                self.code.continue_if(Cond::BelowOrEqual, position, Value::Int(high - low), no);
                let index = self.index_of(member, words);
                let word = self.word(term, index, words);
                let shifted = self.code.binary(BinaryOp::ShiftRight, word, member);
                let bit = self.code.binary(BinaryOp::And, shifted, Value::Int(1));
                self.code.branch(Cond::NotEqual, bit, Value::Int(0), [yes, no]);
            }
            // The last operand is asked first: it either decides, or leaves the answer to those before it.
            Term::Operations(ref operations) => {
                for (operator, term) in operations.iter().rev() {
                    let next = self.code.new_block();
                    let targets = match operator {
                        Arithmetic::Add => [yes, next],
                        Arithmetic::Multiply => [next, no],
                        _ => [no, next],
                    };
                    self.test(member, term, targets);
                    self.code.resume(next);
                }
                self.code.jump(no);
            }
        }
    }
}
