//! The second section: rules, and the scopes of start conditions around them.

use std::rc::Rc;

use support::{Diagnostic, Span, sort};

use super::extent::{action_end, pattern_length};
use super::reader::Reader;
use super::{Condition, ConditionId, Rule, name_length};
use crate::{limits, warning};

const END_OF_INPUT: &str = "<<EOF>>";

/// The conditions that `<...>` prefixes and scopes have named; `None` where there is neither.
type Named = Option<Rc<[ConditionId]>>;

impl Reader<'_> {
    pub(super) fn rules(&mut self) {
        self.prologue();
        let inclusive = self.conditions_where(&|condition| !condition.exclusive);
        let mut scopes: Vec<(Span, Named)> = Vec::new();
        let (mut last_bar, mut pairs) = (None, 0);

        while self.next_item() {
            if self.rest().starts_with("%%") {
                self.skip_line();
                self.spec.tail = Some(self.take(self.rest().len()));
                break;
            }
            if self.rest().starts_with('}') {
                let brace = self.take(1);
                if scopes.pop().is_none() {
                    self.error(brace, "this `}` closes no scope of start conditions");
                }
                self.eat(";");
                continue;
            }
            let mut named = scopes.last().and_then(|(_, named)| named.clone());
            if self.rest().starts_with('<') && !self.at_end_of_input_rule() {
                let prefix = self.here();
                match self.prefix(named.as_deref().unwrap_or_default()) {
                    Ok(conditions) => named = Some(conditions),
                    Err(error) => {
                        self.diagnostics.push(error);
                        self.at = prefix.start as usize;
                    }
                }
                if !self.next_item() || self.rest().starts_with("%%") {
                    self.error(prefix, "no rule follows these start conditions");
                    continue;
                }
            }
            if !self.at_scope() {
                if named.is_none() {
                    self.warn_of_stray_return();
                }
                if self.at_end_of_input_rule() {
                    self.end_of_input_rule(named);
                } else {
                    let conditions = named.unwrap_or_else(|| inclusive.clone());
                    pairs += conditions.len();
                    let pattern = self.rule(conditions);
                    if pairs > limits::NFA_STATES {
                        let message = format!(
                            "the rules up to here make more than the limit of {} pairs of a rule and a start condition",
                            limits::NFA_STATES
                        );
                        return self.error(pattern, message);
                    }
                }
                last_bar = self.action();
            } else if scopes.len() < limits::NESTING {
                scopes.push((self.take(1), named));
            } else {
                let message = format!("scopes nest deeper than the limit of {}", limits::NESTING);
                return self.error(self.here(), message);
            }
        }

        if let Some(bar) = last_bar {
            self.error(bar, "`|` stands for the action of the next rule, but none follows");
            self.spec.actions.push(Span::default());
        }
        for (open, _) in scopes {
            let error = Diagnostic::error(open, "this scope of start conditions is never closed");
            self.diagnostics.push(
                error.help(
                    "if it is meant as an action, that must begin on the line of its pattern",
                ),
            );
        }
    }

    /// Skips what may stand between rules, and tells whether anything follows.
    fn next_item(&mut self) -> bool {
        while self.has_more() {
            if !self.line_goes_on() {
                self.skip_line();
            } else if self.rest().starts_with("%{") {
                let (open, code) = (Span::new(self.at, self.at + 2), self.code_block());
                if self.if_code(code).is_some() {
                    let message = "code between rules never runs, and is left out";
                    self.diagnostics.push(
                        Diagnostic::warning(warning::STRAY_CODE, open, message)
                            .help("move it before the first rule, or into an action"),
                    );
                }
            } else {
                return true;
            }
        }
        false
    }

    fn warn_of_stray_return(&mut self) {
        if self.source.text()[..self.at].ends_with([' ', '\t'])
            && self.rest().starts_with("return ")
        {
            let message = "this line is read as a rule that matches `return`";
            let warning = Diagnostic::warning(warning::STRAY_CODE, self.here(), message);
            self.diagnostics.push(warning.help("an action of several lines needs braces"));
        }
    }

    fn conditions_where(&self, holds: &dyn Fn(&Condition) -> bool) -> Rc<[ConditionId]> {
        let conditions = &self.spec.conditions;
        conditions.ids().filter(|&id| holds(&conditions[id])).collect::<Vec<_>>().into()
    }

    fn at_end_of_input_rule(&self) -> bool {
        self.rest()
            .get(..END_OF_INPUT.len())
            .is_some_and(|text| text.eq_ignore_ascii_case(END_OF_INPUT))
    }

    /// A `{` that does not start the name of a definition.
    fn at_scope(&self) -> bool {
        self.rest()
            .strip_prefix('{')
            .is_some_and(|after| name_length(after) == 0 && !after.starts_with('}'))
    }

    /// Reads `<A,B>` or `<*>`, and adds those of the scopes around it.
    fn prefix(&mut self, outer: &[ConditionId]) -> Result<Rc<[ConditionId]>, Diagnostic> {
        let (mut conditions, mut is_all) = (outer.to_vec(), false);
        let open = self.take(1);
        let malformed = |at: Span| {
            Diagnostic::error(at, "expected a list of start conditions, such as `<A,B>`")
                .also(open, "to match this character, write `\"<\"`")
        };
        loop {
            self.at += self.rest().bytes().take_while(u8::is_ascii_whitespace).count();
            if self.eat("*") {
                is_all = true;
            } else {
                let name = self.name().ok_or_else(|| malformed(self.here()))?;
                conditions.extend(self.condition(name));
            }
            self.at += self.rest().bytes().take_while(u8::is_ascii_whitespace).count();
            if self.eat(">") {
                sort::distinct(&mut conditions);
                return Ok(if is_all {
                    self.conditions_where(&|_| true)
                } else {
                    conditions.into()
                });
            }
            if !self.eat(",") {
                return Err(malformed(self.here()));
            }
        }
    }

    fn condition(&mut self, span: Span) -> Option<ConditionId> {
        let name = &self.source[span];
        let found = self.conditions.get(name).copied();
        match found {
            Some(id) => self.spec.conditions[id].named = true,
            None if self.diagnostics.is_full() => {}
            None => self.diagnostics.push(
                Diagnostic::error(span, format!("the start condition `{name}` is not declared"))
                    .suggest(name, self.spec.conditions.iter().map(|known| known.name.as_str()))
                    .help("start conditions are declared with `%s` or `%x`, before the first `%%`"),
            ),
        }
        found
    }

    /// Reads a pattern. Its action is the next one to be read.
    fn rule(&mut self, conditions: Rc<[ConditionId]>) -> Span {
        // What is left open ends where an action most likely starts; its parser says what is wrong.
        let rest = self.rest();
        let length = pattern_length(rest).unwrap_or_else(|open| {
            self.open_patterns += 1;
            rest[open..].find([' ', '\t', '\n']).map_or(rest.len(), |blank| open + blank)
        });
        let pattern = self.take(length);
        self.spec.rules.push(Rule { pattern, conditions, action: self.spec.actions.next_id() });
        pattern
    }

    fn end_of_input_rule(&mut self, named: Named) {
        let span = self.take(END_OF_INPUT.len());
        let served = named.unwrap_or_else(|| self.conditions_where(&|it| it.at_end.is_none()));
        if served.is_empty() && !self.diagnostics.has_errors() {
            let message = "every start condition has an `<<EOF>>` rule already";
            self.diagnostics.push(Diagnostic::warning(warning::HIDDEN_RULE, span, message));
        }
        let (action, conditions) = (self.spec.actions.next_id(), &mut self.spec.conditions);
        let mut taken = None;
        for &id in served.iter() {
            taken = taken.or(conditions[id].at_end.replace(action).map(|_| id));
        }
        if let Some(id) = taken {
            let message = format!("`{}` has an `<<EOF>>` rule already", conditions[id].name);
            self.diagnostics.push(
                Diagnostic::error(span, message)
                    .note("an `<<EOF>>` without conditions serves all that have none so far"),
            );
        }
    }

    /// Reads an action, or gives the place of the `|` that stands for the next one.
    fn action(&mut self) -> Option<Span> {
        self.skip_blanks();
        if self.rest().starts_with('|') {
            let bar = self.take(1);
            if self.line_goes_on() {
                let warning = Diagnostic::warning(
                    warning::STRAY_CODE,
                    bar,
                    "the text after this `|` is left out",
                );
                self.diagnostics.push(warning.help("`|` alone stands for the next rule's action; in a pattern, write it without blanks"));
                self.skip_line();
            }
            return Some(bar);
        }
        let action = if self.rest().starts_with("%{") {
            self.code_block()
        } else {
            match action_end(self.source.text(), self.at) {
                Ok(end) => self.take(end - self.at),
                Err(error) => {
                    self.diagnostics.push(error);
                    // The next line that is not indented most likely holds a rule.
                    self.skip_line();
                    while self.rest().starts_with([' ', '\t', '\n', '}']) {
                        self.skip_line();
                    }
                    Span::default()
                }
            }
        };
        self.spec.actions.push(action);
        None
    }
}
