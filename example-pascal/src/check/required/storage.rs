//! `new`, `dispose`, `pack` and `unpack` (6.6.5.3, 6.6.5.4).

use super::Required;
use crate::check::Checker;
use crate::check::tree::{Packer, Place, StatementKind, Transfer};
use crate::check::types::{FieldId, Kind, TypeId};
use crate::syntax::ast::{Argument, Name, Packing};

impl Checker<'_> {
    pub fn new_or_dispose(
        &mut self,
        required: Required,
        name: Name,
        arguments: &[Argument],
    ) -> Option<StatementKind> {
        let Some((Argument { value: pointer, .. }, constants)) = arguments.split_first() else {
            self.count_arguments(name, arguments, 1);
            return None;
        };
        let tags = |checker: &mut Self, ty: TypeId| match checker.types()[ty].kind {
            Kind::Pointer { domain } => checker.tags(domain, constants),
            _ => {
                checker.unexpected(ty, pointer.span, "a pointer");
                None
            }
        };
        if required == Required::New {
            let (place, _) = self.variable_argument(pointer)?;
            tags(self, place.ty).map(|tags| StatementKind::New(place, tags))
        } else {
            let value = self.expression(pointer);
            tags(self, value.ty).map(|_| StatementKind::Dispose(value))
        }
    }

    /// Each constant selects a variant of the part that is nested in the variant before it.
    fn tags(&mut self, record: TypeId, constants: &[Argument]) -> Option<Vec<(FieldId, i64)>> {
        let (mut tags, mut selected) = (Vec::new(), None);
        for Argument { value: constant, .. } in constants {
            if let Kind::Error = self.types()[record].kind {
                return None;
            }
            let Some(tag_type) =
                self.types().variant_part(record, selected).map(|part| part.tag_type)
            else {
                self.error(
                    constant.span,
                    "there is no variant part for this constant to select from",
                );
                return None;
            };
            let value = self.ordinal_constant(constant, tag_type)?;
            selected = self.types().variant_part(record, selected)?.variants.get(&value).copied();
            let Some(variant) = selected else {
                self.error(constant.span, "no variant has this case constant");
                return None;
            };
            tags.extend(self.types().variants[variant].tag.map(|tag| (tag, value)));
        }
        Some(tags)
    }

    pub fn transfer(
        &mut self,
        packer: Packer,
        name: Name,
        arguments: &[Argument],
    ) -> Option<StatementKind> {
        self.count_arguments(name, arguments, 3).then_some(())?;
        let [unpacked, start, packed] =
            if packer == Packer::Pack { [0, 1, 2] } else { [1, 2, 0] }.map(|at| &arguments[at]);
        let (from, to) = (
            self.array_argument(unpacked, Packing::Unpacked),
            self.array_argument(packed, Packing::Packed),
        );
        let start = self.expression(&start.value);
        let ((unpacked, index, element), (packed_place, _, packed_element)) = (from?, to?);
        self.agree(index, start.ty, start.span);
        if element != packed_element || self.types()[element].layout.has_file {
            self.error(
                packed.value.span,
                "the two arrays must have the same component type, which holds no file",
            );
        }
        Some(StatementKind::Transfer(Box::new(Transfer {
            packer,
            unpacked,
            start,
            packed: packed_place,
        })))
    }

    /// The variable, its index type and its component type.
    fn array_argument(
        &mut self,
        argument: &Argument,
        wanted: Packing,
    ) -> Option<(Place, TypeId, TypeId)> {
        let (place, _) = self.variable_argument(&argument.value)?;
        match self.types()[place.ty].kind {
            Kind::Array { packing, index, element, .. } if packing == wanted => {
                Some((place, index, element))
            }
            _ => {
                let wanted =
                    if wanted == Packing::Packed { "a packed array" } else { "an unpacked array" };
                self.unexpected(place.ty, argument.value.span, wanted);
                None
            }
        }
    }
}
