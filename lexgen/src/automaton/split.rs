//! Where the match of a rule with trailing context is cut.

use support::{Diagnostic, IndexVec};

use super::{Classes, Dfa, Nfa, determinize, minimize};
use crate::limits;
use crate::pattern::Patterns;
use crate::spec::{RuleId, Spec};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Split {
    Whole,
    /// The head is so many characters long.
    Keep(usize),
    /// The trailing context is so many characters long.
    GiveBack(usize),
    /// Both vary. This start of [`Splits::dfa`] matches the head, and the next the context.
    Search(usize),
}

#[derive(Debug)]
pub struct Splits {
    pub of_rule: IndexVec<RuleId, Split>,
    pub dfa: Dfa<Option<()>>,
}

impl Splits {
    pub fn new(spec: &Spec, patterns: &Patterns, classes: &Classes) -> Result<Splits, Diagnostic> {
        let mut nfa = Nfa::default();
        let mut of_rule = IndexVec::new();
        for (rule, pattern) in patterns.rules.entries() {
            let length = |node| patterns.measures[node].fixed_length();
            let split = pattern.trail.map_or(Split::Whole, |trail| {
                let fixed =
                    length(trail).map(Split::GiveBack).or(length(pattern.head).map(Split::Keep));
                fixed.unwrap_or_else(|| {
                    let starts = [pattern.head, trail].map(|part| nfa.add(patterns, rule, &[part]));
                    nfa.starts.extend(starts);
                    Split::Search(nfa.starts.len() - 2)
                })
            });
            of_rule.push(split);
        }
        let dfa = determinize(spec, &nfa, classes)?;
        let dfa = minimize(&dfa, |state| dfa.labels[state].first().map(|_| ()));
        let searched = of_rule.ids().filter(|&rule| matches!(of_rule[rule], Split::Search(_)));
        let size =
            |&rule: &RuleId| patterns.rules[rule].trail.map(|trail| patterns.measures[trail].size);
        if let Some(rule) =
            searched.max_by_key(size).filter(|_| dfa.labels.len() > limits::SPLIT_STATES)
        {
            let message = format!(
                "cutting trailing context takes more than the limit of {} states",
                limits::SPLIT_STATES
            );
            return Err(Diagnostic::error(spec.rules[rule].pattern, message)
                .help("give one side of the `/` a fixed length"));
        }
        Ok(Splits { of_rule, dfa })
    }
}
