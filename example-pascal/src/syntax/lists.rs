//! Lists that may end in a semicolon. One token of lookahead cannot tell that semicolon from a
//! separator, so the grammar lets any item be empty, and its actions refuse all but an empty last one.

use super::ast::{Fields, Typed, VariantPart};
use std::ops::Range;
use support::{Diagnostic, Span};

pub struct Slot<T> {
    item: Option<T>,
    span: Span,
}

impl<T> Slot<T> {
    pub fn new(span: Range<usize>, item: Option<T>) -> Slot<T> {
        Slot { item, span: span.into() }
    }
}

fn items<T>(slots: Vec<Slot<T>>, wanted: &str, mistakes: &mut Vec<Diagnostic>) -> Vec<T> {
    let gap = slots.iter().rev().skip(1).rfind(|slot| slot.item.is_none());
    mistakes.extend(gap.map(|slot| {
        Diagnostic::error(slot.span, format!("expected {wanted} before the next `;`"))
    }));
    slots.into_iter().filter_map(|slot| slot.item).collect()
}

/// Of a `case` statement or a variant part, which need at least one.
pub fn arms<T>(slots: Vec<Slot<T>>, mistakes: &mut Vec<Diagnostic>) -> Vec<T> {
    if let [Slot { item: None, span }] = slots[..] {
        mistakes.push(Diagnostic::error(span, "expected a case constant after `of`"));
    }
    items(slots, "a case constant", mistakes)
}

pub fn fields(
    sections: Vec<Slot<Typed>>,
    variants: Option<VariantPart>,
    mistakes: &mut Vec<Diagnostic>,
) -> Fields {
    if let (Some(Slot { item: Some(_), span }), Some(_)) = (sections.last(), &variants) {
        mistakes.push(Diagnostic::error(*span, "expected `;` between this field and `case`"));
    }
    Fields { fixed: items(sections, "a field", mistakes), variants }
}
