//! Three-address code from l-values and r-values (Dragon Book, 2nd edition, 2.8.4).

use std::mem::take;

use super::tree::{Expr, ExprId, Logical, Place, Statement, StatementId, Tree, Unary};
use crate::names::temporary_prefix;

/// The right side of an instruction that has not been given its left side yet.
enum Value {
    /// A name or a constant.
    Address(String),
    /// One operator and its addresses.
    Operation(String),
}

/// A part of a statement's code.
enum Task {
    Statement(StatementId),
    Label(String),
    Goto(String),
    Jump(&'static str, ExprId, String),
}

struct Generator<'tree> {
    tree: &'tree Tree,
    code: Vec<String>,
    /// The labels of the next instruction.
    pending: String,
    prefix: String,
    temporaries: usize,
    labels: usize,
}

pub fn generate(tree: &Tree, block: StatementId) -> Vec<String> {
    let prefix = temporary_prefix(tree.variables.iter().map(|variable| variable.name.as_str()));
    let (code, pending) = Default::default();
    let mut generator = Generator { tree, code, pending, prefix, temporaries: 0, labels: 0 };
    generator.program(block);
    if !generator.pending.is_empty() {
        generator.code.push(generator.pending.trim_end().to_owned());
    }
    generator.code
}

impl Generator<'_> {
    /// Takes tasks from a stack, as a chain of `else if` may be too long for recursion.
    fn program(&mut self, block: StatementId) {
        let mut work = vec![Task::Statement(block)];
        while let Some(task) = work.pop() {
            match task {
                Task::Statement(id) => work.extend(self.plan(id).into_iter().rev()),
                Task::Label(label) => self.place_label(&label),
                Task::Goto(label) => self.emit(format!("goto {label}")),
                Task::Jump(test, condition, label) => {
                    let condition = self.rvalue(condition);
                    self.emit(format!("{test} {condition} goto {label}"));
                }
            }
        }
    }

    fn plan(&mut self, id: StatementId) -> Vec<Task> {
        match self.tree[id] {
            Statement::Evaluate(expr) => {
                self.rvalue(expr);
                Vec::new()
            }
            Statement::Block(ref parts) => parts.iter().copied().map(Task::Statement).collect(),
            Statement::If(condition, then, None) => {
                let after = self.new_label();
                vec![
                    Task::Jump("ifFalse", condition, after.clone()),
                    Task::Statement(then),
                    Task::Label(after),
                ]
            }
            Statement::If(condition, then, Some(otherwise)) => {
                let (second, after) = (self.new_label(), self.new_label());
                vec![
                    Task::Jump("ifFalse", condition, second.clone()),
                    Task::Statement(then),
                    Task::Goto(after.clone()),
                    Task::Label(second),
                    Task::Statement(otherwise),
                    Task::Label(after),
                ]
            }
            Statement::While(condition, body) => {
                let (test, after) = (self.new_label(), self.new_label());
                vec![
                    Task::Label(test.clone()),
                    Task::Jump("ifFalse", condition, after.clone()),
                    Task::Statement(body),
                    Task::Goto(test),
                    Task::Label(after),
                ]
            }
            Statement::Do(body, condition) => {
                let start = self.new_label();
                vec![
                    Task::Label(start.clone()),
                    Task::Statement(body),
                    Task::Jump("ifTrue", condition, start),
                ]
            }
        }
    }

    /// Computes an index if there is one, and gives the location.
    fn lvalue(&mut self, place: Place) -> String {
        let name = &self.tree[place.variable].name;
        match place.index {
            Some(index) => format!("{name}[{}]", self.rvalue(index)),
            None => name.clone(),
        }
    }

    /// Computes an expression, and gives the name or constant that is its value.
    fn rvalue(&mut self, expr: ExprId) -> String {
        let value = self.value(expr);
        self.address(value)
    }

    fn address(&mut self, value: Value) -> String {
        match value {
            Value::Address(address) => address,
            Value::Operation(_) => self.hold(value),
        }
    }

    /// Puts a value in a new temporary.
    fn hold(&mut self, value: Value) -> String {
        self.temporaries += 1;
        let temporary = format!("{}{}", self.prefix, self.temporaries);
        self.store(&temporary, value);
        temporary
    }

    fn store(&mut self, location: &str, (Value::Address(text) | Value::Operation(text)): Value) {
        self.emit(format!("{location} = {text}"));
    }

    /// A long sum leans to the left, so first operands are followed by a loop and not by recursion.
    fn value(&mut self, mut expr: ExprId) -> Value {
        let mut above = Vec::new();
        let mut value = loop {
            match self.tree[expr] {
                Expr::Constant(ref text) => break Value::Address(text.clone()),
                Expr::Place(place) if place.index.is_none() => {
                    break Value::Address(self.lvalue(place));
                }
                Expr::Place(place) => break Value::Operation(self.lvalue(place)),
                Expr::Assign(_, first)
                | Expr::Unary(_, first)
                | Expr::Binary(_, first, _)
                | Expr::Logical(_, first, _) => above.push(std::mem::replace(&mut expr, first)),
            }
        };
        while let Some(expr) = above.pop() {
            value = self.finish(expr, value);
        }
        value
    }

    /// The rest of an operator's code, after that of its first operand.
    fn finish(&mut self, expr: ExprId, first: Value) -> Value {
        match self.tree[expr] {
            Expr::Assign(place, _) if place.index.is_none() => {
                let name = self.lvalue(place);
                self.store(&name, first);
                Value::Address(name)
            }
            Expr::Assign(place, _) => {
                let (address, element) = (self.address(first), self.lvalue(place));
                self.emit(format!("{element} = {address}"));
                Value::Address(address)
            }
            Expr::Unary(operator, _) => {
                let operand = self.address(first);
                Value::Operation(match operator {
                    Unary::Minus => format!("minus {operand}"),
                    Unary::Not => format!("not {operand}"),
                    Unary::Widen(scalar) => format!("({scalar}) {operand}"),
                })
            }
            Expr::Binary(operator, _, right) => {
                let (left, right) = (self.address(first), self.rvalue(right));
                Value::Operation(format!("{left} {} {right}", operator.sign()))
            }
            Expr::Logical(operator, _, right) => {
                let (result, after) = (self.hold(first), self.new_label());
                self.emit(match operator {
                    Logical::And => format!("ifFalse {result} goto {after}"),
                    Logical::Or => format!("ifTrue {result} goto {after}"),
                });
                let right = self.value(right);
                self.store(&result, right);
                self.place_label(&after);
                Value::Address(result)
            }
            Expr::Constant(_) | Expr::Place(_) => first,
        }
    }

    fn new_label(&mut self) -> String {
        self.labels += 1;
        format!("L{}", self.labels)
    }

    fn place_label(&mut self, label: &str) {
        self.pending += &format!("{label}: ");
    }

    fn emit(&mut self, instruction: String) {
        self.code.push(take(&mut self.pending) + &instruction);
    }
}
