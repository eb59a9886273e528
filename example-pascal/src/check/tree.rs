//! The checked program. Names are resolved, every expression has a type, every coercion is a node,
//! and `read` and `write` are split into one statement for each argument.

use super::types::{FieldId, Signature, TypeId, Types};
use crate::syntax::ast::{Arithmetic, Direction, Packing, Relation};
use support::{IndexVec, Span, index_type};

index_type!(pub struct VarId);
index_type!(pub struct ProcId);
index_type!(pub struct LabelId);
index_type!(
    /// Names a variable that is found once and used often, as by `with`.
    pub struct AliasId
);

/// The program's own block.
pub const MAIN: ProcId = ProcId(0);

pub struct Program {
    pub types: Types,
    pub variables: IndexVec<VarId, Variable>,
    pub procedures: IndexVec<ProcId, Procedure>,
    /// The procedure that each label belongs to.
    pub labels: IndexVec<LabelId, ProcId>,
    pub input: Option<VarId>,
    pub output: Option<VarId>,
    /// The other files of the program heading, in order.
    pub external_files: Vec<VarId>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Declared,
    ValueParameter,
    VarParameter,
    RoutineParameter,
    /// Of a conformant array. It has a value but is no variable.
    Bound,
    /// A function's result, or the flag that says that it has one.
    Hidden,
}

pub struct Variable {
    pub name: Span,
    pub ty: TypeId,
    pub role: Role,
    pub owner: ProcId,
    /// A procedure nested in the owner uses it.
    pub captured: bool,
    /// Its address, or that of a part, is passed to a procedure.
    pub exposed: bool,
}

#[derive(Clone, Copy)]
pub struct FunctionResult {
    pub value: VarId,
    pub is_defined: VarId,
}

pub struct Procedure {
    pub name: Span,
    pub parent: Option<ProcId>,
    pub signature: Signature,
    pub result: Option<FunctionResult>,
    pub locals: Vec<VarId>,
    /// The labels that nested procedures go to.
    pub landings: Vec<LabelId>,
    pub body: Vec<Statement>,
    /// From `begin` to `end`.
    pub body_span: Span,
}

pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

pub enum StatementKind {
    Label(LabelId),
    Goto(LabelId),
    Assign(Place, Expr),
    Call(Call),
    If(Expr, Vec<Statement>, Vec<Statement>),
    Case(Expr, Vec<(Vec<i64>, Vec<Statement>)>),
    While(Expr, Vec<Statement>),
    Repeat(Vec<Statement>, Expr),
    For(Box<For>),
    Alias(AliasId, Place),
    File(FileProcedure, Place),
    /// The value, then the width and the places, if given.
    Write(Place, Expr, Vec<Expr>),
    /// The pointer, and the tag fields that the case constants set.
    New(Place, Vec<(FieldId, i64)>),
    Dispose(Expr),
    Transfer(Box<Transfer>),
}

pub struct For {
    pub variable: Place,
    pub first: Expr,
    pub direction: Direction,
    pub last: Expr,
    pub body: Vec<Statement>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum FileProcedure {
    Reset,
    Rewrite,
    Get,
    Put,
    Page,
    ReadLine,
    WriteLine,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Packer {
    Pack,
    Unpack,
}

pub struct Transfer {
    pub packer: Packer,
    pub unpacked: Place,
    pub start: Expr,
    pub packed: Place,
}

#[derive(Clone, Copy)]
pub enum Callee {
    Declared(ProcId),
    Parameter(VarId),
}

pub struct Call {
    pub callee: Callee,
    pub arguments: Vec<Argument>,
}

pub enum Argument {
    /// A scalar; or an array or a record, which the callee copies from its address.
    Value(Expr),
    /// The address of a fresh variable of this type and value: a set, or a conformant array's copy.
    Copy(TypeId, Expr),
    Reference(Place),
    Routine(Callee),
}

/// A variable access.
pub struct Place {
    pub root: Root,
    pub steps: Vec<Step>,
    pub ty: TypeId,
    /// Of the array or record that it is a component of.
    pub packing: Packing,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Root {
    Variable(VarId),
    Alias(AliasId),
}

pub enum Step {
    Index { array: TypeId, index: Expr },
    Field(FieldId, Span),
    Dereference(Span),
    Buffer { file: TypeId, span: Span },
}

impl Place {
    pub fn whole(root: Root, ty: TypeId) -> Place {
        Place { root, steps: Vec::new(), ty, packing: Packing::Unpacked }
    }
}

pub struct Expr {
    pub kind: ExprKind,
    pub ty: TypeId,
    pub span: Span,
}

pub enum ExprKind {
    /// Also `nil`, as 0.
    Ordinal(i64),
    Real(f64),
    /// Where the literal stands.
    String(Span),
    Place(Place),
    Call(Call),
    Unary(Unary, Box<Expr>),
    /// From left to right, on operands that are all integers, all reals or all sets.
    Arithmetic(Box<Expr>, Vec<(Arithmetic, Span, Expr)>),
    And(Vec<Expr>),
    Or(Vec<Expr>),
    Compare(Relation, Box<[Expr; 2]>),
    In(Box<[Expr; 2]>),
    Set(Vec<(Expr, Option<Expr>)>),
    File(FileFunction, Place),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Unary {
    /// The same ordinal number, which must be a value of the result's type: `chr`, or a coercion.
    Narrow,
    Ord,
    ToReal,
    Not,
    Negate,
    Abs,
    Sqr,
    Odd,
    Succ,
    Pred,
    Trunc,
    Round,
    Sqrt,
    Sin,
    Cos,
    Arctan,
    Exp,
    Ln,
}

#[derive(Clone, Copy, PartialEq)]
pub enum FileFunction {
    Eof,
    Eoln,
    ReadChar,
    ReadInteger,
    ReadReal,
}
