//! The first section: options, start conditions, definitions and code.

use support::code::block_end;
use support::{Diagnostic, Span};

use super::reader::Reader;
use super::{Condition, Definition};
use crate::limits;

impl Reader<'_> {
    /// Reads up to the first `%%`, and tells whether there is one.
    pub(super) fn declarations(&mut self) -> bool {
        let has_rules = self.rest().starts_with("%%") || self.rest().contains("\n%%");
        if !has_rules {
            self.diagnostics
                .push(Diagnostic::error(self.source.end(), "the file has no `%%`").help(
                    "put `%%` at the start of a line, between the definitions and the rules",
                ));
            return false;
        }
        let mut top = Vec::new();
        while self.has_more() {
            let rest = self.rest();
            if rest.starts_with("%%") {
                top.append(&mut self.spec.head);
                self.spec.head = top;
                self.skip_line();
                return true;
            } else if rest.starts_with([' ', '\t', '\n']) {
                let code = self.indented_code();
                self.spec.head.extend(self.if_code(code));
            } else if rest.starts_with("%{") {
                let code = self.code_block();
                self.spec.head.extend(self.if_code(code));
            } else {
                if let Err(error) = self.declaration(&mut top) {
                    self.diagnostics.push(error);
                }
                self.skip_line();
            }
        }
        if !self.diagnostics.has_errors() {
            self.error(self.source.end(), "the file has no `%%` outside its code and comments");
        }
        false
    }

    fn declaration(&mut self, top: &mut Vec<Span>) -> Result<(), Diagnostic> {
        let is_line_marker = |line: &str| line.trim_start().starts_with("line");
        if !self.line_goes_on() || self.line().strip_prefix('#').is_some_and(is_line_marker) {
            return Ok(());
        }
        if self.rest().starts_with('%') {
            return self.directive(top);
        }
        let name = self.name().ok_or_else(|| {
            Diagnostic::error(self.here(), "expected a definition, a `%` directive or `%%`")
                .help("code goes between `%{` and `%}`, and rules after `%%`")
        })?;
        self.skip_blanks();
        let line = self.line();
        let mut length = line.trim_end_matches([' ', '\t']).len();
        // A blank after a backslash is part of the pattern.
        let backslashes = line[..length].bytes().rev().take_while(|&b| b == b'\\').count();
        length = line.len().min(length + backslashes % 2);
        if length == 0 {
            let message = format!("the definition of `{}` has no pattern", &self.source[name]);
            return Err(Diagnostic::error(name, message));
        }
        if line[..length].starts_with("= ") {
            return Err(Diagnostic::error(
                self.here(),
                "a definition is a name and a pattern, with no `=` between",
            ));
        }
        let pattern = self.take(length);
        self.spec.definitions.push(Definition { name, pattern });
        Ok(())
    }

    fn directive(&mut self, top: &mut Vec<Span>) -> Result<(), Diagnostic> {
        let letters = self.rest()[1..].bytes().take_while(u8::is_ascii_alphabetic).count();
        let directive = self.take(1 + letters);
        match self.source[directive].to_ascii_lowercase().as_str() {
            "%option" | "%options" => self.options(),
            "%top" => {
                self.skip_blanks();
                if !self.rest().starts_with('{') {
                    return Err(Diagnostic::error(self.here(), "expected `{` after `%top`"));
                }
                let end = block_end(self.source.text(), self.at)?;
                top.push(Span::new(self.at + 1, end - 1));
                self.at = end;
                Ok(())
            }
            // How C stores `yytext`, and the table sizes of AT&T's Lex.
            "%array" | "%pointer" | "%a" | "%c" | "%e" | "%k" | "%n" | "%o" | "%p" | "%r" => Ok(()),
            // As in flex, the first letter decides: `%start` and `%state` are `%s`.
            word if word.starts_with("%s") || word.starts_with("%x") => {
                self.start_conditions(directive, word.starts_with("%x"))
            }
            word => Err(Diagnostic::error(directive, format!("unknown directive `{word}`"))
                .suggest(word, ["%option", "%top", "%array", "%pointer"])),
        }
    }

    fn start_conditions(&mut self, directive: Span, exclusive: bool) -> Result<(), Diagnostic> {
        if !self.line_goes_on() {
            return Err(Diagnostic::error(directive, "expected the names of start conditions"));
        }
        while self.line_goes_on() {
            let span = self.name().ok_or_else(|| {
                Diagnostic::error(self.here(), "expected the name of a start condition")
            })?;
            let name = &self.source[span];
            if let Some(&first) = self.conditions.get(name) {
                let first = self.spec.conditions[first].span;
                let error =
                    Diagnostic::error(span, format!("the start condition `{name}` exists already"));
                self.diagnostics.push(if first.is_empty() {
                    error
                } else {
                    error.also(first, "declared here")
                });
            } else if self.conditions.len() == limits::CONDITIONS {
                let message =
                    format!("more than the limit of {} start conditions", limits::CONDITIONS);
                return Err(Diagnostic::error(span, message));
            } else {
                let condition = Condition {
                    name: name.to_owned(),
                    span,
                    exclusive,
                    named: false,
                    at_end: None,
                };
                self.conditions.insert(name, self.spec.conditions.push(condition));
            }
            self.eat(",");
        }
        Ok(())
    }
}
