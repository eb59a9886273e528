//! The intermediate representation: three-address code in basic blocks.
//!
//! Lowering assigns a temporary as often as it likes. The optimiser first renames temporaries into
//! static single assignment form, where blocks take parameters in place of φ-functions, and leaves that
//! form at its end. Nothing here knows Pascal's types or any machine's instructions.

pub mod flow;
#[cfg(native)]
pub mod interpret;
pub mod loops;
mod memory;
mod operator;
pub mod verify;

pub use crate::runtime::Fault;
pub use memory::{Access, Region, Regions, Width};
pub use operator::{BinaryOp, Cond, UnaryOp};
use support::{IndexVec, Span, index_type};

index_type!(pub struct Temp);
index_type!(pub struct BlockId);
index_type!(pub struct SlotId);
index_type!(pub struct GlobalId);
index_type!(pub struct FunctionId);

/// A line of the source, from 1.
pub type Line = u32;

pub const MAIN: FunctionId = FunctionId(0);
/// No edge leads here, and its parameters are the function's.
pub const ENTRY: BlockId = BlockId(0);

pub struct Program {
    pub globals: IndexVec<GlobalId, Global>,
    /// A function without blocks has been removed.
    pub functions: IndexVec<FunctionId, Function>,
    pub checks: Checks,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Checks {
    On,
    Off,
}

pub struct Global {
    pub name: String,
    pub size: i64,
    /// A constant's bytes. A variable starts as zeros.
    pub contents: Option<Box<[u8]>>,
}

#[derive(Clone, Default)]
pub struct Function {
    pub name: String,
    pub line: Line,
    pub temps: IndexVec<Temp, TempInfo>,
    /// The sizes of its variables in memory.
    pub slots: IndexVec<SlotId, i64>,
    pub blocks: IndexVec<BlockId, Block>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// Also Booleans, characters and addresses.
    Integer,
    Real,
}

#[derive(Clone, Copy)]
pub struct TempInfo {
    pub class: Class,
    /// Of the variable that it stands for.
    pub name: Option<Span>,
    /// For a parameter that is an address, how many bytes can always be read there.
    pub extent: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Value {
    Temp(Temp),
    /// The address of a slot, a global or a function.
    Slot(SlotId),
    Global(GlobalId),
    Function(FunctionId),
    Int(i64),
    /// The bits of a double.
    Real(u64),
}

#[derive(Clone, Default)]
pub struct Block {
    pub parameters: Vec<Temp>,
    pub instructions: Vec<Instruction>,
    pub exit: Exit,
    pub exit_line: Line,
}

#[derive(Clone)]
pub struct Instruction {
    pub result: Option<Temp>,
    pub op: Op,
    pub line: Line,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Op {
    Copy(Value),
    Unary(UnaryOp, Value),
    Binary(BinaryOp, Value, Value),
    /// 1 if the condition holds, else 0.
    Compare(Cond, Value, Value),
    /// The second integer if the first is not 0, else the third.
    Select(Value, Value, Value),
    Load(Access),
    Store(Access, Value),
    /// Stops the program unless the condition holds.
    Check(Cond, Value, Value, Fault),
    /// Stops the program unless the value is within the bounds.
    CheckRange(Value, i64, i64, Fault),
    Call(Callee, Box<[Value]>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Callee {
    Function(FunctionId),
    /// The first argument is the function. It may take fewer arguments than it is given.
    Indirect,
    Library(Routine),
    /// Like `setjmp`: gives 0, and later the value of each `Jump` to the same 64 bytes.
    /// No temporary may be live across it.
    Mark,
    Jump,
}

macro_rules! declare_routines {
    ($($variant:ident = $module:ident::$name:ident($($parameter:ident: $type:ty),*) $(-> $result:ty)?;)*) => {
        /// An entry point of the run-time library.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Routine { $($variant,)* }

        impl Routine {
            pub fn name(self) -> &'static str {
                match self { $(Routine::$variant => stringify!($name),)* }
            }
        }
    };
}
routines!(declare_routines);

#[derive(Clone, Default)]
pub enum Exit {
    Jump(Edge),
    /// To the first edge if the condition holds.
    Branch(Cond, Value, Value, [Edge; 2]),
    /// The value is an index of the edges.
    Table(Value, Vec<Edge>),
    Return(Option<Value>),
    Fail(Fault),
    #[default]
    Unreachable,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Edge {
    pub target: BlockId,
    pub arguments: Vec<Value>,
}

impl From<BlockId> for Edge {
    fn from(target: BlockId) -> Edge {
        Edge { target, arguments: Vec::new() }
    }
}

impl Value {
    pub fn real(value: f64) -> Value {
        Value::Real(value.to_bits())
    }

    pub fn zero(class: Class) -> Value {
        if class == Class::Real { Value::Real(0) } else { Value::Int(0) }
    }

    pub fn temp(self) -> Option<Temp> {
        if let Value::Temp(temp) = self { Some(temp) } else { None }
    }
}

impl Callee {
    pub fn clobbers(self) -> Regions {
        use Routine::*;
        match self {
            Callee::Library(Sin | Cos | Arctan | Exp | Ln | Compare) => Regions::NONE,
            Callee::Library(Copy | Clear | CloseFiles) => Regions::ALL,
            // The others write only to the heap and to what the library owns.
            Callee::Library(_) => Region::Heap.clobbers() | Region::Header.clobbers(),
            _ => Regions::ALL,
        }
    }
}

/// The body of `Op::operands` and of `Op::operands_mut`.
macro_rules! visit_operands {
    ($op:expr, $visit:ident) => {
        match $op {
            Op::Copy(a)
            | Op::Unary(_, a)
            | Op::CheckRange(a, ..)
            | Op::Load(Access { base: a, .. }) => $visit(a),
            Op::Binary(_, a, b)
            | Op::Compare(_, a, b)
            | Op::Check(_, a, b, _)
            | Op::Store(Access { base: a, .. }, b) => [a, b].into_iter().for_each($visit),
            Op::Select(a, b, c) => [a, b, c].into_iter().for_each($visit),
            Op::Call(_, arguments) => IntoIterator::into_iter(arguments).for_each($visit),
        }
    };
}

impl Op {
    #[inline]
    pub fn operands(&self, mut visit: impl FnMut(Value)) {
        let mut visit = |value: &Value| visit(*value);
        visit_operands!(self, visit)
    }

    #[inline]
    pub fn operands_mut(&mut self, mut visit: impl FnMut(&mut Value)) {
        visit_operands!(self, visit)
    }

    /// Whether it may stop the program with an error.
    pub fn may_fail(&self) -> bool {
        match self {
            Op::Binary(operator, ..) => operator.is_checked(),
            Op::Check(..) | Op::CheckRange(..) | Op::Call(..) => true,
            _ => false,
        }
    }

    /// Whether it must run even if nothing uses its result.
    pub fn has_effect(&self) -> bool {
        self.may_fail() || matches!(self, Op::Store(..))
    }

    pub fn clobbers(&self) -> Regions {
        match self {
            Op::Store(access, _) => access.region.clobbers(),
            Op::Call(callee, _) => callee.clobbers(),
            _ => Regions::NONE,
        }
    }
}

impl Exit {
    pub fn edges(&self) -> &[Edge] {
        match self {
            Exit::Jump(edge) => std::slice::from_ref(edge),
            Exit::Branch(.., edges) => edges,
            Exit::Table(_, edges) => edges,
            _ => &[],
        }
    }

    pub fn edges_mut(&mut self) -> &mut [Edge] {
        match self {
            Exit::Jump(edge) => std::slice::from_mut(edge),
            Exit::Branch(.., edges) => edges,
            Exit::Table(_, edges) => edges,
            _ => &mut [],
        }
    }

    /// The values that it uses itself, apart from the arguments of its edges.
    pub fn own_operands(&self, mut visit: impl FnMut(Value)) {
        match *self {
            Exit::Branch(_, a, b, _) => [a, b].into_iter().for_each(visit),
            Exit::Table(a, _) | Exit::Return(Some(a)) => visit(a),
            _ => {}
        }
    }

    pub fn operands(&self, mut visit: impl FnMut(Value)) {
        self.own_operands(&mut visit);
        self.edges().iter().flat_map(|edge| &edge.arguments).copied().for_each(visit);
    }

    pub fn operands_mut(&mut self, mut visit: impl FnMut(&mut Value)) {
        match self {
            Exit::Branch(_, a, b, _) => [a, b].into_iter().for_each(&mut visit),
            Exit::Table(a, _) | Exit::Return(Some(a)) => visit(a),
            _ => {}
        }
        self.edges_mut().iter_mut().flat_map(|edge| &mut edge.arguments).for_each(visit);
    }
}

impl Block {
    pub fn operands(&self, mut visit: impl FnMut(Value)) {
        self.instructions.iter().for_each(|instruction| instruction.op.operands(&mut visit));
        self.exit.operands(visit);
    }

    pub fn operands_mut(&mut self, mut visit: impl FnMut(&mut Value)) {
        self.instructions
            .iter_mut()
            .for_each(|instruction| instruction.op.operands_mut(&mut visit));
        self.exit.operands_mut(visit);
    }

    pub fn definitions(&self) -> impl Iterator<Item = Temp> {
        self.parameters
            .iter()
            .copied()
            .chain(self.instructions.iter().filter_map(|instruction| instruction.result))
    }
}

impl Function {
    pub fn new_temp(&mut self, class: Class) -> Temp {
        self.temps.push(TempInfo { class, name: None, extent: 0 })
    }

    pub fn class(&self, value: Value) -> Class {
        match value {
            Value::Temp(temp) => self.temps[temp].class,
            Value::Real(_) => Class::Real,
            _ => Class::Integer,
        }
    }

    pub fn instructions(&self) -> impl Iterator<Item = &Instruction> {
        self.blocks.iter().flat_map(|block| &block.instructions)
    }

    pub fn size(&self) -> usize {
        self.blocks.iter().map(|block| block.instructions.len() + 1).sum()
    }

    /// Whether optimising it would take too long.
    pub fn is_huge(&self) -> bool {
        self.size() > 750_000
    }

    /// Whether a `goto` in a nested procedure may land in it.
    pub fn has_landings(&self) -> bool {
        self.instructions().any(|instruction| matches!(instruction.op, Op::Call(Callee::Mark, _)))
    }

    pub fn definition_counts(&self) -> IndexVec<Temp, u32> {
        let mut counts = self.temps.map(|_| 0);
        self.blocks.iter().flat_map(Block::definitions).for_each(|temp| counts[temp] += 1);
        counts
    }

    pub fn use_counts(&self) -> IndexVec<Temp, u32> {
        let mut counts = self.temps.map(|_| 0);
        for block in &self.blocks {
            block.operands(|value| value.temp().into_iter().for_each(|temp| counts[temp] += 1));
        }
        counts
    }

    /// Keeps only these blocks, and numbers them in this order.
    pub fn reorder(&mut self, order: &[BlockId]) {
        let mut renamed = self.blocks.map(|_| ENTRY);
        let mut blocks = IndexVec::from(Vec::with_capacity(order.len()));
        for &block in order {
            renamed[block] = blocks.push(std::mem::take(&mut self.blocks[block]));
        }
        for edge in blocks.iter_mut().flat_map(|block| block.exit.edges_mut()) {
            edge.target = renamed[edge.target];
        }
        self.blocks = blocks;
    }
}

impl Program {
    /// Those that have not been removed.
    pub fn live_functions(&self) -> impl Iterator<Item = (FunctionId, &Function)> {
        self.functions.entries().filter(|(_, function)| !function.blocks.is_empty())
    }
}
