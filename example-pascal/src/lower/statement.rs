//! Statements. Loops test at the bottom, so each turn takes one jump.

use super::Lowerer;
use super::place::{Location, Memory};
use crate::check::tree::{Expr, For, LabelId, Packer, Statement, StatementKind, Transfer};
use crate::check::types::TypeId;
use crate::ir::{BinaryOp, BlockId, Callee, Checks, Class, Cond, Exit, Fault, Op, Value};
use crate::syntax::ast::{Direction, Packing};

impl Lowerer<'_> {
    pub fn statements(&mut self, statements: &[Statement]) {
        for statement in statements {
            if self.code.is_full() {
                return;
            }
            self.at(statement.span);
            self.statement(statement);
        }
    }

    pub fn label(&mut self, label: LabelId) -> BlockId {
        *self.labels.entry(label).or_insert_with(|| self.code.new_block())
    }

    /// Fills a block with statements, which go on to `next`.
    fn arm(&mut self, block: BlockId, statements: &[Statement], next: BlockId) {
        self.code.resume(block);
        self.statements(statements);
        self.code.jump(next);
    }

    fn statement(&mut self, statement: &Statement) {
        match &statement.kind {
            &StatementKind::Label(label) => {
                let block = self.label(label);
                self.code.enter(block);
            }
            &StatementKind::Goto(label) => self.goto(label),
            // The value is found before the variable, so that no address has to outlive a call.
            StatementKind::Assign(place, value) if self.types.is_scalar(place.ty) => {
                let (value, target) = (self.value(value), self.place(place));
                self.write(target, self.width_in(place.packing, place.ty), value);
            }
            StatementKind::Assign(place, value) => {
                self.assign_structure(place.ty, value, |lowerer| lowerer.place(place).memory())
            }
            StatementKind::Call(call) => {
                let call = self.call(call);
                self.code.effect(call);
            }
            StatementKind::If(condition, then, otherwise) => {
                let [yes, done] = self.code.new_blocks();
                let no = if otherwise.is_empty() { done } else { self.code.new_block() };
                self.condition(condition, [yes, no]);
                self.arm(yes, then, done);
                if no != done {
                    self.arm(no, otherwise, done);
                }
                self.code.resume(done);
            }
            StatementKind::Case(selector, arms) => self.case(selector, arms),
            StatementKind::While(condition, body) => {
                let [top, done] = self.code.new_blocks();
                self.condition(condition, [top, done]);
                self.code.resume(top);
                self.statements(body);
                self.at(condition.span);
                self.condition(condition, [top, done]);
                self.code.resume(done);
            }
            StatementKind::Repeat(body, condition) => {
                let [top, done] = self.code.new_blocks();
                self.code.enter(top);
                self.statements(body);
                self.at(condition.span);
                self.condition(condition, [done, top]);
                self.code.resume(done);
            }
            StatementKind::For(syntax) => self.for_loop(syntax, statement.span),
            StatementKind::Alias(alias, place) => {
                let memory = self.place(place).memory();
                let base = self.code.snapshot(memory.base);
                self.aliases.insert(*alias, Memory { base, ..memory });
            }
            StatementKind::File(procedure, file) => self.file_procedure(*procedure, file),
            StatementKind::Write(file, item, format) => self.write_item(file, item, format),
            StatementKind::New(pointer, tags) => self.new_variable(pointer, tags),
            StatementKind::Dispose(pointer) => self.dispose(pointer),
            StatementKind::Transfer(transfer) => self.transfer(transfer),
        }
    }

    pub fn assign_structure(
        &mut self,
        ty: TypeId,
        value: &Expr,
        target: impl FnOnce(&mut Self) -> Memory,
    ) {
        if self.types.is_set(ty) {
            return self.assign_set(ty, value, target);
        }
        let (from, to, size) = (self.aggregate(value), target(self), self.size(ty));
        self.copy(to, from, size);
    }

    fn goto(&mut self, label: LabelId) {
        let owner = self.program.labels[label];
        if owner == self.procedure {
            let target = self.label(label);
            self.code.jump(target);
        } else {
            let arguments = [self.context_of(owner), Value::Int(Self::landing_code(label))];
            self.code.effect(Op::Call(Callee::Jump, arguments.into()));
            self.code.exit(Exit::Unreachable);
        }
        let after = self.code.new_block();
        self.code.resume(after);
    }

    fn case(&mut self, selector: &Expr, arms: &[(Vec<i64>, Vec<Statement>)]) {
        let value = self.value(selector);
        let [unmatched, done] = self.code.new_blocks();
        let blocks: Vec<_> = arms.iter().map(|_| self.code.new_block()).collect();
        let cases = arms
            .iter()
            .zip(&blocks)
            .flat_map(|((constants, _), &block)| constants.iter().map(move |&c| (c, block)));
        self.at(selector.span);
        self.dispatch(value, cases.collect(), unmatched);
        self.code.resume(unmatched);
        self.code.exit(if self.checks == Checks::On {
            Exit::Fail(Fault::NoCase)
        } else {
            Exit::Jump(done.into())
        });
        arms.iter().zip(blocks).for_each(|((_, body), block)| self.arm(block, body, done));
        self.code.resume(done);
    }

    /// The counter is tested before it steps, so it never passes the end of its type.
    fn for_loop(
        &mut self,
        For { variable, first, direction, last, body }: &For,
        span: support::Span,
    ) {
        let (first, last) = (self.value(first), self.value(last));
        let (last, counter) =
            (self.code.snapshot(last), self.code.function.new_temp(Class::Integer));
        let (runs, goes_on, step) = match direction {
            Direction::Up => (Cond::LessOrEqual, Cond::Less, 1),
            Direction::Down => (Cond::GreaterOrEqual, Cond::Greater, -1),
        };
        let [top, done] = self.code.new_blocks();
        self.at(span);
        self.code.continue_if(runs, first, last, done);
        self.narrow(first, variable.ty);
        self.narrow(last, variable.ty);
        // Even where the variable is in memory, the counting is done in a temporary.
        let location = self.place(variable);
        let counter = if let Location::Temp(temp) = location { temp } else { counter };
        self.code.assign(counter, first);
        self.code.enter(top);
        if let Location::Memory(_) = location {
            self.write(location, self.width(variable.ty), Value::Temp(counter));
        }
        self.statements(body);
        self.at(span);
        self.code.continue_if(goes_on, Value::Temp(counter), last, done);
        let next = self.code.binary(BinaryOp::Add, Value::Temp(counter), Value::Int(step));
        self.code.assign(counter, next);
        self.code.jump(top);
        self.code.resume(done);
    }

    /// A plain copy, unless packing changes the size of the components.
    fn transfer(&mut self, Transfer { packer, unpacked, start, packed }: &Transfer) {
        let (start, whole, packed_memory) =
            (self.value(start), self.place(unpacked).memory(), self.place(packed).memory());
        let (bounds, (low, high)) = (self.bounds(unpacked.ty), self.bounds(packed.ty));
        self.check_index(start, bounds);
        let [room, needed] =
            [(bounds.1, start), (high, low)].map(|(a, b)| self.code.binary(BinaryOp::Sub, a, b));
        self.check(Cond::LessOrEqual, needed, room, Fault::Index);
        let part = self.element(whole, unpacked.ty, start, bounds.0);
        let element = self.component(packed.ty).1;
        let mut ends = [(part, Packing::Unpacked), (packed_memory, Packing::Packed)];
        if *packer == Packer::Unpack {
            ends.reverse();
        }
        if self.types.layout_in(Packing::Packed, element).size == self.types.size(element) {
            let size = self.size(packed.ty);
            return self.copy(ends[1].0, ends[0].0, size);
        }
        self.count(Value::Int(0), needed, |lowerer, position| {
            let [from, to] = ends.map(|(memory, packing)| {
                let width = lowerer.width_in(packing, element);
                (lowerer.indexed(memory, position, Value::Int(width.bytes())), width)
            });
            let value = lowerer.load(from.0, from.1);
            lowerer.store(to.0, to.1, value);
        });
    }

    /// A loop of the compiler's own, which runs at least once.
    pub fn count(&mut self, first: Value, last: Value, body: impl FnOnce(&mut Self, Value)) {
        let (counter, top) = (self.code.function.new_temp(Class::Integer), self.code.new_block());
        self.code.assign(counter, first);
        self.code.enter(top);
        body(self, Value::Temp(counter));
        let next = self.code.binary(BinaryOp::Add, Value::Temp(counter), Value::Int(1));
        self.code.assign(counter, next);
        self.code.continue_if(Cond::Greater, next, last, top);
    }
}
