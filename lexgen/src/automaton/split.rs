//! Where the match of a rule with trailing context is cut.

use support::{Diagnostic, IndexVec};

use super::{Classes, Dfa, Nfa, determinize, minimize};
use crate::limits;
use crate::pattern::Patterns;
use crate::spec::{RuleId, Spec};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Split {
    Whole,
    /// The head is so many characters long.
    Keep(usize),
    /// The trailing context is so many characters long.
    GiveBack(usize),
    /// Both vary. This start of [`Splits::dfa`] matches the head, and the next the context.
    Search(usize),
}

pub struct Splits {
    pub of_rule: IndexVec<RuleId, Split>,
    pub dfa: Dfa<Option<()>>,
}

impl Splits {
    pub fn new(spec: &Spec, patterns: &Patterns, classes: &Classes) -> Result<Splits, Diagnostic> {
        let mut nfa = Nfa::default();
        // Of the rules that need a search, the one with the largest context.
        let (mut of_rule, mut largest) = (IndexVec::new(), None);
        for (rule, pattern) in patterns.rules.entries() {
            let length = |node| patterns.measures[node].fixed_length();
            let split = pattern.trail.map_or(Split::Whole, |trail| {
                let fixed =
                    length(trail).map(Split::GiveBack).or(length(pattern.head).map(Split::Keep));
                fixed.unwrap_or_else(|| {
                    for part in [pattern.head, trail] {
                        let start = nfa.add(patterns, rule, &[part]);
                        nfa.starts.push(start);
                    }
                    largest = largest.max(Some((patterns.measures[trail].size, rule)));
                    Split::Search(nfa.starts.len() - 2)
                })
            });
            of_rule.push(split);
        }
        let dfa = determinize(spec, &nfa, classes)?;
        let dfa = minimize(&dfa, |state| dfa.labels[state].first().map(|_| ()));
        if let Some((_, rule)) = largest
            && dfa.labels.len() > limits::SPLIT_STATES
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
