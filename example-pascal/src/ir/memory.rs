//! Accesses to memory, and which of them may touch the same bytes.

use super::{Class, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Access {
    pub base: Value,
    pub offset: i32,
    pub width: Width,
    pub region: Region,
}

/// A load extends a narrow integer to 64 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Width {
    U8,
    I8,
    U16,
    I16,
    U32,
    I32,
    I64,
    Real,
}

impl Width {
    pub fn bytes(self) -> i64 {
        match self {
            Width::U8 | Width::I8 => 1,
            Width::U16 | Width::I16 => 2,
            Width::U32 | Width::I32 => 4,
            Width::I64 | Width::Real => 8,
        }
    }

    pub fn class(self) -> Class {
        if self == Width::Real { Class::Real } else { Class::Integer }
    }

    /// The values that a load can give.
    pub fn range(self) -> (i64, i64) {
        let bits = self.bytes() * 8;
        match self {
            Width::U8 | Width::U16 | Width::U32 => (0, (1 << bits) - 1),
            _ => (-1 << (bits - 1), !(-1 << (bits - 1))),
        }
    }
}

/// What the source tells of where an address points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Region {
    /// Within this declared variable, which no parameter ever refers to.
    Private(u32),
    /// Within this declared variable, which a parameter may refer to.
    Shared(u32),
    /// Through a pointer, or in a file's buffer.
    Heap,
    /// Through a parameter: the heap, or any shared variable.
    Parameter,
    /// The word before a variable on the heap. Only calls change it.
    Header,
}

/// A set of regions. Variables share bits, which is safe: it only makes more accesses seem to overlap.
#[derive(Clone, Copy, PartialEq)]
pub struct Regions(u32);

const HEADER: u32 = 0;
const HEAP: u32 = 1;
const PARAMETER: u32 = 2;
const FIRST_SHARED: u32 = 3;
const FIRST_PRIVATE: u32 = 12;

impl Region {
    /// Its bit, which is less than [`Regions::BITS`].
    pub fn bit(self) -> usize {
        (match self {
            Region::Header => HEADER,
            Region::Heap => HEAP,
            Region::Parameter => PARAMETER,
            Region::Shared(variable) => FIRST_SHARED + variable % (FIRST_PRIVATE - FIRST_SHARED),
            Region::Private(variable) => FIRST_PRIVATE + variable % (u32::BITS - FIRST_PRIVATE),
        }) as usize
    }

    /// The regions whose loads a store to this one may change.
    pub fn clobbers(self) -> Regions {
        Regions(match self {
            Region::Private(_) | Region::Header => 1 << self.bit(),
            Region::Shared(_) | Region::Heap => 1 << self.bit() | 1 << PARAMETER,
            Region::Parameter => (1 << FIRST_PRIVATE) - (1 << HEAP),
        })
    }
}

impl Regions {
    pub const BITS: usize = u32::BITS as usize;
    pub const NONE: Regions = Regions(0);
    pub const ALL: Regions = Regions(u32::MAX);

    pub fn contains(self, region: Region) -> bool {
        self.has_bit(region.bit())
    }

    pub fn has_bit(self, bit: usize) -> bool {
        self.0 >> bit & 1 == 1
    }
}

impl std::ops::BitOr for Regions {
    type Output = Regions;
    fn bitor(self, other: Regions) -> Regions {
        Regions(self.0 | other.0)
    }
}

impl Access {
    /// An offset that is small enough to be added to any variable's address within 32 bits.
    pub fn displacement(offset: i64) -> Option<i32> {
        (offset.unsigned_abs() < 1 << 28).then_some(offset as i32)
    }
}
