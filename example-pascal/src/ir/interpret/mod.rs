//! A plain interpreter of the IR, against which compiled programs are tested. It runs in this
//! process on real addresses and with the real library, so it ends the process as a program would.

mod bridge;

use super::{
    Access, BlockId, Callee, Checks, ENTRY, Exit, Fault, FunctionId, GlobalId, Instruction, Line,
    MAIN,
};
use super::{Function, Op, Program, SlotId, Temp, Value, Width};
use crate::runtime::library::{self, Address, file, process};
use bridge::call_library;
use support::{Idx, IndexVec};

pub fn run(program: &Program, source_name: &str, arguments: Vec<Vec<u8>>) -> ! {
    assert!(program.checks == Checks::On, "only checks keep a program within its own memory");
    process::start(source_name.into(), arguments);
    let globals = program.globals.map(|global| {
        let bytes = vec![0u64; global.size as usize / 8 + 1].leak().as_mut_ptr().cast::<u8>();
        let contents = global.contents.as_deref().unwrap_or_default();
        // SAFETY: the fresh allocation has the global's size.
        unsafe { bytes.copy_from(contents.as_ptr(), contents.len()) };
        bytes.expose_provenance() as i64
    });
    let (bottom, size) = library::map_stack(0);
    let mut machine = Machine {
        program,
        globals,
        limit: bottom as i64,
        top: (bottom + size) as i64,
        frames: Vec::new(),
    };
    machine.enter(MAIN, &[]);
    while !machine.frames.is_empty() {
        machine.step();
    }
    process::finish()
}

struct Machine<'a> {
    program: &'a Program,
    globals: IndexVec<GlobalId, i64>,
    limit: i64,
    top: i64,
    frames: Vec<Frame<'a>>,
}

struct Frame<'a> {
    function: &'a Function,
    temps: IndexVec<Temp, i64>,
    slots: IndexVec<SlotId, i64>,
    /// The lowest address that it occupies.
    bottom: i64,
    at: (BlockId, usize),
    /// The context that its `Mark` was given, and where that was.
    mark: Option<(i64, (BlockId, usize))>,
}

fn fail(fault: Fault, line: Line) -> ! {
    process::fail(fault, line.into())
}

