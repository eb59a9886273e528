//! Three-address code from l-values and r-values (Dragon Book, 2nd edition, 2.8.4).

use std::mem::take;

use super::tree::{Expr, ExprId, Logical, Place, Statement, Tree, Unary};
use crate::names::temporary_prefix;

/// The right side of an instruction that has not been given its left side yet.
enum Value {
    /// A name or a constant.
    Address(String),
    /// One operator and its addresses.
    Operation(String),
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

pub fn generate(tree: &Tree, program: &Statement) -> Vec<String> {
    let prefix = temporary_prefix(tree.variables.iter().map(|variable| variable.name.as_str()));
    let (code, pending) = Default::default();
    let mut generator = Generator { tree, code, pending, prefix, temporaries: 0, labels: 0 };
    generator.statement(program);
    if !generator.pending.is_empty() {
        generator.code.push(generator.pending.trim_end().to_owned());
    }
    generator.code
}

impl Generator<'_> {
    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Evaluate(expr) => drop(self.rvalue(*expr)),
            Statement::Block(statements) => statements.iter().for_each(|next| self.statement(next)),
            Statement::If(condition, then, otherwise) => {
                let mut after = self.new_label();
                self.jump("ifFalse", *condition, &after);
                self.statement(then);
                if let Some(otherwise) = otherwise {
                    let start = std::mem::replace(&mut after, self.new_label());
                    self.emit(format!("goto {after}"));
                    self.place_label(&start);
                    self.statement(otherwise);
                }
                self.place_label(&after);
            }
            Statement::While(condition, body) => {
                let (test, after) = (self.new_label(), self.new_label());
                self.place_label(&test);
                self.jump("ifFalse", *condition, &after);
                self.statement(body);
                self.emit(format!("goto {test}"));
                self.place_label(&after);
            }
            Statement::Do(body, condition) => {
                let start = self.new_label();
                self.place_label(&start);
                self.statement(body);
                self.jump("ifTrue", *condition, &start);
            }
        }
    }

    fn jump(&mut self, test: &str, condition: ExprId, label: &str) {
        let condition = self.rvalue(condition);
        self.emit(format!("{test} {condition} goto {label}"));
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
