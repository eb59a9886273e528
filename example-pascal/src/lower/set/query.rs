//! Questions about sets: equality, inclusion and membership. Their operands may have any members at all.

use super::term::{Term, Words};
use crate::check::tree::Expr;
use crate::ir::{BinaryOp, BlockId, Class, Cond, Value, Width};
use crate::lower::Lowerer;
use crate::lower::frame::HOUSEKEEPING;
use crate::lower::place::Memory;
use crate::syntax::ast::{Arithmetic, Relation};

impl Lowerer<'_> {
    /// Zero if the sets are equal or, for `<=` and `>=`, if the one is within the other.
    pub fn set_discrepancy(&mut self, relation: Relation, left: &Expr, right: &Expr) -> Value {
        let (a, b) = (self.term(left), self.term(right));
        self.at(left.span);
        match (relation, a.extent(), b.extent()) {
            (Relation::LessOrEqual, ..) => self.any_member(&a.without(b)),
            (Relation::GreaterOrEqual, ..) => self.any_member(&b.without(a)),
            (_, (a_words, false), (b_words, false)) => {
                self.any_word(a_words.hull(b_words), |lowerer, index, within| {
                    let [a, b] = [&a, &b].map(|term| lowerer.word(term, index, within));
                    lowerer.code.binary(BinaryOp::Xor, a, b)
                })
            }
            _ => {
                let sides = [a.clone().without(b.clone()), b.without(a)];
                self.any_member(&Term::Operations(sides.map(|side| (Arithmetic::Add, side)).into()))
            }
        }
    }

    /// Zero if the set is empty.
    pub(super) fn any_member(&mut self, term: &Term) -> Value {
        let mut search = |words| {
            self.any_word(words, |lowerer, index, within| lowerer.word(term, index, within))
        };
        if let (words, false) = term.extent() {
            return search(words);
        }
        // Beyond the operands that have words, a run of members can start only just after those words,
        // at the start of a scalar operand, or just after its end.
        let mut scalars = Vec::new();
        let words = term.operands(&mut scalars);
        let within_words = search(words);
        let mut starts =
            Vec::from_iter((words != Words::EMPTY).then(|| Value::Int(words.members().1 + 1)));
        for (low, high) in scalars {
            starts
                .extend([low, self.code.binary(BinaryOp::Add, high.unwrap_or(low), Value::Int(1))]);
        }
        let beyond = self.any_of(&starts, term);
        self.code.binary(BinaryOp::Or, within_words, beyond)
    }

    /// Zero if none of the values is a member. It is a loop, so that the code of the test stands once.
    fn any_of(&mut self, values: &[Value], term: &Term) -> Value {
        let count = values.len() as i64;
        let table = Memory::at(self.code.slot(8 * count), HOUSEKEEPING);
        (0..)
            .zip(values)
            .for_each(|(at, &value)| self.store(table.plus(8 * at), Width::I64, value));
        let found = self.code.function.new_temp(Class::Integer);
        self.code.assign(found, Value::Int(0));
        self.count(Value::Int(0), Value::Int(count - 1), |lowerer, index| {
            let entry = lowerer.word_address(table, index);
            let (value, [yes, no]) = (lowerer.load(entry, Width::I64), lowerer.code.new_blocks());
            lowerer.test(value, term, [yes, no]);
            lowerer.code.resume(yes);
            lowerer.code.assign(found, Value::Int(1));
            lowerer.code.enter(no);
        });
        Value::Temp(found)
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