impl<'a> Machine<'a> {
    fn frame(&mut self) -> &mut Frame<'a> {
        self.frames.last_mut().expect("a program that runs has a frame")
    }

    fn value(&mut self, value: Value) -> i64 {
        match value {
            Value::Temp(temp) => self.frame().temps[temp],
            Value::Slot(slot) => self.frame().slots[slot],
            Value::Global(global) => self.globals[global],
            Value::Function(function) => function.index() as i64,
            Value::Int(value) => value,
            Value::Real(bits) => bits as i64,
        }
    }

    fn values(&mut self, values: &[Value]) -> Vec<i64> {
        values.iter().map(|&value| self.value(value)).collect()
    }

    fn enter(&mut self, id: FunctionId, arguments: &[i64]) {
        let function = &self.program.functions[id];
        // The frame itself is charged to the stack, so that endless recursion exhausts it.
        let mut bottom = self.frames.last().map_or(self.top, |frame| frame.bottom)
            - 128
            - 8 * function.temps.len() as i64;
        let slots = function.slots.map(|size| {
            bottom -= (size + 7) & -8;
            bottom
        });
        if bottom < self.limit {
            fail(Fault::Stack, function.line);
        }
        self.frames.push(Frame {
            function,
            temps: function.temps.map(|_| 0),
            slots,
            bottom,
            at: (ENTRY, 0),
            mark: None,
        });
        self.go(ENTRY, arguments);
    }

    fn go(&mut self, block: BlockId, arguments: &[i64]) {
        let frame = self.frame();
        frame.at = (block, 0);
        frame.function.blocks[block]
            .parameters
            .iter()
            .zip(arguments)
            .for_each(|(&temp, &value)| frame.temps[temp] = value);
    }

    /// Ends the current instruction.
    fn finish(&mut self, result: i64) {
        let Some(frame) = self.frames.last_mut() else { return };
        if let Some(temp) = frame.function.blocks[frame.at.0].instructions[frame.at.1].result {
            frame.temps[temp] = result;
        }
        frame.at.1 += 1;
    }

    fn holds(&mut self, cond: super::Cond, a: Value, b: Value) -> bool {
        cond.holds(self.frame().function.class(a), self.value(a), self.value(b))
    }

    fn step(&mut self) {
        let Frame { function, at: (block, index), .. } = *self.frame();
        let block = &function.blocks[block];
        if let Some(instruction) = block.instructions.get(index) {
            return self.execute(instruction);
        }
        let edge = match block.exit {
            Exit::Jump(ref edge) => edge,
            Exit::Branch(cond, a, b, ref edges) => &edges[usize::from(!self.holds(cond, a, b))],
            Exit::Table(index, ref edges) => &edges[self.value(index) as usize],
            Exit::Return(value) => {
                let result = value.map_or(0, |value| self.value(value));
                self.frames.pop();
                return self.finish(result);
            }
            Exit::Fail(fault) => fail(fault, block.exit_line),
            Exit::Unreachable => unreachable!("a block that ends so never ends"),
        };
        let arguments = self.values(&edge.arguments);
        self.go(edge.target, &arguments);
    }

    fn address(&mut self, access: Access) -> *mut u8 {
        std::ptr::with_exposed_provenance_mut(
            (self.value(access.base) + i64::from(access.offset)) as usize,
        )
    }

    fn execute(&mut self, &Instruction { ref op, line, .. }: &Instruction) {
        let result = match *op {
            Op::Copy(a) => self.value(a),
            Op::Unary(operator, a) => operator.apply(self.value(a)),
            Op::Binary(operator, a, b) => operator
                .apply(self.value(a), self.value(b))
                .unwrap_or_else(|| fail(Fault::Overflow, line)),
            Op::Compare(cond, a, b) => self.holds(cond, a, b).into(),
            Op::Select(flag, a, b) => {
                if self.value(flag) != 0 {
                    self.value(a)
                } else {
                    self.value(b)
                }
            }
            Op::Load(access) => {
                let (mut bytes, size) = ([0; 8], access.width.bytes());
                // SAFETY: the program's checks keep its accesses within its variables.
                unsafe { self.address(access).copy_to(bytes.as_mut_ptr(), size as usize) };
                let spare = if matches!(access.width, Width::I8 | Width::I16 | Width::I32) {
                    64 - 8 * size
                } else {
                    0
                };
                i64::from_le_bytes(bytes) << spare >> spare
            }
            Op::Store(access, value) => {
                let bytes = self.value(value).to_le_bytes();
                // SAFETY: as for a load.
                unsafe {
                    self.address(access).copy_from(bytes.as_ptr(), access.width.bytes() as usize)
                };
                0
            }
            Op::Check(cond, a, b, _) if self.holds(cond, a, b) => 0,
            Op::CheckRange(a, low, high, _) if (low..=high).contains(&self.value(a)) => 0,
            Op::Check(.., fault) | Op::CheckRange(.., fault) => fail(fault, line),
            Op::Call(callee, ref arguments) => {
                let arguments = self.values(arguments);
                return self.call(callee, &arguments);
            }
        };
        self.finish(result);
    }

    fn call(&mut self, callee: Callee, arguments: &[i64]) {
        match callee {
            Callee::Function(id) => self.enter(id, arguments),
            Callee::Indirect => self.enter(FunctionId::new(arguments[0] as usize), &arguments[1..]),
            Callee::Library(routine) => self.finish(call_library(routine, arguments)),
            Callee::Mark => {
                self.frame().mark = Some((arguments[0], self.frame().at));
                self.finish(0);
            }
            Callee::Jump => loop {
                if let Some((_, at)) =
                    self.frame().mark.filter(|&(context, _)| context == arguments[0])
                {
                    self.frame().at = at;
                    file::close_files(
                        Address(self.limit as usize),
                        self.frame().bottom - self.limit,
                    );
                    return self.finish(arguments[1]);
                }
                self.frames.pop();
            },
        }
    }
}
