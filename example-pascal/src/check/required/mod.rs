//! The required identifiers, and calls of the required functions and procedures (6.6.5, 6.6.6).

mod file;
mod storage;

use super::expression::{to_real, unary};
use super::scope::{Constant, Meaning, Scope};
use super::tree::{Expr, FileFunction, FileProcedure, Packer, Statement, Unary};
use super::types::{BOOLEAN, CHAR, INTEGER, REAL, TEXT, TypeId, Types};
use super::{Checker, invalid};
use crate::syntax::ast::{Argument, Name};
use support::Span;

#[derive(Clone, Copy, PartialEq)]
pub enum Required {
    Function(Unary),
    FileFunction(FileFunction),
    File(FileProcedure),
    Read,
    Write,
    New,
    Dispose,
    Transfer(Packer),
}

impl Required {
    pub fn is_function(self) -> bool {
        matches!(self, Required::Function(_) | Required::FileFunction(_))
    }
}

pub fn scope<'a>() -> Scope<'a> {
    use {FileFunction::*, FileProcedure::*, Unary::*};
    let types = [
        ("integer", INTEGER),
        ("real", REAL),
        ("boolean", BOOLEAN),
        ("char", CHAR),
        ("text", TEXT),
    ];
    let constants = [("false", 0, BOOLEAN), ("true", 1, BOOLEAN), ("maxint", i64::MAX, INTEGER)];
    #[rustfmt::skip]
    let functions = [
        ("abs", Abs), ("sqr", Sqr), ("sin", Sin), ("cos", Cos), ("exp", Exp), ("ln", Ln), ("sqrt", Sqrt),
        ("arctan", Arctan), ("trunc", Trunc), ("round", Round), ("ord", Ord), ("chr", Narrow), ("succ", Succ),
        ("pred", Pred), ("odd", Odd),
    ];
    #[rustfmt::skip]
    let file_procedures = [
        ("reset", Reset), ("rewrite", Rewrite), ("get", Get), ("put", Put), ("page", Page), ("readln", ReadLine),
        ("writeln", WriteLine),
    ];
    let others = [
        ("eof", Required::FileFunction(Eof)),
        ("eoln", Required::FileFunction(Eoln)),
        ("read", Required::Read),
        ("write", Required::Write),
        ("new", Required::New),
        ("dispose", Required::Dispose),
        ("pack", Required::Transfer(Packer::Pack)),
        ("unpack", Required::Transfer(Packer::Unpack)),
    ];
    let routines = (others.into_iter())
        .chain(functions.map(|(name, function)| (name, Required::Function(function))))
        .chain(file_procedures.map(|(name, procedure)| (name, Required::File(procedure))));
    Scope::required(
        (routines.map(|(name, required)| (name, Meaning::Required(required))))
            .chain(types.map(|(name, ty)| (name, Meaning::Type(ty))))
            .chain(
                constants.map(|(name, value, ty)| {
                    (name, Meaning::Constant(Constant::Ordinal(value), ty))
                }),
            ),
    )
}

impl Checker<'_> {
    pub fn required_function(
        &mut self,
        required: Required,
        name: Name,
        arguments: &[Argument],
        span: Span,
    ) -> Expr {
        let result = match required {
            Required::FileFunction(function) => self.file_function(function, name, arguments, span),
            Required::Function(function) if self.count_arguments(name, arguments, 1) => {
                let operand = self.expression(&arguments[0].value);
                self.apply(function, operand, span)
            }
            _ => None,
        };
        result.unwrap_or(invalid(span))
    }

    fn apply(&mut self, function: Unary, operand: Expr, span: Span) -> Option<Expr> {
        use Unary::*;
        let (wanted, test): (_, fn(&Types, TypeId) -> bool) = match function {
            Trunc | Round => ("a real", |_, ty| ty == REAL),
            Narrow | Odd => ("an integer", |types, ty| types.host(ty) == INTEGER),
            Ord | Succ | Pred => ("an ordinal value", Types::is_ordinal),
            _ => ("a number", Types::is_number),
        };
        self.require(operand.ty, operand.span, wanted, test).then_some(())?;
        let ty = match function {
            Abs | Sqr | Succ | Pred => self.types().host(operand.ty),
            Trunc | Round | Ord => INTEGER,
            Narrow => CHAR,
            Odd => BOOLEAN,
            _ => return Some(unary(function, to_real(operand), REAL, span)),
        };
        Some(unary(function, operand, ty, span))
    }

    pub fn required_procedure(
        &mut self,
        required: Required,
        name: Name,
        arguments: &[Argument],
        out: &mut Vec<Statement>,
    ) {
        if !matches!(required, Required::Write | Required::File(FileProcedure::WriteLine)) {
            self.refuse_formats(arguments);
        }
        let kind = match required {
            Required::Read
            | Required::Write
            | Required::File(FileProcedure::ReadLine | FileProcedure::WriteLine) => {
                self.read_or_write(required, name, arguments, out)
            }
            Required::File(procedure) => self.file_procedure(procedure, name, arguments),
            Required::New | Required::Dispose => self.new_or_dispose(required, name, arguments),
            Required::Transfer(packer) => self.transfer(packer, name, arguments),
            Required::Function(_) | Required::FileFunction(_) => None,
        };
        out.extend(kind.map(|kind| Statement { kind, span: name }));
    }
}
