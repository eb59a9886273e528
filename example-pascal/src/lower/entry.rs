//! What a procedure does on entry and on exit.

use super::Lowerer;
use super::frame::{Frame, HOUSEKEEPING, Home, is_by_reference};
use super::place::{Location, Memory};
use crate::check::tree::{self, MAIN, Role, VarId};
use crate::ir::{Callee, Checks, Class, Cond, Exit, Fault, Op, Region, Routine, Value, Width};
use support::Idx;

impl Lowerer<'_> {
    pub fn body(&mut self) {
        let procedure = &self.program.procedures[self.procedure];
        self.at(procedure.name);
        self.code.function.line = self.code.line;
        let Frame { size, parent, .. } = self.frames[self.procedure];
        self.frame = (size > 0 && parent.is_some()).then(|| self.code.slot(size));
        self.receive_parameters();
        let results = procedure.result.iter().flat_map(|result| [result.value, result.is_defined]);
        procedure
            .locals
            .iter()
            .copied()
            .chain(results)
            .for_each(|variable| self.initialize(variable));
        if self.procedure == MAIN {
            self.bind_files();
        }
        if !procedure.landings.is_empty() {
            self.landing_pad(&procedure.landings);
        }

        self.statements(&procedure.body);

        self.at(support::Span { start: procedure.body_span.end - 1, ..procedure.body_span });
        let result = procedure.result.map(|result| {
            let is_defined = self.variable_value(result.is_defined);
            self.check(Cond::NotEqual, is_defined, Value::Int(0), Fault::NoResult);
            self.variable_value(result.value)
        });
        for &local in procedure.locals.iter().filter(|_| parent.is_some()) {
            if let Location::Memory(memory) = self.variable(local) {
                self.close_files(memory, self.program.variables[local].ty);
            }
        }
        self.code.exit(Exit::Return(result));
    }

    /// The order is that of the heading, with each conformant section's bounds after it and the link last.
    fn receive_parameters(&mut self) {
        let procedure = &self.program.procedures[self.procedure];
        for section in &procedure.signature.sections {
            let bounds = self.types.bound_variables(self.program.variables[section[0]].ty);
            section.iter().chain(&bounds).for_each(|&parameter| self.receive(parameter));
        }
        if procedure.parent.is_some_and(|parent| parent != MAIN) {
            let link = Value::Temp(self.code.parameter(
                Class::Integer,
                procedure.parent.map_or(0, |parent| self.frames[parent].size),
            ));
            if let Some(frame) = self.frame {
                self.store(Memory::at(frame, HOUSEKEEPING), Width::I64, link);
            }
            self.link = procedure.landings.is_empty().then_some(link);
        }
    }

    fn receive(&mut self, id: VarId) {
        let tree::Variable { name, ty, role, .. } = self.program.variables[id];
        let by_value = self.types.is_scalar(ty) && !is_by_reference(self.program, id);
        let width = if by_value { self.width(ty) } else { Width::I64 };
        let extent =
            if by_value || role == Role::RoutineParameter { 0 } else { self.types.size(ty) };
        let incoming = self.code.parameter(width.class(), extent);
        self.code.function.temps[incoming].name = Some(name);
        let value = Value::Temp(incoming);
        match self.home(id) {
            Home::Temp(temp) => self.code.assign(temp, value),
            Home::Memory(memory) if by_value || is_by_reference(self.program, id) => {
                self.store(memory, width, value)
            }
            Home::Memory(memory) if role == Role::RoutineParameter => {
                let link = Value::Temp(self.code.parameter(Class::Integer, 0));
                self.store(memory, Width::I64, value);
                self.store(memory.plus(8), Width::I64, link);
            }
            Home::Memory(memory) => {
                self.copy(memory, Memory::at(value, Region::Parameter), Value::Int(extent))
            }
        }
    }

    /// Scalars start as zero, so that every path defines them; so do files, and pointers if they are checked.
    fn initialize(&mut self, id: VarId) {
        let ty = self.program.variables[id].ty;
        let layout = self.types[ty].layout;
        match self.home(id) {
            Home::Temp(temp) => self.code.assign(temp, Value::zero(self.width(ty).class())),
            Home::Memory(_) if self.procedure == MAIN => {}
            Home::Memory(memory) if self.types.is_scalar(ty) => {
                self.store(memory, self.width(ty), Value::zero(self.width(ty).class()))
            }
            Home::Memory(memory)
                if layout.has_file || (layout.has_pointer && self.checks == Checks::On) =>
            {
                self.clear(memory, layout.size)
            }
            Home::Memory(_) => {}
        }
    }

    fn bind_files(&mut self) {
        for (descriptor, file) in (0..).zip([self.program.input, self.program.output]) {
            if let Some(file) = file.map(|file| self.variable(file).memory().base) {
                self.code.library(Routine::BindStandard, &[file, Value::Int(descriptor)]);
            }
        }
        for (argument, &id) in (0..).zip(&self.program.external_files) {
            let variable = &self.program.variables[id];
            let name = self.source[variable.name].as_bytes();
            let (text, length) =
                (Value::Global(self.statics.constant(name)), Value::Int(name.len() as i64));
            let (file, component) =
                (self.variable(id).memory().base, self.component_format(variable.ty));
            self.code.library(
                Routine::BindNamed,
                &[file, component, Value::Int(argument), text, length],
            );
        }
    }

    /// Marks where a `goto` from a nested procedure arrives, and sends it on to its label.
    fn landing_pad(&mut self, landings: &[tree::LabelId]) {
        let context = self.context_of(self.procedure);
        let arrival = self.code.compute(Class::Integer, Op::Call(Callee::Mark, [context].into()));
        let start = self.code.new_block();
        let cases: Vec<_> =
            landings.iter().map(|&label| (Self::landing_code(label), self.label(label))).collect();
        self.dispatch(arrival, cases, start);
        self.code.resume(start);
    }

    /// Never 0, which `Mark` gives when it is first reached.
    pub fn landing_code(label: tree::LabelId) -> i64 {
        label.index() as i64 + 1
    }
}
