//! The syntax tree. Nodes live in lists, as a long sum or chain of `else if` would be too deep to drop.

use std::fmt;
use std::ops::Index;

/// The numeric types are in the order in which they widen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Scalar {
    Bool,
    Char,
    Int,
    Float,
}

impl fmt::Display for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["bool", "char", "int", "float"][*self as usize])
    }
}

pub struct Variable {
    /// Unique in the program: the second `x` is `x.2`.
    pub name: String,
    pub scalar: Scalar,
    /// Of an array.
    pub length: Option<u32>,
    pub offset: u64,
}

impl Variable {
    pub fn width(&self) -> u64 {
        let element = match self.scalar {
            Scalar::Bool | Scalar::Char => 1,
            Scalar::Int => 4,
            Scalar::Float => 8,
        };
        element * u64::from(self.length.unwrap_or(1))
    }
}

#[derive(Clone, Copy)]
pub struct VariableId(pub usize);

#[derive(Clone, Copy)]
pub struct ExprId(pub usize);

#[derive(Clone, Copy)]
pub struct StatementId(usize);

/// Operators, grouped by their rule of typing.
#[derive(Clone, Copy)]
pub enum Binary {
    Equality(&'static str),
    Order(&'static str),
    Arithmetic(&'static str),
    Divide,
    Remainder,
}

impl Binary {
    pub fn sign(self) -> &'static str {
        match self {
            Binary::Equality(sign) | Binary::Order(sign) | Binary::Arithmetic(sign) => sign,
            Binary::Divide => "/",
            Binary::Remainder => "%",
        }
    }
}

#[derive(Clone, Copy)]
pub enum Logical {
    And,
    Or,
}

#[derive(Clone, Copy)]
pub enum Unary {
    Minus,
    Not,
    Widen(Scalar),
}

/// What has an l-value: a variable, or with an index one of its elements.
#[derive(Clone, Copy)]
pub struct Place {
    pub variable: VariableId,
    pub index: Option<ExprId>,
}

pub enum Expr {
    Constant(String),
    Place(Place),
    Assign(Place, ExprId),
    Unary(Unary, ExprId),
    Binary(Binary, ExprId, ExprId),
    Logical(Logical, ExprId, ExprId),
}

pub enum Statement {
    Evaluate(ExprId),
    If(ExprId, StatementId, Option<StatementId>),
    While(ExprId, StatementId),
    Do(StatementId, ExprId),
    Block(Vec<StatementId>),
}

#[derive(Default)]
pub struct Tree {
    pub variables: Vec<Variable>,
    expressions: Vec<(Expr, Scalar)>,
    statements: Vec<Statement>,
}

impl Tree {
    pub fn add(&mut self, expr: Expr, scalar: Scalar) -> ExprId {
        self.expressions.push((expr, scalar));
        ExprId(self.expressions.len() - 1)
    }

    pub fn add_statement(&mut self, statement: Statement) -> StatementId {
        self.statements.push(statement);
        StatementId(self.statements.len() - 1)
    }

    pub fn type_of(&self, id: ExprId) -> Scalar {
        self.expressions[id.0].1
    }
}

impl Index<ExprId> for Tree {
    type Output = Expr;
    fn index(&self, id: ExprId) -> &Expr {
        &self.expressions[id.0].0
    }
}

impl Index<StatementId> for Tree {
    type Output = Statement;
    fn index(&self, id: StatementId) -> &Statement {
        &self.statements[id.0]
    }
}

impl Index<VariableId> for Tree {
    type Output = Variable;
    fn index(&self, id: VariableId) -> &Variable {
        &self.variables[id.0]
    }
}
