//! The syntax tree as an outline: a node a line, with its children indented below it.

use crate::syntax::ast::*;
use support::{Source, Span, escape};

/// Deeper nodes are not indented further, or the text would grow with the square of the depth.
const MAX_INDENT: usize = 60;

pub fn ast(source: &Source, program: &Program) -> String {
    let mut outline = Outline { source, out: String::new(), depth: 0 };
    let parameters = outline.list(&program.parameters);
    outline.node(format!("program {} ({parameters})", &source[program.name]), |o| {
        o.block(&program.block)
    });
    outline.out
}

struct Outline<'a> {
    source: &'a Source,
    out: String,
    depth: usize,
}

fn packed(packing: Packing) -> &'static str {
    if packing == Packing::Packed { "packed " } else { "" }
}

impl<'a> Outline<'a> {
    fn text(&self, span: Span) -> &'a str {
        &self.source[span]
    }

    fn list(&self, names: &[Span]) -> String {
        names.iter().map(|&name| self.text(name)).collect::<Vec<_>>().join(", ")
    }

    fn leaf(&mut self, label: impl AsRef<str>) {
        line!(
            self.out,
            "{:1$}{2}",
            "",
            2 * self.depth.min(MAX_INDENT),
            escape::one_line(label.as_ref())
        );
    }

    fn node(&mut self, label: impl AsRef<str>, children: impl FnOnce(&mut Self)) {
        self.leaf(label);
        self.depth += 1;
        children(self);
        self.depth -= 1;
    }

    fn block(&mut self, block: &Block) {
        for part in &block.parts {
            match &part.kind {
                PartKind::Labels(labels) => self.leaf(format!("label {}", self.list(labels))),
                PartKind::Constants(all) => all.iter().for_each(|(name, value)| {
                    self.node(format!("const {}", self.text(*name)), |o| o.expr(value))
                }),
                PartKind::Types(all) => all.iter().for_each(|(name, ty)| {
                    self.node(format!("type {}", self.text(*name)), |o| o.ty(ty))
                }),
                PartKind::Variables(all) => self.typed("var", all),
                PartKind::Routine(heading, body) => self.heading(heading, |o| match body {
                    RoutineBody::Block(block) => o.block(block),
                    RoutineBody::Directive(name) => o.leaf(o.text(*name)),
                }),
            }
        }
        self.node("begin", |o| o.sequence(&block.body));
    }

    fn typed(&mut self, word: &str, all: &[Typed]) {
        all.iter().for_each(|typed| {
            self.node(format!("{word} {}", self.list(&typed.names)), |o| o.ty(&typed.ty))
        });
    }

    fn heading(&mut self, heading: &Heading, rest: impl FnOnce(&mut Self)) {
        let word = if heading.kind == RoutineKind::Function { "function" } else { "procedure" };
        let result = heading.result.map_or(String::new(), |name| format!(": {}", self.text(name)));
        self.node(format!("{word} {}{result}", self.text(heading.name)), |o| {
            heading.parameters.iter().for_each(|formal| o.formal(formal));
            rest(o);
        });
    }

    fn formal(&mut self, formal: &Formal) {
        match formal {
            Formal::Value(names, ty) => {
                self.node(format!("parameter {}", self.list(names)), |o| o.formal_type(ty))
            }
            Formal::Variable(names, ty) => {
                self.node(format!("var parameter {}", self.list(names)), |o| o.formal_type(ty))
            }
            Formal::Routine(heading) => self.node("parameter", |o| o.heading(heading, |_| ())),
        }
    }

    fn formal_type(&mut self, ty: &FormalType) {
        match ty {
            FormalType::Named(name) => self.leaf(self.text(*name)),
            FormalType::Conformant { packing, indices, element } => {
                self.node(format!("{}array", packed(*packing)), |o| {
                    indices.iter().for_each(|index| {
                        o.leaf(format!(
                            "{}..{}: {}",
                            o.text(index.low),
                            o.text(index.high),
                            o.text(index.ty)
                        ))
                    });
                    o.formal_type(element);
                })
            }
        }
    }

    fn ty(&mut self, ty: &Type) {
        match &ty.kind {
            TypeKind::Named => self.leaf(self.text(ty.span)),
            TypeKind::Enumeration(names) => self.leaf(format!("({})", self.list(names))),
            TypeKind::Subrange(low, high) => self.operation("..", [&**low, &**high]),
            TypeKind::Pointer(name) => self.leaf(format!("^{}", self.text(*name))),
            TypeKind::Structured(packing, structure) => {
                let label = |word| format!("{}{word}", packed(*packing));
                match &**structure {
                    Structure::Array(indices, element) => self.node(label("array"), |o| {
                        indices.iter().chain([element]).for_each(|ty| o.ty(ty))
                    }),
                    Structure::Record(fields) => self.node(label("record"), |o| o.fields(fields)),
                    Structure::Set(base) => self.node(label("set"), |o| o.ty(base)),
                    Structure::File(component) => self.node(label("file"), |o| o.ty(component)),
                }
            }
        }
    }

    fn fields(&mut self, fields: &Fields) {
        self.typed("field", &fields.fixed);
        if let Some(part) = &fields.variants {
            let tag = part.tag.map_or(String::new(), |tag| format!("{}: ", self.text(tag)));
            self.node(format!("case {tag}{}", self.text(part.ty)), |o| {
                o.arms(&part.variants, Self::fields)
            });
        }
    }

    fn arms<T>(&mut self, arms: &[Arm<T>], body: fn(&mut Self, &T)) {
        for arm in arms {
            self.node(
                format!(
                    "{}:",
                    self.list(
                        &arm.constants.iter().map(|constant| constant.span).collect::<Vec<_>>()
                    )
                ),
                |o| body(o, &arm.body),
            );
        }
    }

    fn sequence(&mut self, sequence: &Sequence) {
        sequence.statements.iter().for_each(|statement| self.statement(statement));
    }

    fn guarded<'s>(
        &mut self,
        label: &str,
        exprs: impl IntoIterator<Item = &'s Expr>,
        statements: impl IntoIterator<Item = &'s Statement>,
    ) {
        self.node(label, |o| {
            exprs.into_iter().for_each(|expr| o.expr(expr));
            statements.into_iter().for_each(|statement| o.statement(statement));
        });
    }

    fn statement(&mut self, statement: &Statement) {
        statement.label.into_iter().for_each(|label| self.leaf(format!("{}:", self.text(label))));
        match &statement.kind {
            StatementKind::Empty => self.leaf("empty"),
            StatementKind::Assign(target, value) => self.node(":=", |o| {
                o.access(target);
                o.expr(value);
            }),
            StatementKind::Call(name, arguments) => self.call(*name, arguments),
            StatementKind::Goto(label) => self.leaf(format!("goto {}", self.text(*label))),
            StatementKind::Compound(sequence) => self.guarded("begin", [], &sequence.statements),
            StatementKind::If(condition, then, otherwise) => {
                self.guarded("if", [condition], [&**then].into_iter().chain(otherwise.as_deref()))
            }
            StatementKind::While(condition, body) => self.guarded("while", [condition], [&**body]),
            StatementKind::For(it) => {
                let direction = if it.direction == Direction::Up { "to" } else { "downto" };
                self.guarded(
                    &format!("for {} {direction}", self.text(it.variable)),
                    [&it.first, &it.last],
                    [&it.body],
                );
            }
            StatementKind::Case(selector, arms) => self.node("case", |o| {
                o.expr(selector);
                o.arms(arms, Self::statement);
            }),
            StatementKind::Repeat(body, condition) => self.node("repeat", |o| {
                o.sequence(body);
                o.operation("until", [condition]);
            }),
            StatementKind::With(records, body) => self.node("with", |o| {
                records.iter().for_each(|record| o.access(record));
                o.statement(body);
            }),
        }
    }

    fn operation<'s>(&mut self, label: &str, operands: impl IntoIterator<Item = &'s Expr>) {
        self.guarded(label, operands, []);
    }

    fn call(&mut self, name: Name, arguments: &[Argument]) {
        self.node(format!("call {}", self.text(name)), |o| {
            for Argument { value, format } in arguments {
                if format.is_empty() {
                    o.expr(value)
                } else {
                    o.operation(":", [value].into_iter().chain(format))
                }
            }
        });
    }

    fn access(&mut self, access: &Access) {
        self.node(self.text(access.name), |o| {
            for selector in &access.selectors {
                match selector {
                    Selector::Index(indices) => o.operation("[]", indices),
                    Selector::Field(name) => o.leaf(format!(".{}", o.text(*name))),
                    Selector::Arrow(_) => o.leaf("^"),
                }
            }
        });
    }

    fn expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Integer | ExprKind::Real | ExprKind::String | ExprKind::Nil => {
                self.leaf(self.text(expr.span))
            }
            ExprKind::Access(access) => self.access(access),
            ExprKind::Call(name, arguments) => self.call(*name, arguments),
            ExprKind::Set(members) => self.node("set", |o| {
                for (low, high) in members {
                    match high {
                        Some(high) => o.operation("..", [low, high]),
                        None => o.expr(low),
                    }
                }
            }),
            ExprKind::Parenthesized(inner) => self.expr(inner),
            ExprKind::Not(operand) => self.operation("not", [&**operand]),
            ExprKind::Signed(sign, operand) => {
                self.operation(if *sign == Sign::Minus { "-" } else { "+" }, [&**operand])
            }
            // The last operator is the root, and each operator's left operand is all that comes before it.
            ExprKind::Chain(first, links) => {
                for link in links.iter().rev() {
                    self.leaf(self.text(link.span));
                    self.depth += 1;
                }
                self.expr(first);
                for link in links {
                    self.expr(&link.operand);
                    self.depth -= 1;
                }
            }
        }
    }
}
