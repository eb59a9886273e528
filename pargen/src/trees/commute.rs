//! The variants of each rule under `%commutative`.

use support::{Diagnostic, Diagnostics, Idx, IndexVec, sort};

use super::grammar::{Head, Pattern, Rule, TreeGrammar, Variant, VariantId};

const MAX_VARIANTS: usize = 1024;

pub fn variants(
    grammar: &TreeGrammar,
    diagnostics: &mut Diagnostics,
) -> IndexVec<VariantId, Variant> {
    let mut variants = Vec::new();
    for (id, rule) in grammar.rules.entries() {
        let patterns = arrangements(grammar, rule, &rule.pattern).unwrap_or_else(|| {
            let message = format!("this pattern can be arranged in more than {MAX_VARIANTS} ways");
            let error = Diagnostic::error(rule.span, message);
            diagnostics.push(error.help("give a part of it a nonterminal of its own"));
            vec![rule.pattern.clone()]
        });
        variants.extend(patterns.into_iter().map(|pattern| Variant { rule: id, pattern }));
    }
    sort::by_key(&mut variants, |variant| grammar.rules[variant.rule].left.index());
    variants.into()
}

/// The pattern as written comes first.
fn arrangements(grammar: &TreeGrammar, rule: &Rule, pattern: &Pattern) -> Option<Vec<Pattern>> {
    let mut all =
        vec![Pattern { head: pattern.head.clone(), place: pattern.place, children: Vec::new() }];
    for child in &pattern.children {
        let choices = arrangements(grammar, rule, child)?;
        if all.len() * choices.len() > MAX_VARIANTS {
            return None;
        }
        let extend = |start: Pattern| {
            std::iter::repeat_n(start, choices.len()).zip(&choices).map(|(mut longer, choice)| {
                longer.children.push(choice.clone());
                longer
            })
        };
        all = all.into_iter().flat_map(extend).collect();
    }

    let mut commutative = pattern.operators().to_vec();
    commutative.retain(|&operator| grammar.operators[operator].commutative);
    // Only a guard or a computed cost can tell like children apart.
    let differ = matches!(&pattern.children[..], [a, b] if !(rule.is_plain() && alike(a, b)));
    if differ && !commutative.is_empty() {
        for at in 0..all.len() {
            let mut swapped = all[at].clone();
            swapped.head = Head::Operators(commutative.clone());
            swapped.children.reverse();
            all.push(swapped);
        }
    }
    (all.len() <= MAX_VARIANTS).then_some(all)
}

fn alike(a: &Pattern, b: &Pattern) -> bool {
    a.parts().map(|part| &part.head).eq(b.parts().map(|part| &part.head))
}
