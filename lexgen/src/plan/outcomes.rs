//! What a match leads to. Rules that lead to the same need no states of their own.

use std::collections::HashMap;

use support::{Idx, IndexVec, index_type};

use crate::Analysis;
use crate::action::{Actions, Shape};
use crate::automaton::Split;
use crate::spec::{ActionId, RuleId};

index_type!(pub struct OutcomeId);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Outcome {
    /// `None` if the text is only skipped.
    pub action: Option<ActionId>,
    pub split: Split,
    /// Whether the trailing context has no longest match.
    pub long_context: bool,
}

pub struct Outcomes {
    pub list: IndexVec<OutcomeId, Outcome>,
    pub of_rule: IndexVec<RuleId, OutcomeId>,
    /// So many at the front have an action of [`Shape::Plain`].
    pub plain: usize,
    /// That of the rules with an empty action and no trailing context.
    pub skip: Option<OutcomeId>,
}

impl Outcomes {
    pub fn new(analysis: &Analysis, actions: &Actions) -> Outcomes {
        let Analysis { spec, patterns, splits, .. } = analysis;
        let outcome = |rule: RuleId| Outcome {
            action: Some(spec.rules[rule].action)
                .filter(|&action| actions.shapes[action] != Shape::Empty),
            split: splits.of_rule[rule],
            long_context: patterns.rules[rule]
                .trail
                .is_some_and(|trail| patterns.measures[trail].longest.is_none()),
        };
        let is_plain = |outcome: &Outcome| {
            outcome.action.is_some_and(|action| matches!(actions.shapes[action], Shape::Plain(_)))
        };

        let (mut list, mut ids) = (IndexVec::new(), HashMap::new());
        let (mut of_rule, mut plain) = (IndexVec::filled(spec.rules.len(), OutcomeId::new(0)), 0);
        for wants_plain in [true, false] {
            plain = list.len();
            for rule in spec.rules.ids() {
                let outcome = outcome(rule);
                if is_plain(&outcome) == wants_plain {
                    of_rule[rule] = *ids.entry(outcome).or_insert_with(|| list.push(outcome));
                }
            }
        }
        let skip = ids.get(&Outcome { action: None, split: Split::Whole, long_context: false });
        Outcomes { list, of_rule, plain, skip: skip.copied() }
    }
}
