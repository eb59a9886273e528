//! Type denoters (6.4): from their syntax to types with a layout.

use super::scope::{Constant, Meaning};
use super::types::{Bounds, ERROR, Kind, Layout, TypeId, Types};
use super::{Checker, MAX_BYTES, MAX_SET_MEMBER};
use crate::syntax::ast::{self, Name, Packing, Structure, TypeKind};
use support::Span;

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
}
