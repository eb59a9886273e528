//! Unicode's tables, which `regex-syntax` holds.

use std::sync::LazyLock;

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

use super::CharSet;

/// The characters of `\p{name}`: a category, a script or a Boolean property.
pub(super) fn property(name: &str) -> Option<CharSet> {
    // Another crate in the build may turn on more of the tables, which must not change what a file means.
    if let Some((key, _)) = name.split_once(['=', ':']) {
        let key = key.replace([' ', '_', '-', '!'], "").to_ascii_lowercase();
        if !["gc", "generalcategory", "sc", "script", "scx", "scriptextensions"].contains(&&*key) {
            return None;
        }
    }
    match regex_syntax::parse(&format!("\\p{{{name}}}")).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some(from_class(&class)),
        HirKind::Class(Class::Bytes(_)) => Some(CharSet::default()),
        HirKind::Literal(literal) => {
            let only = str::from_utf8(&literal.0).ok()?.chars().next()?;
            Some(CharSet::range(only.into(), only.into()))
        }
        _ => None,
    }
}

/// The members beyond ASCII that may have another case. Folding visits each character that it is given.
pub(super) fn cased(set: &CharSet) -> CharSet {
    static CASED: LazyLock<CharSet> = LazyLock::new(|| {
        let table = |name| property(name).unwrap_or_default();
        table("Cased").union(&table("Changes_When_Casemapped")).minus(&CharSet::range(0, 0x7f))
    });
    if set.is_ascii() { CharSet::default() } else { set.intersection(&CASED) }
}

/// All their cases, by simple case folding. ASCII is kept apart, so that a keyword with a `k` or an
/// `s` is not also spelt with a Kelvin sign or a long s.
pub(super) fn all_cases(cased: &CharSet) -> CharSet {
    let ranges = cased.characters().map(|(low, high)| ClassUnicodeRange::new(low, high));
    let mut class = ClassUnicode::new(ranges);
    class.case_fold_simple();
    from_class(&class).minus(&CharSet::range(0, 0x7f))
}

fn from_class(class: &ClassUnicode) -> CharSet {
    CharSet::new(class.iter().map(|range| (range.start().into(), range.end().into())).collect())
}

#[test]
fn no_character_with_another_case_is_passed_over() {
    let others = CharSet::everything(crate::spec::Mode::Text).minus(&CharSet::range(0, 0x7f));
    let others = others.minus(&cased(&others));
    for c in others.characters().flat_map(|(low, high)| low..=high).filter(|&c| c < '\u{20000}') {
        assert_eq!(all_cases(&CharSet::range(c.into(), c.into())).ranges(), [(c.into(), c.into())]);
    }
}
