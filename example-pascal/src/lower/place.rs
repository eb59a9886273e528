//! Variable accesses become addresses, loads and stores.

use super::Lowerer;
use crate::check::tree::{Expr, ExprKind, Place, Root, Step};
use crate::check::types::{Bounds, FieldId, Kind, REAL, TypeId};
use crate::ir::{
    Access, BinaryOp, Checks, Class, Cond, Exit, Fault, GlobalId, Op, Region, Routine, Temp, Value,
    Width,
};
use crate::syntax::ast::Packing;

/// The most bytes that are copied or cleared without a call.
const MAX_INLINE_BYTES: i64 = 96;

/// An address whose constant part is kept apart, to become an instruction's displacement.
#[derive(Clone, Copy)]
pub struct Memory {
    pub base: Value,
    pub offset: i64,
    pub region: Region,
}

impl Memory {
    pub fn at(base: Value, region: Region) -> Memory {
        Memory { base, offset: 0, region }
    }

    pub fn constant(global: GlobalId) -> Memory {
        // Nothing stores there, so any region would do.
        Memory::at(Value::Global(global), Region::Header)
    }

    pub fn plus(self, offset: i64) -> Memory {
        Memory { offset: self.offset.wrapping_add(offset), ..self }
    }
}

#[derive(Clone, Copy)]
pub enum Location {
    Temp(Temp),
    Memory(Memory),
}

impl Location {
    pub fn memory(self) -> Memory {
        match self {
            Location::Memory(memory) => memory,
            Location::Temp(_) => {
                unreachable!("only scalars whose address is never needed are temporaries")
            }
        }
    }
}

/// The widest pieces that make up `size` bytes, with their offsets.
pub fn pieces(size: i64) -> impl Iterator<Item = (i64, Width)> {
    let mut next = 0;
    std::iter::from_fn(move || {
        let width = [Width::I64, Width::U32, Width::U16, Width::U8]
            .into_iter()
            .find(|width| next + width.bytes() <= size)?;
        next += width.bytes();
        Some((next - width.bytes(), width))
    })
}

