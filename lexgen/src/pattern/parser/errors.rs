//! The errors that can arise anywhere in a pattern.

use support::Diagnostic;

use super::Parser;
use crate::limits;

impl Parser<'_> {
    pub(super) fn too_large(&self) -> Diagnostic {
        let message =
            format!("this rule takes the NFA past the limit of {} states", limits::NFA_STATES);
        Diagnostic::error(self.rule, message)
            .note("every repetition and definition counts as written out")
    }

    pub(super) fn too_deep(&self) -> Diagnostic {
        Diagnostic::error(
            self.rule,
            format!("this pattern nests deeper than the limit of {}", limits::NESTING),
        )
    }

    pub(super) fn unexpected(&self) -> Diagnostic {
        let Some(&next) = self.rest().first() else {
            return Diagnostic::error(self.here(), "the pattern ends too early")
                .help("a blank ends a pattern; to match one, write `\" \"`");
        };
        let message = match next {
            b' ' | b'\t' => "a definition cannot hold a blank outside quotes and classes",
            b'*' | b'+' | b'?' => "there is nothing to repeat here",
            b'/' | b'$' if self.depth > 0 => {
                "trailing context cannot stand inside brackets or a definition"
            }
            b'/' | b'$' if self.in_trail => "a rule can have only one trailing context",
            b')' if self.depth == 0 => "this `)` closes nothing",
            b'{' => "expected `{name}`, or a count such as `{2,5}` after what it repeats",
            b'}' => "this `}` closes nothing",
            _ => "expected a pattern before this",
        };
        Diagnostic::error(self.here(), message)
            .help(format!("to match it, write `\"{}\"`", char::from(next)))
    }
}
