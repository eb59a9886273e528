//! Types, their layout in memory, and the standard's rules for when two of them agree.

use super::tree::VarId;
use crate::syntax::ast::Packing;
use rustc_hash::FxHashMap;
use std::ops::{Index, RangeInclusive};
use support::{IndexVec, index_type};

index_type!(
    /// Two types are the same only if they have the same index: Pascal has name equivalence.
    pub struct TypeId
);
index_type!(pub struct FieldId);
index_type!(pub struct VariantId);

pub enum Kind {
    /// The type of whatever has been reported. It agrees with everything, so nothing echoes.
    Error,
    Integer,
    Real,
    Boolean,
    Char,
    Enumeration {
        names: Vec<String>,
    },
    Subrange {
        host: TypeId,
        low: i64,
        high: i64,
    },
    Array {
        packing: Packing,
        index: TypeId,
        element: TypeId,
        bounds: Bounds,
    },
    Record {
        packing: Packing,
        variants: Option<VariantPart>,
    },
    /// A constructor has no packing of its own, and `[]` no base either.
    Set {
        packing: Option<Packing>,
        base: Option<TypeId>,
    },
    File {
        packing: Packing,
        component: TypeId,
    },
    Text,
    Pointer {
        domain: TypeId,
    },
    Nil,
    /// Of a procedure or function that is a parameter.
    Routine(Signature),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Bounds {
    /// Those of the index type.
    Fixed,
    /// Hidden parameters of the procedure.
    Conformant { low: VarId, high: VarId },
}

#[derive(Clone, Default)]
pub struct Signature {
    /// The sections, such as `a, b: t`, which congruent lists must share.
    pub sections: Vec<Vec<VarId>>,
    pub result: Option<TypeId>,
}

pub struct Field {
    pub ty: TypeId,
    pub offset: i64,
    /// Of its record.
    pub packing: Packing,
    pub is_tag: bool,
    /// The innermost variant that holds it.
    pub variant: Option<VariantId>,
}

pub struct VariantPart {
    pub tag_type: TypeId,
    /// By case constant.
    pub variants: FxHashMap<i64, VariantId>,
}

pub struct Variant {
    pub tag: Option<FieldId>,
    /// In rising order.
    pub constants: Vec<i64>,
    pub outer: Option<VariantId>,
    pub inner: Option<VariantPart>,
}

#[derive(Clone, Copy)]
pub struct Layout {
    pub size: i64,
    pub align: i64,
    pub has_file: bool,
    pub has_pointer: bool,
}

impl Layout {
    pub const fn plain(size: i64, align: i64) -> Layout {
        Layout { size, align, has_file: false, has_pointer: false }
    }

    /// The fewest bytes, of 1, 2, 4 or 8, that hold a range.
    pub fn ordinal(low: i64, high: i64) -> Layout {
        let fits = |bits: i64| {
            if low < 0 {
                low >= -1 << (bits - 1) && high < 1 << (bits - 1)
            } else {
                high < 1 << bits
            }
        };
        let size = [1, 2, 4].into_iter().find(|size| fits(size * 8)).unwrap_or(8);
        Layout::plain(size, size)
    }

    pub const FILE: Layout = Layout { has_file: true, ..Layout::plain(8, 8) };
    pub const POINTER: Layout = Layout { has_pointer: true, ..Layout::plain(8, 8) };
}

pub struct Type {
    pub kind: Kind,
    pub layout: Layout,
    /// The first identifier that was defined as this type.
    pub name: Option<String>,
}

pub struct Types {
    all: IndexVec<TypeId, Type>,
    pub fields: IndexVec<FieldId, Field>,
    pub variants: IndexVec<VariantId, Variant>,
}

impl Index<TypeId> for Types {
    type Output = Type;
    fn index(&self, id: TypeId) -> &Type {
        &self.all[id]
    }
}

pub const ERROR: TypeId = TypeId(0);
pub const INTEGER: TypeId = TypeId(1);
pub const REAL: TypeId = TypeId(2);
pub const BOOLEAN: TypeId = TypeId(3);
pub const CHAR: TypeId = TypeId(4);
pub const TEXT: TypeId = TypeId(5);
pub const NIL: TypeId = TypeId(6);

impl Types {
    pub fn new() -> Types {
        let required = [
            ("?", Kind::Error, Layout::plain(0, 1)),
            ("integer", Kind::Integer, Layout::plain(8, 8)),
            ("real", Kind::Real, Layout::plain(8, 8)),
            ("Boolean", Kind::Boolean, Layout::plain(1, 1)),
            ("char", Kind::Char, Layout::plain(1, 1)),
            ("text", Kind::Text, Layout::FILE),
            ("nil", Kind::Nil, Layout::POINTER),
        ];
        let all = required.into_iter().map(|(name, kind, layout)| Type {
            kind,
            layout,
            name: Some(name.into()),
        });
        Types { all: all.collect(), fields: IndexVec::new(), variants: IndexVec::new() }
    }

    pub fn add(&mut self, kind: Kind, layout: Layout) -> TypeId {
        self.all.push(Type { kind, layout, name: None })
    }

