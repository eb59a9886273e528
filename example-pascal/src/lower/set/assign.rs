//! Assigning a set, whose members must be within the base type of its variable.

use super::term::{Scalar, Term, Words, mask};
use crate::check::tree::{Expr, ExprKind};
use crate::check::types::TypeId;
use crate::ir::{BinaryOp, Checks, Cond, Fault, Value, Width};
use crate::lower::Lowerer;
use crate::lower::place::Memory;
use crate::syntax::ast::Arithmetic;

impl Lowerer<'_> {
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
            self.check_members(&term, allowed);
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

    fn check_members(&mut self, term: &Term, allowed: (i64, i64)) {
        let Some(scalars) = term.surviving_scalars() else {
            let allowed = Term::Range(Value::Int(allowed.0), Value::Int(allowed.1));
            let outside = self.any_member(&term.clone().without(allowed));
            return self.check(Cond::Equal, outside, Value::Int(0), Fault::SetElement);
        };
        scalars.into_iter().for_each(|scalar| self.check_scalar(scalar, allowed));

        // The words between the first and the last of the variable's are wholly allowed.
        let Words(first, last) = Words::of(allowed);
        let mut suspects = vec![
            Words(Words::ALL.0, first - 1),
            Words(first, first),
            Words(last, last),
            Words(last + 1, Words::ALL.1),
        ];
        suspects.dedup();
        for words in suspects.into_iter().map(|words| words.intersection(term.extent().0)) {
            if words == Words::EMPTY || mask(allowed, words.0) == -1 {
                continue;
            }
            let members =
                self.any_word(words, |lowerer, index, within| lowerer.word(term, index, within));
            let outside =
                self.code.binary(BinaryOp::And, members, Value::Int(!mask(allowed, words.0)));
            self.check(Cond::Equal, outside, Value::Int(0), Fault::SetElement);
        }
    }

    /// An empty range may have its bounds anywhere.
    fn check_scalar(&mut self, (low, high): Scalar, allowed: (i64, i64)) {
        let Some(high) = high else { return self.check_range(low, allowed, Fault::SetElement) };
        let done = self.code.new_block();
        self.code.continue_if(Cond::LessOrEqual, low, high, done);
        self.check_range(low, allowed, Fault::SetElement);
        self.check_range(high, allowed, Fault::SetElement);
        self.code.enter(done);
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
}