impl Lowerer<'_> {
    pub fn width(&self, ty: TypeId) -> Width {
        self.width_in(Packing::Unpacked, ty)
    }

    pub fn width_in(&self, packing: Packing, ty: TypeId) -> Width {
        match (self.types.layout_in(packing, ty).size, self.types.is_signed(ty)) {
            _ if ty == REAL => Width::Real,
            (1, false) => Width::U8,
            (1, true) => Width::I8,
            (2, false) => Width::U16,
            (2, true) => Width::I16,
            (4, false) => Width::U32,
            (4, true) => Width::I32,
            _ => Width::I64,
        }
    }

    pub fn address(&mut self, memory: Memory) -> Value {
        self.code.binary(BinaryOp::Add, memory.base, Value::Int(memory.offset))
    }

    fn access(&mut self, memory: Memory, width: Width) -> Access {
        let (base, offset) = match Access::displacement(memory.offset) {
            Some(offset) => (memory.base, offset),
            None => (self.address(memory), 0),
        };
        Access { base, offset, width, region: memory.region }
    }

    pub fn load(&mut self, memory: Memory, width: Width) -> Value {
        let access = self.access(memory, width);
        self.code.compute(width.class(), Op::Load(access))
    }

    pub fn store(&mut self, memory: Memory, width: Width, value: Value) {
        let access = self.access(memory, width);
        self.code.effect(Op::Store(access, value));
    }

    pub fn read(&mut self, location: Location, width: Width) -> Value {
        match location {
            Location::Temp(temp) => Value::Temp(temp),
            Location::Memory(memory) => self.load(memory, width),
        }
    }

    pub fn write(&mut self, location: Location, width: Width, value: Value) {
        match location {
            Location::Temp(temp) => self.code.assign(temp, value),
            Location::Memory(memory) => self.store(memory, width, value),
        }
    }

    pub fn copy(&mut self, to: Memory, from: Memory, size: Value) {
        if let Value::Int(size @ ..=MAX_INLINE_BYTES) = size {
            for (offset, width) in pieces(size) {
                let piece = self.load(from.plus(offset), width);
                self.store(to.plus(offset), width, piece);
            }
        } else {
            let arguments = [self.address(to), self.address(from), size];
            self.code.library(Routine::Copy, &arguments);
        }
    }

    pub fn clear(&mut self, memory: Memory, size: i64) {
        if size <= MAX_INLINE_BYTES {
            pieces(size)
                .for_each(|(offset, width)| self.store(memory.plus(offset), width, Value::Int(0)));
        } else {
            let arguments = [self.address(memory), Value::Int(size)];
            self.code.library(Routine::Clear, &arguments);
        }
    }

    /// Where the value of an array, a record or a string is.
    pub fn aggregate(&mut self, expr: &Expr) -> Memory {
        match &expr.kind {
            &ExprKind::String(literal) => {
                Memory::constant(self.statics.string(self.source, literal))
            }
            ExprKind::Place(place) => self.place(place).memory(),
            _ => unreachable!("no operator or function gives an array or a record"),
        }
    }

    pub fn place(&mut self, place: &Place) -> Location {
        let mut location = match place.root {
            Root::Variable(id) => self.variable(id),
            Root::Alias(alias) => Location::Memory(self.aliases[&alias]),
        };
        for step in &place.steps {
            location = Location::Memory(match *step {
                Step::Index { array, ref index } => {
                    let (position, bounds) = (self.value(index), self.bounds(array));
                    self.at(index.span);
                    self.check_index(position, bounds);
                    self.element(location.memory(), array, position, bounds.0)
                }
                Step::Field(field, span) => {
                    self.at(span);
                    self.check_variants(location.memory(), field);
                    location.memory().plus(self.types.fields[field].offset)
                }
                Step::Dereference(span) => {
                    self.at(span);
                    let pointer = self.read(location, Width::I64);
                    self.dereference(pointer)
                }
                Step::Buffer { file, span } => {
                    self.at(span);
                    let arguments =
                        [self.address(location.memory()), self.component_format(file), self.line()];
                    Memory::at(
                        self.code.library_value(Class::Integer, Routine::Buffer, &arguments),
                        Region::Heap,
                    )
                }
            });
        }
        location
    }

    /// The packing and the component type.
    pub fn component(&self, array: TypeId) -> (Packing, TypeId) {
        let Kind::Array { packing, element, .. } = self.types[array].kind else {
            unreachable!("the checker saw an array")
        };
        (packing, element)
    }

    fn stride(&mut self, array: TypeId) -> Value {
        match self.component(array) {
            (_, element) if self.types.is_conformant(element) => self.size(element),
            (packing, element) => Value::Int(self.types.layout_in(packing, element).size),
        }
    }

    pub fn bounds(&mut self, array: TypeId) -> (Value, Value) {
        match self.types[array].kind {
            Kind::Array { bounds: Bounds::Conformant { low, high }, .. } => {
                (self.variable_value(low), self.variable_value(high))
            }
            Kind::Array { index, .. } if let Some((low, high)) = self.types.range(index) => {
                (Value::Int(low), Value::Int(high))
            }
            _ => unreachable!("the checker saw an array with an ordinal index"),
        }
    }

    pub fn size(&mut self, ty: TypeId) -> Value {
        if !self.types.is_conformant(ty) {
            return Value::Int(self.types.size(ty));
        }
        let ((low, high), element) = (self.bounds(ty), self.stride(ty));
        let last = self.code.binary(BinaryOp::Sub, high, low);
        let count = self.code.binary(BinaryOp::Add, last, Value::Int(1));
        self.code.binary(BinaryOp::Mul, count, element)
    }

    /// The type of an index is never taken as proof: its variable may be undefined.
    pub fn check_index(&mut self, position: Value, bounds: (Value, Value)) {
        if let (Value::Int(low), Value::Int(high)) = bounds {
            self.check_range(position, (low, high), Fault::Index);
        } else {
            self.check(Cond::GreaterOrEqual, position, bounds.0, Fault::Index);
            self.check(Cond::LessOrEqual, position, bounds.1, Fault::Index);
        }
    }

    /// `base + position * size - low * size`, of which the last part is usually constant.
    pub fn element(
        &mut self,
        memory: Memory,
        array: TypeId,
        position: Value,
        low: Value,
    ) -> Memory {
        let size = self.stride(array);
        let memory = match self.code.binary(BinaryOp::Mul, low, size) {
            Value::Int(before) => memory.plus(before.wrapping_neg()),
            before => {
                Memory { base: self.code.binary(BinaryOp::Sub, memory.base, before), ..memory }
            }
        };
        self.indexed(memory, position, size)
    }

    pub fn indexed(&mut self, memory: Memory, position: Value, size: Value) -> Memory {
        match self.code.binary(BinaryOp::Mul, position, size) {
            Value::Int(offset) => memory.plus(offset),
            offset => {
                Memory { base: self.code.binary(BinaryOp::Add, memory.base, offset), ..memory }
            }
        }
    }

    /// Every tagged variant around a field must be active.
    fn check_variants(&mut self, record: Memory, field: FieldId) {
        let mut next = self.types.fields[field].variant.filter(|_| self.checks == Checks::On);
        while let Some(variant) = next.map(|id| &self.types.variants[id]) {
            next = variant.outer;
            let Some(tag) = variant.tag.map(|tag| &self.types.fields[tag]) else { continue };
            let value = self.load(record.plus(tag.offset), self.width_in(tag.packing, tag.ty));
            let (low, high) =
                (variant.constants[0], variant.constants[variant.constants.len() - 1]);
            if high.abs_diff(low) + 1 == variant.constants.len() as u64 {
                self.check_range(value, (low, high), Fault::Variant);
                continue;
            }
            let [active, inactive] = self.code.new_blocks();
            self.dispatch(
                value,
                variant.constants.iter().map(|&constant| (constant, active)).collect(),
                inactive,
            );
            self.code.resume(inactive);
            self.code.exit(Exit::Fail(Fault::Variant));
            self.code.resume(active);
        }
    }
}
