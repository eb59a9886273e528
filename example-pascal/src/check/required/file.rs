//! The procedures and functions on files (6.6.5.2, 6.6.6.5, 6.9).

use super::Required;
use crate::check::Checker;
use crate::check::place::Path;
use crate::check::tree::{
    Expr, ExprKind, FileFunction, FileProcedure, Place, Root, Statement, StatementKind,
};
use crate::check::types::{BOOLEAN, CHAR, ERROR, INTEGER, REAL, TEXT, TypeId, Types};
use crate::syntax::ast::{self, Argument, Name};
use support::{Diagnostic, Span};

#[derive(Clone, Copy, PartialEq)]
enum Flow {
    In,
    Out,
}

impl Checker<'_> {
    /// `input` or `output`, whatever those identifiers mean at this point.
    fn standard_file(&mut self, flow: Flow, at: Name) -> Option<Place> {
        let (file, name) = if flow == Flow::In {
            (self.program.input, "input")
        } else {
            (self.program.output, "output")
        };
        if file.is_none() {
            let message = format!(
                "`{}` uses `{name}`, which the program heading does not list",
                self.text(at)
            );
            self.report(
                Diagnostic::error(at, message)
                    .help(format!("write the heading as `program name({name});`")),
            );
            // One mistake, one message.
            let stand_in =
                Some(self.new_variable(at, TEXT, crate::check::tree::Role::Hidden, self.current()));
            *if flow == Flow::In { &mut self.program.input } else { &mut self.program.output } =
                stand_in;
        }
        file.map(|file| self.whole_variable(file))
    }

    /// The only argument, which may be left out if there is a `default`.
    fn file_argument(
        &mut self,
        name: Name,
        arguments: &[Argument],
        default: Option<Flow>,
        text_only: bool,
    ) -> Option<Place> {
        if let (Some(flow), []) = (default, arguments) {
            return self.standard_file(flow, name);
        }
        self.count_arguments(name, arguments, 1).then_some(())?;
        let (file, _) = self.variable_argument(&arguments[0].value)?;
        let test =
            |types: &Types, ty| if text_only { ty == TEXT } else { types.component(ty).is_some() };
        self.require(
            file.ty,
            arguments[0].value.span,
            if text_only { "a text" } else { "a file" },
            test,
        )
        .then_some(file)
    }

    pub fn file_function(
        &mut self,
        function: FileFunction,
        name: Name,
        arguments: &[Argument],
        span: Span,
    ) -> Option<Expr> {
        let file =
            self.file_argument(name, arguments, Some(Flow::In), function == FileFunction::Eoln)?;
        Some(Expr { kind: ExprKind::File(function, file), ty: BOOLEAN, span })
    }

    pub fn file_procedure(
        &mut self,
        procedure: FileProcedure,
        name: Name,
        arguments: &[Argument],
    ) -> Option<StatementKind> {
        let is_page = procedure == FileProcedure::Page;
        Some(StatementKind::File(
            procedure,
            self.file_argument(name, arguments, is_page.then_some(Flow::Out), is_page)?,
        ))
    }

    /// Adds a statement for each item to `out`, and gives the one that ends the line, if any.
    pub fn read_or_write(
        &mut self,
        required: Required,
        name: Name,
        arguments: &[Argument],
        out: &mut Vec<Statement>,
    ) -> Option<StatementKind> {
        let ending = if let Required::File(ending) = required { Some(ending) } else { None };
        let flow = if required == Required::Read || ending == Some(FileProcedure::ReadLine) {
            Flow::In
        } else {
            Flow::Out
        };
        let mut items: Vec<_> =
            arguments.iter().map(|argument| (argument, self.item(flow, &argument.value))).collect();
        let file = match items.first().map(|(_, value)| value.ty) {
            Some(ty) if self.types().component(ty).is_some() => {
                let (argument, value) = items.remove(0);
                self.refuse_formats(std::slice::from_ref(argument));
                match (value.kind, &argument.value.kind) {
                    (ExprKind::Place(file), ast::ExprKind::Access(_)) => file,
                    _ => return self.variable_argument(&argument.value).and(None),
                }
            }
            // The first argument may have been meant as the file.
            Some(ERROR) => return None,
            _ => self.standard_file(flow, name)?,
        };
        if ending.is_some() && !self.require(file.ty, name, "a text", |_, ty| ty == TEXT) {
            return None;
        }
        if ending.is_none() && items.is_empty() {
            self.error(name, format!("`{}` needs something to {0}", self.text(name)));
        }

        // The file is found once, however many items there are.
        let (ty, alias) = (file.ty, self.new_alias(file.ty, Path::default()));
        let same_file = || Place::whole(Root::Alias(alias), ty);
        out.push(Statement { kind: StatementKind::Alias(alias, file), span: name });
        for (argument, value) in items.into_iter().filter(|(_, value)| value.ty != ERROR) {
            let span = value.span;
            let kind = match flow {
                Flow::In => self.read_item(same_file(), value),
                Flow::Out => self.write_item(same_file(), value, argument),
            };
            let advance = StatementKind::File(
                if flow == Flow::In { FileProcedure::Get } else { FileProcedure::Put },
                same_file(),
            );
            out.extend(
                kind.into_iter()
                    .chain((ty != TEXT).then_some(advance))
                    .map(|kind| Statement { kind, span }),
            );
        }
        ending.map(|ending| StatementKind::File(ending, same_file()))
    }

    fn item(&mut self, flow: Flow, syntax: &ast::Expr) -> Expr {
        if flow == Flow::Out {
            return self.expression(syntax);
        }
        let span = syntax.span;
        self.variable_argument(syntax).map_or(crate::check::invalid(span), |(place, _)| Expr {
            ty: place.ty,
            kind: ExprKind::Place(place),
            span,
        })
    }

    fn read_item(&mut self, file: Place, target: Expr) -> Option<StatementKind> {
        let (ExprKind::Place(variable), span) = (target.kind, target.span) else { return None };
        self.threaten(&variable, span);
        let (ty, kind) = match (file.ty, self.types().host(variable.ty)) {
            (TEXT, CHAR) => (CHAR, ExprKind::File(FileFunction::ReadChar, file)),
            (TEXT, INTEGER) => (INTEGER, ExprKind::File(FileFunction::ReadInteger, file)),
            (TEXT, REAL) => (REAL, ExprKind::File(FileFunction::ReadReal, file)),
            (TEXT, _) => {
                self.unexpected(
                    variable.ty,
                    span,
                    "a char, integer or real variable to read from a text",
                );
                return None;
            }
            _ => self.follow(file, span).map(|(buffer, _)| (buffer.ty, ExprKind::Place(buffer)))?,
        };
        let value = self.coerce(Expr { kind, ty, span }, variable.ty);
        Some(StatementKind::Assign(variable, value))
    }

    fn write_item(
        &mut self,
        file: Place,
        value: Expr,
        argument: &Argument,
    ) -> Option<StatementKind> {
        if file.ty != TEXT {
            self.refuse_formats(std::slice::from_ref(argument));
            let (buffer, _) = self.follow(file, value.span)?;
            let value = self.coerce(value, buffer.ty);
            return Some(StatementKind::Assign(buffer, value));
        }
        let writable = |types: &Types, ty: TypeId| {
            matches!(types.host(ty), CHAR | INTEGER | REAL | BOOLEAN)
                || types.string_length(ty).is_some()
        };
        self.require(
            value.ty,
            value.span,
            "a char, integer, real, Boolean or string to write to a text",
            writable,
        );
        if let Some(places) = argument.format.get(1).filter(|_| value.ty != REAL) {
            self.error(places.span, "only a real has digits after the point");
        }
        Some(StatementKind::Write(
            file,
            value,
            argument.format.iter().map(|part| self.typed(part, INTEGER)).collect(),
        ))
    }
}