    pub fn edit(&mut self, id: TypeId) -> &mut Type {
        &mut self.all[id]
    }

    pub fn size(&self, id: TypeId) -> i64 {
        self[id].layout.size
    }

    /// A subrange is as large as its host, except as a component of something packed.
    pub fn layout_in(&self, packing: Packing, id: TypeId) -> Layout {
        match (packing, &self[id].kind) {
            (Packing::Packed, &Kind::Subrange { low, high, .. }) => Layout::ordinal(low, high),
            _ => self[id].layout,
        }
    }

    pub fn host(&self, id: TypeId) -> TypeId {
        match self[id].kind {
            Kind::Subrange { host, .. } => host,
            _ => id,
        }
    }

    /// The least and greatest values of an ordinal type.
    pub fn range(&self, id: TypeId) -> Option<(i64, i64)> {
        match self[id].kind {
            Kind::Integer => Some((i64::MIN, i64::MAX)),
            Kind::Boolean => Some((0, 1)),
            Kind::Char => Some((0, 255)),
            Kind::Enumeration { ref names } => Some((0, names.len() as i64 - 1)),
            Kind::Subrange { low, high, .. } => Some((low, high)),
            _ => None,
        }
    }

    pub fn is_ordinal(&self, id: TypeId) -> bool {
        self.range(id).is_some()
    }

    pub fn is_signed(&self, id: TypeId) -> bool {
        self.range(id).is_some_and(|(low, _)| low < 0)
    }

    pub fn is_number(&self, id: TypeId) -> bool {
        id == REAL || self.host(id) == INTEGER
    }

    pub fn is_set(&self, id: TypeId) -> bool {
        matches!(self[id].kind, Kind::Set { .. })
    }

    pub fn is_pointer(&self, id: TypeId) -> bool {
        matches!(self[id].kind, Kind::Pointer { .. } | Kind::Nil)
    }

    /// Whether a value fits in a register.
    pub fn is_scalar(&self, id: TypeId) -> bool {
        id == REAL || self.is_ordinal(id) || self.is_pointer(id)
    }

    pub fn is_conformant(&self, id: TypeId) -> bool {
        matches!(self[id].kind, Kind::Array { bounds: Bounds::Conformant { .. }, .. })
    }

    /// The bound identifiers of a conformant array, outermost first.
    pub fn bound_variables(&self, mut id: TypeId) -> Vec<VarId> {
        let mut all = Vec::new();
        while let Kind::Array { bounds: Bounds::Conformant { low, high }, element, .. } =
            self[id].kind
        {
            all.extend([low, high]);
            id = element;
        }
        all
    }

    pub fn component(&self, file: TypeId) -> Option<TypeId> {
        match self[file].kind {
            Kind::File { component, .. } => Some(component),
            Kind::Text => Some(CHAR),
            _ => None,
        }
    }

    /// That of a record, or the one `within` one of its variants.
    pub fn variant_part(&self, record: TypeId, within: Option<VariantId>) -> Option<&VariantPart> {
        match (within, &self[record].kind) {
            (Some(variant), _) => self.variants[variant].inner.as_ref(),
            (None, Kind::Record { variants, .. }) => variants.as_ref(),
            (None, _) => None,
        }
    }

    /// The least and greatest members that a set type allows.
    pub fn members(&self, set: TypeId) -> Option<(i64, i64)> {
        match self[set].kind {
            Kind::Set { base, .. } => self.range(base?),
            _ => None,
        }
    }

    /// Member `m` is bit `m mod 64` of word `m / 64`, rounded down, in every set. A variable holds
    /// only the words that its members need.
    pub fn set_words((low, high): (i64, i64)) -> RangeInclusive<i64> {
        low >> 6..=high >> 6
    }

    /// 6.4.3.2: a packed array of char, indexed from 1 to an integer greater than 1.
    pub fn string_length(&self, id: TypeId) -> Option<i64> {
        let Kind::Array { packing: Packing::Packed, index, element: CHAR, bounds: Bounds::Fixed } =
            self[id].kind
        else {
            return None;
        };
        match self[index].kind {
            Kind::Subrange { host: INTEGER, low: 1, high } if high > 1 => Some(high),
            _ => None,
        }
    }

    /// 6.4.5.
    pub fn compatible(&self, a: TypeId, b: TypeId) -> bool {
        match (&self[a].kind, &self[b].kind) {
            (Kind::Error, _) | (_, Kind::Error) => true,
            (Kind::Nil, Kind::Pointer { .. }) | (Kind::Pointer { .. }, Kind::Nil) => true,
            (&Kind::Set { packing: p, base: x }, &Kind::Set { packing: q, base: y }) => {
                p.zip(q).is_none_or(|(p, q)| p == q)
                    && x.zip(y).is_none_or(|(x, y)| self.compatible(x, y))
            }
            _ => {
                self.host(a) == self.host(b)
                    || self.string_length(a).is_some_and(|n| self.string_length(b) == Some(n))
            }
        }
    }
}
