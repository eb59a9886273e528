//! Which symbol of a rule a reference in its action means.

use support::{Diagnostic, Source};

use super::{Action, Grammar, RuleId, Use};
use crate::reader::references::{Reference, Target};

impl Grammar {
    /// A position in [`Grammar::seen_by`], or `None` for the rule's own result.
    pub fn locate(
        &self,
        rule: RuleId,
        reference: &Reference,
        source: &Source,
    ) -> Result<Option<usize>, Diagnostic> {
        let (uses, own) = match self.rules[rule].action {
            Action::MidRule { parent, position, .. } => {
                (&self.rules[parent].uses[..position], self.rules[parent].uses[position])
            }
            _ => (&self.rules[rule].uses[..], self.rules[rule].lhs_use),
        };
        let text = &source[reference.span];
        let error =
            |problem: &str| Diagnostic::error(reference.span, format!("`{text}` {problem}"));
        match reference.target {
            Target::Result => Ok(None),
            Target::Number(..=0) => Err(error("reaches outside its rule")
                .help("keep what a rule inherits in the state of `%parse-param`")),
            Target::Number(number) if number as usize <= uses.len() => {
                Ok(Some(number as usize - 1))
            }
            Target::Number(_) => Err(error("refers to no symbol").label(match uses.len() {
                0 => "none comes before this action".into(),
                1 => "only one comes before this action".into(),
                count => format!("only {count} come before this action"),
            })),
            Target::Name(name) => {
                let is_named = |symbol: &Use| symbol.name.is_some_and(|span| source[span] == *name);
                let mut found = uses.iter().enumerate().filter(|(_, symbol)| is_named(symbol));
                match (found.next(), found.next()) {
                    (Some((position, _)), None) => Ok(Some(position)),
                    (Some((_, first)), Some((_, second))) => {
                        Err(error("could mean more than one symbol")
                            .also(first.span, "")
                            .also(second.span, "")
                            .help(format!("give each a name: `{name}[left]`, `{name}[right]`")))
                    }
                    _ if is_named(&own) => Ok(None),
                    _ => Err(error("names no symbol before this action").suggest(
                        name,
                        uses.iter().filter_map(|symbol| Some(&source[symbol.name?])),
                    )),
                }
            }
        }
    }
}
