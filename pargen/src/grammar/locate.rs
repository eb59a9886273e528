//! Which symbol of a rule a reference in its action means.

use std::cell::OnceCell;
use std::collections::HashMap;

use support::{Diagnostic, Source};

use super::{Action, Grammar, Rule, RuleId};
use crate::reader::references::{Reference, Target};

/// The positions of each name among a rule's symbols, listed when an action first needs them.
#[derive(Clone, Debug, Default)]
pub struct Names(OnceCell<HashMap<String, Vec<usize>>>);

impl Rule {
    fn positions_of(&self, name: &str, source: &Source) -> &[usize] {
        let names = self.names.0.get_or_init(|| {
            let mut names = HashMap::<_, Vec<_>>::new();
            for (position, symbol) in self.uses.iter().enumerate() {
                if let Some(name) = symbol.name {
                    names.entry(source[name].to_owned()).or_default().push(position);
                }
            }
            names
        });
        names.get(name).map_or(&[], Vec::as_slice)
    }
}

impl Grammar {
    /// A position in [`Grammar::seen_by`], or `None` for the rule's own result.
    pub fn locate(
        &self,
        rule: RuleId,
        reference: &Reference,
        source: &Source,
    ) -> Result<Option<usize>, Diagnostic> {
        let (whole, seen, own) = match self.rules[rule].action {
            Action::MidRule { parent, position, .. } => {
                (&self.rules[parent], position, self.rules[parent].uses[position])
            }
            _ => (&self.rules[rule], self.rules[rule].uses.len(), self.rules[rule].lhs_use),
        };
        let uses = &whole.uses[..seen];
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
                let positions = whole.positions_of(name, source);
                match positions[..positions.partition_point(|&at| at < seen)] {
                    [position] => Ok(Some(position)),
                    [first, second, ..] => Err(error("could mean more than one symbol")
                        .also(uses[first].span, "")
                        .also(uses[second].span, "")
                        .help(format!("give each a name: `{name}[left]`, `{name}[right]`"))),
                    _ if own.name.is_some_and(|span| source[span] == *name) => Ok(None),
                    _ => Err(error("names no symbol before this action").suggest(
                        name,
                        uses.iter().filter_map(|symbol| Some(&source[symbol.name?])),
                    )),
                }
            }
        }
    }
}
