//! Where variables live, and what a procedure does on entry and exit.
//!
//! A scalar that nothing else can reach is a temporary. What a procedure shares with those nested in it
//! is gathered in one record, its frame, whose address is their static link and whose first word is its
//! own. The program's variables have fixed addresses, so the outermost procedures need no link.

use super::place::{Location, Memory};
use super::{Lowerer, Statics};
use crate::check::tree::{self, MAIN, ProcId, Role, VarId};
use crate::ir::{
    Callee, Checks, Class, Cond, Exit, Fault, GlobalId, Op, Region, Routine, Temp, Value, Width,
};
use support::{Idx, IndexVec, Source};

/// The size of what `Callee::Mark` saves.
const CONTEXT_SIZE: i64 = 64;
/// Links and saved contexts, which are no variable's.
const HOUSEKEEPING: Region = Region::Private(u32::MAX);

/// Holds a variable; or, for one that is passed by reference, its address.
#[derive(Clone, Copy)]
pub enum Home {
    Temp(Temp),
    Memory(Memory),
}

#[derive(Clone, Copy)]
enum SharedHome {
    Global(GlobalId),
    InFrame(i64),
}

pub struct Frame {
    pub name: String,
    parent: Option<ProcId>,
    /// 0 if nothing is nested in the procedure.
    size: i64,
    context: Option<SharedHome>,
}

pub struct Frames {
    frames: IndexVec<ProcId, Frame>,
    shared: IndexVec<VarId, Option<SharedHome>>,
}

impl std::ops::Index<ProcId> for Frames {
    type Output = Frame;
    fn index(&self, id: ProcId) -> &Frame {
        &self.frames[id]
    }
}

fn is_by_reference(program: &tree::Program, id: VarId) -> bool {
    let variable = &program.variables[id];
    variable.role == Role::VarParameter || program.types.is_conformant(variable.ty)
}

fn home_size(program: &tree::Program, id: VarId) -> i64 {
    if is_by_reference(program, id) { 8 } else { program.types.size(program.variables[id].ty) }
}

fn fits_temp(program: &tree::Program, id: VarId) -> bool {
    let variable = &program.variables[id];
    // Registers do not survive a `goto` out of a procedure.
    let survives = program.procedures[variable.owner].landings.is_empty();
    survives
        && !variable.captured
        && (is_by_reference(program, id)
            || (program.types.is_scalar(variable.ty) && !variable.exposed))
}

impl Frames {
    pub fn new(source: &Source, program: &tree::Program, statics: &mut Statics) -> Frames {
        let mut frames: IndexVec<ProcId, Frame> = IndexVec::new();
        for (id, procedure) in program.procedures.entries() {
            let own = source[procedure.name].to_ascii_lowercase();
            let name = match procedure.parent {
                None => "pascal_program".into(),
                Some(MAIN) => own,
                Some(parent) if frames[parent].name.len() < 100 => {
                    format!("{}.{own}", frames[parent].name)
                }
                Some(_) => format!("{own}.{id}"),
            };
            frames.push(Frame { name, parent: procedure.parent, size: 0, context: None });
            procedure.parent.into_iter().for_each(|parent| frames[parent].size = 8);
        }
        let mut allocate = |frame: &mut Frame, name: &str, size: i64| match frame.parent {
            None => SharedHome::Global(statics.variable(name.to_ascii_lowercase(), size)),
            Some(_) => {
                let offset = frame.size;
                frame.size += (size + 7) & -8;
                SharedHome::InFrame(offset)
            }
        };
        let shared = program.variables.entries().map(|(id, variable)| {
            let is_shared =
                variable.captured || (variable.owner == MAIN && !fits_temp(program, id));
            is_shared.then(|| {
                allocate(
                    &mut frames[variable.owner],
                    &source[variable.name],
                    home_size(program, id),
                )
            })
        });
        let shared = shared.collect();
        for (id, _) in
            program.procedures.entries().filter(|(_, procedure)| !procedure.landings.is_empty())
        {
            frames[id].context = Some(allocate(&mut frames[id], "goto.context", CONTEXT_SIZE));
        }
        Frames { frames, shared }
    }
}

impl Lowerer<'_> {
    /// The frame of this procedure or of one around it, by following static links.
    fn frame_of(&mut self, owner: ProcId) -> Value {
        let mut at = self.procedure;
        let mut frame = self.frame;
        while let (true, Some(parent)) = (at != owner, self.frames[at].parent) {
            frame = match (self.link, frame) {
                (Some(link), _) if at == self.procedure => Some(link),
                (_, frame) => {
                    frame.map(|frame| self.load(Memory::at(frame, HOUSEKEEPING), Width::I64))
                }
            };
            at = parent;
        }
        frame.expect("a procedure with nested ones has a frame")
    }

    /// The static link that a procedure expects, if any.
    pub fn link_for(&mut self, callee: ProcId) -> Option<Value> {
        self.frames[callee]
            .parent
            .filter(|&parent| parent != MAIN)
            .map(|parent| self.frame_of(parent))
    }

    fn shared_memory(&mut self, owner: ProcId, home: SharedHome, region: Region) -> Memory {
        match home {
            SharedHome::Global(global) => Memory::at(Value::Global(global), region),
            SharedHome::InFrame(offset) => Memory::at(self.frame_of(owner), region).plus(offset),
        }
    }

    /// The address through which a `goto` reaches a procedure around this one.
    pub fn context_of(&mut self, owner: ProcId) -> Value {
        let home = self.frames[owner].context.expect("a procedure with landings has a context");
        let memory = self.shared_memory(owner, home, HOUSEKEEPING);
        self.address(memory)
    }

    fn home(&mut self, id: VarId) -> Home {
        let variable = &self.program.variables[id];
        let is_shared = variable.exposed && !is_by_reference(self.program, id);
        let region = if is_shared {
            Region::Shared(id.index() as u32)
        } else {
            Region::Private(id.index() as u32)
        };
        if let Some(home) = self.frames.shared[id] {
            return Home::Memory(self.shared_memory(variable.owner, home, region));
        }
        if let Some(&home) = self.homes.get(&id) {
            return home;
        }
        let home = if fits_temp(self.program, id) {
            let temp = self.code.function.new_temp(self.home_width(id).class());
            self.code.function.temps[temp].name = Some(variable.name);
            Home::Temp(temp)
        } else {
            Home::Memory(Memory::at(self.code.slot(home_size(self.program, id)), region))
        };
        self.homes.insert(id, home);
        home
    }

    fn home_width(&self, id: VarId) -> Width {
        if is_by_reference(self.program, id) {
            Width::I64
        } else {
            self.width(self.program.variables[id].ty)
        }
    }

    pub fn variable(&mut self, id: VarId) -> Location {
        match (self.home(id), is_by_reference(self.program, id)) {
            (Home::Temp(temp), false) => Location::Temp(temp),
            (Home::Memory(memory), false) => Location::Memory(memory),
            (Home::Temp(temp), true) => {
                Location::Memory(Memory::at(Value::Temp(temp), Region::Parameter))
            }
            (Home::Memory(memory), true) => {
                Location::Memory(Memory::at(self.load(memory, Width::I64), Region::Parameter))
            }
        }
    }

    pub fn variable_value(&mut self, id: VarId) -> Value {
        let location = self.variable(id);
        self.read(location, self.width(self.program.variables[id].ty))
    }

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
                (self.variable(id).memory().base, self.component_size(variable.ty));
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
