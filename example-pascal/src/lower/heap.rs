//! Pointers, `new` and `dispose`. See [`GENERATION_BITS`] for how a disposed pointer is caught.

use super::Lowerer;
use super::place::Memory;
use crate::check::tree::{Expr, Place};
use crate::check::types::{FieldId, Kind, TypeId};
use crate::ir::{BinaryOp, Checks, Class, Cond, Fault, Region, Routine, Value, Width};
use crate::runtime::GENERATION_BITS;

impl Lowerer<'_> {
    fn target(&mut self, pointer: Value) -> Memory {
        let address = match self.checks {
            Checks::On => {
                self.code.binary(BinaryOp::ShiftRight, pointer, Value::Int(GENERATION_BITS))
            }
            Checks::Off => pointer,
        };
        Memory::at(address, Region::Heap)
    }

    pub fn dereference(&mut self, pointer: Value) -> Memory {
        self.check(Cond::NotEqual, pointer, Value::Int(0), Fault::NilPointer);
        let target = self.target(pointer);
        if self.checks == Checks::On {
            let header =
                self.load(Memory { region: Region::Header, ..target.plus(-8) }, Width::I64);
            self.check(Cond::Equal, pointer, header, Fault::DisposedPointer);
        }
        target
    }

    /// The domain of a pointer type, the size that the heap gives it, and the free list for that size.
    fn pool(&mut self, pointer: TypeId) -> (TypeId, i64, Value) {
        let domain =
            if let Kind::Pointer { domain } = self.types[pointer].kind { domain } else { pointer };
        let size = (self.types.size(domain).max(1) + 7) & -8;
        (domain, size, Value::Global(self.statics.pool(size)))
    }

    /// Every variant gets room, whatever the case constants.
    pub fn new_variable(&mut self, place: &Place, tags: &[(FieldId, i64)]) {
        let (domain, size, pool) = self.pool(place.ty);
        let routine = if self.checks == Checks::On { Routine::NewChecked } else { Routine::New };
        let pointer = self.code.library_value(
            Class::Integer,
            routine,
            &[pool, Value::Int(size), self.line()],
        );
        if self.checks == Checks::Off && self.types[domain].layout.has_file {
            self.clear(Memory::at(pointer, Region::Heap), size);
        }
        for &(tag, value) in tags {
            let (tag, target) = (&self.types.fields[tag], self.target(pointer));
            self.store(
                target.plus(tag.offset),
                self.width_in(tag.packing, tag.ty),
                Value::Int(value),
            );
        }
        let location = self.place(place);
        self.write(location, Width::I64, pointer);
    }

    pub fn dispose(&mut self, expr: &Expr) {
        let pointer = self.value(expr);
        let ((domain, _, pool), target) = (self.pool(expr.ty), self.dereference(pointer));
        self.close_files(target, domain);
        let routine =
            if self.checks == Checks::On { Routine::DisposeChecked } else { Routine::Dispose };
        self.code.library(routine, &[pool, target.base]);
    }
}
