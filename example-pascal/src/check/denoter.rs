//! Type denoters (6.4): from their syntax to types with a layout.

use super::scope::{Constant, Meaning};
use super::types::{
    Bounds, ERROR, Field, FieldId, Kind, Layout, TypeId, Types, Variant, VariantId, VariantPart,
};
use super::{Checker, MAX_BYTES, MAX_SET_MEMBER};
use crate::syntax::ast::{self, Name, Packing, Structure, TypeKind};
use rustc_hash::FxHashMap;
use support::{Diagnostic, Span};

/// A record type while its fields are being placed.
struct Record {
    id: TypeId,
    packing: Packing,
    layout: Layout,
}

impl Checker<'_> {
    pub fn named_type(&mut self, name: Name) -> TypeId {
        match self.lookup(name) {
            Meaning::Type(ty) => ty,
            other => {
                self.misused(name, other, "a type");
                ERROR
            }
        }
    }

    pub fn denoter(&mut self, ty: &ast::Type) -> TypeId {
        match &ty.kind {
            TypeKind::Named => self.named_type(ty.span),
            TypeKind::Enumeration(names) => self.enumeration(names),
            TypeKind::Subrange(low, high) => self.subrange(low, high, ty.span),
            &TypeKind::Pointer(name) => {
                let domain =
                    if self.pending_domains.is_some() { ERROR } else { self.named_type(name) };
                let pointer = self.program.types.add(Kind::Pointer { domain }, Layout::POINTER);
                self.pending_domains.iter_mut().for_each(|pending| pending.push((pointer, name)));
                pointer
            }
            &TypeKind::Structured(packing, ref structure) => match &**structure {
                Structure::Array(indices, element) => {
                    self.array(packing, indices, element, ty.span)
                }
                Structure::Record(fields) => self.record(packing, fields, ty.span),
                Structure::Set(base) => self.set(packing, base),
                Structure::File(component) => self.file(packing, component),
            },
        }
    }

    pub fn ordinal_or_error(&mut self, ty: TypeId, span: Span) -> TypeId {
        if self.require(ty, span, "an ordinal type", Types::is_ordinal) { ty } else { ERROR }
    }

    fn ordinal_denoter(&mut self, ty: &ast::Type) -> TypeId {
        let id = self.denoter(ty);
        self.ordinal_or_error(id, ty.span)
    }

    fn enumeration(&mut self, names: &[Name]) -> TypeId {
        let kind =
            Kind::Enumeration { names: names.iter().map(|&name| self.text(name).into()).collect() };
        let ty = self.program.types.add(kind, Layout::ordinal(0, names.len() as i64 - 1));
        for (value, &name) in (0..).zip(names) {
            // Even inside a record type, the constants belong to the block.
            let level = self.blocks.last().map_or(0, |block| block.scope);
            self.define_in(level, name, Meaning::Constant(Constant::Ordinal(value), ty));
        }
        ty
    }

    fn subrange(&mut self, low: &ast::Expr, high: &ast::Expr, span: Span) -> TypeId {
        let (first, host) = self.constant(low);
        let (true, Constant::Ordinal(low)) =
            (self.require(host, low.span, "an ordinal constant", Types::is_ordinal), first)
        else {
            return ERROR;
        };
        let Some(high) = self.ordinal_constant(high, host) else { return ERROR };
        if low > high {
            self.error(span, "the first bound of a subrange is greater than the second");
            return ERROR;
        }
        let layout = self.types()[host].layout;
        self.program.types.add(Kind::Subrange { host, low, high }, layout)
    }

    fn array(
        &mut self,
        packing: Packing,
        indices: &[ast::Type],
        element: &ast::Type,
        span: Span,
    ) -> TypeId {
        let indices: Vec<_> = indices.iter().map(|index| self.ordinal_denoter(index)).collect();
        let mut element = self.denoter(element);
        for &index in indices.iter().rev() {
            let Some((low, high)) = self.types().range(index).filter(|_| element != ERROR) else {
                return ERROR;
            };
            let inner = self.types().layout_in(packing, element);
            let count = high.saturating_sub(low).saturating_add(1);
            let layout = Layout { size: inner.size.saturating_mul(count), ..inner };
            if !self.within_limit(layout.size, span, "this type takes") {
                return ERROR;
            }
            element = self
                .program
                .types
                .add(Kind::Array { packing, index, element, bounds: Bounds::Fixed }, layout);
        }
        element
    }

    pub fn within_limit(&mut self, size: i64, span: Span, subject: &str) -> bool {
        if size > MAX_BYTES {
            self.error(span, format!("{subject} more than the limit of {} GiB", MAX_BYTES >> 30));
        }
        size <= MAX_BYTES
    }

    fn set(&mut self, packing: Packing, base_syntax: &ast::Type) -> TypeId {
        let base = self.ordinal_denoter(base_syntax);
        let Some((low, high)) = self.types().range(base) else { return ERROR };
        if low < -MAX_SET_MEMBER || high > MAX_SET_MEMBER {
            self.error(base_syntax.span, format!("the base type of a set goes beyond the limit of -{MAX_SET_MEMBER}..{MAX_SET_MEMBER}"));
            return ERROR;
        }
        let layout = Layout::plain(8 * Types::set_words((low, high)).count() as i64, 8);
        self.program.types.add(Kind::Set { packing: Some(packing), base: Some(base) }, layout)
    }

    fn file(&mut self, packing: Packing, syntax: &ast::Type) -> TypeId {
        let component = self.denoter(syntax);
        if self.types()[component].layout.has_file {
            self.error(syntax.span, "the components of a file cannot be or hold files");
        }
        self.program.types.add(Kind::File { packing, component }, Layout::FILE)
    }

    fn record(&mut self, packing: Packing, fields: &ast::Fields, span: Span) -> TypeId {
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
