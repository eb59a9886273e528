//! Unicode's tables, which `regex-syntax` holds.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

use super::CharSet;

/// The characters of `\p{name}`.
pub(super) fn property(name: &str) -> Option<CharSet> {
    match regex_syntax::parse(&format!("\\p{{{name}}}")).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some(from_class(&class)),
        HirKind::Class(Class::Bytes(_)) => Some(CharSet::default()),
        HirKind::Literal(literal) => {
            Some(str::from_utf8(&literal.0).ok()?.chars().map(|c| (c.into(), c.into())).collect())
        }
        _ => None,
    }
}

/// Adds the other cases of the members beyond ASCII, by simple case folding. ASCII is kept apart,
/// so that a keyword with a `k` or an `s` is not also spelt with a Kelvin sign or a long s.
pub(super) fn fold_beyond_ascii(set: &CharSet) -> CharSet {
    let ascii = CharSet::range(0, 0x7f);
    let beyond = set.minus(&ascii);
    let ranges = beyond.ranges().iter().filter_map(|&(low, high)| {
        Some(ClassUnicodeRange::new(char::from_u32(low)?, char::from_u32(high)?))
    });
    let mut class = ClassUnicode::new(ranges);
    class.case_fold_simple();
    from_class(&class).minus(&ascii).union(set)
}

fn from_class(class: &ClassUnicode) -> CharSet {
    class.iter().map(|range| (range.start().into(), range.end().into())).collect()
}
