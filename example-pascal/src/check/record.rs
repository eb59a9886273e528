//! Record types (6.4.3.3): their fields, their variants and where each lies.

use super::Checker;
use super::scope::Meaning;
use super::types::{ERROR, Field, FieldId, Kind, Layout, TypeId, Variant, VariantId, VariantPart};
use crate::syntax::ast::{self, Name, Packing};
use rustc_hash::FxHashMap;
use support::{Diagnostic, Span};

/// A record type while its fields are being placed.
struct Record {
    id: TypeId,
    packing: Packing,
    layout: Layout,
}

impl Checker<'_> {
    pub fn record(&mut self, packing: Packing, fields: &ast::Fields, span: Span) -> TypeId {
        if !self.may_nest(self.inner_scopes(), span, "record types") {
            return ERROR;
        }
        let layout = Layout::plain(0, 1);
        let id = self.program.types.add(Kind::Error, layout);
        let mut record = Record { id, packing, layout };
        let variants = self.scoped(|checker| checker.fields(&mut record, fields, None, 0));
        record.layout.size = align(record.layout.size, record.layout.align);
        if !self.within_limit(record.layout.size, span, "this type takes") {
            return ERROR;
        }
        let ty = self.program.types.edit(id);
        (ty.kind, ty.layout) = (Kind::Record { packing, variants }, record.layout);
        id
    }

    /// Places a field at `offset` or just after, and advances `offset` past it.
    fn field(
        &mut self,
        record: &mut Record,
        name: Name,
        ty: TypeId,
        variant: Option<VariantId>,
        offset: &mut i64,
    ) -> FieldId {
        self.define(name, Meaning::Field);
        let layout = self.types().layout_in(record.packing, ty);
        let alignment =
            if record.packing == Packing::Packed && !layout.has_file { 1 } else { layout.align };
        let start = align(*offset, alignment);
        *offset = start + layout.size;
        record.layout = Layout {
            size: record.layout.size.max(*offset),
            align: record.layout.align.max(alignment),
            has_file: record.layout.has_file || layout.has_file,
            has_pointer: record.layout.has_pointer || layout.has_pointer,
        };
        let field = self.program.types.fields.push(Field {
            ty,
            offset: start,
            packing: record.packing,
            is_tag: false,
            variant,
        });
        self.fields.insert((record.id, self.key(name)), field);
        field
    }

    fn fields(
        &mut self,
        record: &mut Record,
        fields: &ast::Fields,
        outer: Option<VariantId>,
        mut offset: i64,
    ) -> Option<VariantPart> {
        for section in &fields.fixed {
            let ty = self.denoter(&section.ty);
            for &name in &section.names {
                // The library owns a file's word, so no other variant may share it.
                if self.types()[ty].layout.has_file {
                    offset = record.layout.size;
                }
                self.field(record, name, ty, outer, &mut offset);
            }
        }
        let levels =
            std::iter::successors(outer, |&variant| self.types().variants[variant].outer).count();
        let part =
            fields.variants.as_ref().filter(|part| self.may_nest(levels, part.ty, "variants"))?;
        let tag_type = self.named_type(part.ty);
        let tag_type = self.ordinal_or_error(tag_type, part.ty);
        let tag = part.tag.map(|name| self.field(record, name, tag_type, outer, &mut offset));
        tag.into_iter().for_each(|tag| self.program.types.fields[tag].is_tag = true);

        let (mut seen, mut variants, mut all_valid) =
            (FxHashMap::default(), FxHashMap::default(), true);
        for arm in &part.variants {
            let mut constants = self.case_constants(&arm.constants, tag_type, &mut seen);
            constants.sort_unstable();
            all_valid &= constants.len() == arm.constants.len();
            let variant =
                self.program.types.variants.push(Variant { tag, constants, outer, inner: None });
            let start = if record.layout.has_file { record.layout.size } else { offset };
            self.program.types.variants[variant].inner =
                self.fields(record, &arm.body, Some(variant), start);
            let constants = &self.types().variants[variant].constants;
            variants.extend(constants.iter().map(|&constant| (constant, variant)));
        }
        if all_valid {
            self.covers_tag_type(part.ty, tag_type, &seen);
        }
        Some(VariantPart { tag_type, variants })
    }

    /// 6.4.3.3: the case constants are exactly the values of the tag type.
    fn covers_tag_type(&mut self, name: Name, ty: TypeId, seen: &FxHashMap<i64, Span>) {
        let Some((low, high)) = self.types().range(ty) else { return };
        let outside = seen
            .iter()
            .filter(|(value, _)| !(low..=high).contains(value))
            .min_by_key(|(_, span)| span.start);
        if let Some((_, &span)) = outside {
            self.error(span, format!("this is not a value of the tag type `{}`", self.text(name)));
        } else if let Some(missing) =
            (low.max(-i64::MAX)..=high).find(|value| !seen.contains_key(value))
        {
            let error = Diagnostic::error(
                name,
                format!("no variant is given for {}", self.types().value(ty, missing)),
            );
            self.report(
                error.note(
                    "every value of the tag type needs a variant, which may be empty: `c: ()`",
                ),
            );
        }
    }
}

fn align(offset: i64, alignment: i64) -> i64 {
    (offset + alignment - 1) & -alignment
}
