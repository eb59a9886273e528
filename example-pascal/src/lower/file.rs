//! Input and output become calls of the library, which does its own checking in every mode.

use super::Lowerer;
use super::place::Memory;
use crate::check::tree::{Expr, FileFunction, FileProcedure, Place};
use crate::check::types::{BOOLEAN, CHAR, INTEGER, Kind, REAL, TypeId};
use crate::ir::{Class, Routine, Value};
use crate::runtime::TEXT;

const INTEGER_WIDTH: i64 = 11;
const BOOLEAN_WIDTH: i64 = 5;
const REAL_WIDTH: i64 = 22;

impl Lowerer<'_> {
    /// As the library wants it: see [`TEXT`].
    pub fn component_format(&self, file: TypeId) -> Value {
        let Kind::File { packing, component } = self.types[file].kind else {
            return Value::Int(TEXT);
        };
        let size = self.types.layout_in(packing, component).size.max(1);
        Value::Int(if self.types.is_signed(component) { -size } else { size })
    }

    fn file_address(&mut self, file: &Place) -> Value {
        let memory = self.place(file).memory();
        self.address(memory)
    }

    pub fn close_files(&mut self, variable: Memory, ty: TypeId) {
        if self.types[ty].layout.has_file {
            let arguments = [self.address(variable), Value::Int(self.types.size(ty))];
            self.code.library(Routine::CloseFiles, &arguments);
        }
    }

    pub fn file_procedure(&mut self, procedure: FileProcedure, place: &Place) {
        let (line, file) = (self.line(), self.file_address(place));
        match procedure {
            FileProcedure::Reset => {
                self.code.library(Routine::Reset, &[file, self.component_format(place.ty), line])
            }
            FileProcedure::Rewrite => {
                self.code.library(Routine::Rewrite, &[file, self.component_format(place.ty), line])
            }
            FileProcedure::Get => self.code.library(Routine::Get, &[file, line]),
            FileProcedure::Put => self.code.library(Routine::Put, &[file, line]),
            FileProcedure::Page => self.code.library(Routine::Page, &[file, line]),
            FileProcedure::ReadLine => self.code.library(Routine::ReadLine, &[file, line]),
            FileProcedure::WriteLine => self.code.library(Routine::WriteLine, &[file, line]),
        }
    }

    pub fn file_function(&mut self, function: FileFunction, place: &Place) -> Value {
        let (line, file) = (self.line(), self.file_address(place));
        let (class, routine) = match function {
            FileFunction::Eof => (Class::Integer, Routine::Eof),
            FileFunction::Eoln => (Class::Integer, Routine::Eoln),
            FileFunction::ReadChar => (Class::Integer, Routine::ReadChar),
            FileFunction::ReadInteger => (Class::Integer, Routine::ReadInteger),
            FileFunction::ReadReal => (Class::Real, Routine::ReadReal),
        };
        self.code.library_value(class, routine, &[file, line])
    }

    pub fn write_item(&mut self, place: &Place, item: &Expr, format: &[Expr]) {
        let (line, mut arguments) = (self.line(), vec![self.file_address(place)]);
        let (routine, default_width) = match self.types.host(item.ty) {
            INTEGER => (Routine::WriteInteger, INTEGER_WIDTH),
            BOOLEAN => (Routine::WriteBoolean, BOOLEAN_WIDTH),
            CHAR => (Routine::WriteChar, 1),
            REAL if format.len() == 2 => (Routine::WriteFixed, REAL_WIDTH),
            REAL => (Routine::WriteFloating, REAL_WIDTH),
            _ => (Routine::WriteString, self.types.size(item.ty)),
        };
        if routine == Routine::WriteString {
            let text = self.aggregate(item);
            arguments.extend([self.address(text), Value::Int(default_width)]);
        } else {
            arguments.push(self.value(item));
        }
        arguments.extend(format.iter().map(|part| self.value(part)));
        arguments.extend(format.is_empty().then_some(Value::Int(default_width)));
        arguments.push(line);
        self.code.library(routine, &arguments);
    }
}
