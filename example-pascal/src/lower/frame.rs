//! Where variables live.
//!
//! A scalar that nothing else can reach is a temporary. What a procedure shares with those nested in it
//! is gathered in one record, its frame, whose address is their static link and whose first word is its
//! own. The program's variables have fixed addresses, so the outermost procedures need no link.

use super::place::{Location, Memory};
use super::{Lowerer, Statics};
use crate::check::tree::{self, MAIN, ProcId, Role, VarId};
use crate::ir::{GlobalId, Region, Temp, Value, Width};
use support::{Idx, IndexVec, Source};

/// The size of what `Callee::Mark` saves.
const CONTEXT_SIZE: i64 = 64;
/// Links, saved contexts and whatever else is no variable's.
pub const HOUSEKEEPING: Region = Region::Private(u32::MAX);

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
    pub parent: Option<ProcId>,
    /// 0 if nothing is nested in the procedure.
    pub size: i64,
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

pub fn is_by_reference(program: &tree::Program, id: VarId) -> bool {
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

    pub fn home(&mut self, id: VarId) -> Home {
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
}
