//! The syntax tree. Names and literals are only places in the source: the checker reads their text.
//! Lists and runs of operators are vectors, so the tree is no deeper than the program is nested.

use std::ops::Range;
use support::Span;

/// Where an identifier stands.
pub type Name = Span;

pub struct Program {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub block: Block,
    /// Statements with syntax errors have been left out, so what seems to be missing may not be.
    pub has_gaps: bool,
}

/// The grammar takes the parts in any order, so that the checker can explain the right one.
pub struct Block {
    pub parts: Vec<Part>,
    pub body: Sequence,
}

pub struct Part {
    pub keyword: Span,
    pub kind: PartKind,
}

pub enum PartKind {
    Labels(Vec<Span>),
    Constants(Vec<(Name, Expr)>),
    Types(Vec<(Name, Type)>),
    Variables(Vec<Typed>),
    Routine(Heading, RoutineBody),
}

/// `a, b: t`, of variables or of fields.
pub struct Typed {
    pub names: Vec<Name>,
    pub ty: Type,
}

#[derive(Clone, Copy, PartialEq)]
pub enum RoutineKind {
    Procedure,
    Function,
}

pub struct Heading {
    pub kind: RoutineKind,
    pub name: Name,
    pub parameters: Vec<Formal>,
    pub result: Option<Name>,
}

pub enum RoutineBody {
    Block(Block),
    Directive(Name),
}

pub enum Formal {
    Value(Vec<Name>, FormalType),
    Variable(Vec<Name>, FormalType),
    Routine(Heading),
}

pub enum FormalType {
    Named(Name),
    Conformant { packing: Packing, indices: Vec<Bounds>, element: Box<FormalType> },
}

/// `low..high: ty`, in a conformant array.
pub struct Bounds {
    pub low: Name,
    pub high: Name,
    pub ty: Name,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Packing {
    Unpacked,
    Packed,
}

pub struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

pub enum TypeKind {
    Named,
    Enumeration(Vec<Name>),
    Subrange(Box<Expr>, Box<Expr>),
    Pointer(Name),
    Structured(Packing, Box<Structure>),
}

pub enum Structure {
    Array(Vec<Type>, Type),
    Record(Fields),
    Set(Type),
    File(Type),
}

pub struct Fields {
    pub fixed: Vec<Typed>,
    pub variants: Option<VariantPart>,
}

pub struct VariantPart {
    pub tag: Option<Name>,
    pub ty: Name,
    pub variants: Vec<Arm<Fields>>,
}

/// `constants: body`, in a variant part or a case statement.
pub struct Arm<T> {
    pub constants: Vec<Expr>,
    pub body: T,
}

/// The span includes the keywords around the statements.
pub struct Sequence {
    pub statements: Vec<Statement>,
    pub span: Span,
}

pub struct Statement {
    pub label: Option<Span>,
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Up,
    Down,
}

pub enum StatementKind {
    Empty,
    Assign(Access, Expr),
    Call(Name, Vec<Argument>),
    Goto(Span),
    Compound(Sequence),
    If(Expr, Box<Statement>, Option<Box<Statement>>),
    Case(Expr, Vec<Arm<Statement>>),
    While(Expr, Box<Statement>),
    Repeat(Sequence, Expr),
    For(Box<For>),
    With(Vec<Access>, Box<Statement>),
}

pub struct For {
    pub variable: Name,
    pub first: Expr,
    pub direction: Direction,
    pub last: Expr,
    pub body: Statement,
}

/// A variable; or, without selectors, whatever the name turns out to mean.
pub struct Access {
    pub name: Name,
    pub selectors: Vec<Selector>,
    pub span: Span,
}

pub enum Selector {
    Index(Vec<Expr>),
    Field(Name),
    Arrow(Span),
}

/// `value:width:places`. Only `write` and `writeln` may have a format.
pub struct Argument {
    pub value: Expr,
    pub format: Vec<Expr>,
}

pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

pub enum ExprKind {
    Integer,
    Real,
    String,
    Nil,
    Access(Access),
    Call(Name, Vec<Argument>),
    Set(Vec<(Expr, Option<Expr>)>),
    Parenthesized(Box<Expr>),
    Not(Box<Expr>),
    Signed(Sign, Box<Expr>),
    /// Operators that apply strictly from left to right: `a * b + c < d`.
    Chain(Box<Expr>, Vec<Link>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Sign {
    Plus,
    Minus,
}

pub struct Link {
    pub operator: Operator,
    pub span: Span,
    pub operand: Expr,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Operator {
    Arithmetic(Arithmetic),
    Relation(Relation),
    And,
    Or,
    In,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Div,
    Mod,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

/// Of a string literal with its apostrophes. A `char` is one byte of UTF-8.
pub fn characters(literal: &str) -> Vec<u8> {
    literal[1..literal.len() - 1].replace("''", "'").into_bytes()
}

impl Part {
    pub fn new(keyword: Range<usize>, kind: PartKind) -> Part {
        Part { keyword: keyword.into(), kind }
    }
}

impl Heading {
    pub fn new(
        kind: RoutineKind,
        name: Name,
        parameters: Vec<Formal>,
        result: Option<Name>,
    ) -> Heading {
        Heading { kind, name, parameters, result }
    }
}

impl Access {
    pub fn new(span: Range<usize>, name: Name, selectors: Vec<Selector>) -> Access {
        Access { name, selectors, span: span.into() }
    }
}

impl From<Access> for Expr {
    fn from(access: Access) -> Expr {
        Expr { span: access.span, kind: ExprKind::Access(access) }
    }
}

impl Expr {
    pub fn new(span: Range<usize>, kind: ExprKind) -> Expr {
        Expr { kind, span: span.into() }
    }

    pub fn arithmetic(self, operator: Arithmetic, at: Range<usize>, operand: Expr) -> Expr {
        self.binary(Operator::Arithmetic(operator), at, operand)
    }

    pub fn relation(self, relation: Relation, at: Range<usize>, operand: Expr) -> Expr {
        self.binary(Operator::Relation(relation), at, operand)
    }

    pub fn binary(self, operator: Operator, at: Range<usize>, operand: Expr) -> Expr {
        let whole = self.span.to(operand.span);
        let (first, mut links) = match self.kind {
            ExprKind::Chain(first, links) => (first, links),
            _ => (Box::new(self), Vec::with_capacity(1)),
        };
        links.push(Link { operator, span: at.into(), operand });
        Expr { kind: ExprKind::Chain(first, links), span: whole }
    }

    /// The identifier, if that is all there is.
    pub fn as_name(&self) -> Option<Name> {
        match &self.kind {
            ExprKind::Access(access) if access.selectors.is_empty() => Some(access.name),
            _ => None,
        }
    }
}
