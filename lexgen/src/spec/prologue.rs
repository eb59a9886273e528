//! The code before the first rule. As in flex, all that is indented there is code, even a rule.

use support::code::{TokenKind, tokens};
use support::{Diagnostic, Span};

use super::extent::pattern_length;
use super::name_length;
use super::reader::Reader;
use crate::warning;

impl Reader<'_> {
    pub(super) fn prologue(&mut self) {
        loop {
            let code = match self.rest().as_bytes() {
                [b'%', b'{', ..] => self.code_block(),
                [b' ' | b'\t' | b'\n', ..] => {
                    let code = self.indented_code();
                    self.warn_of_rule_in(code);
                    code
                }
                _ => return,
            };
            self.spec.prologue.extend(self.if_code(code));
        }
    }

    fn warn_of_rule_in(&mut self, code: Span) {
        if let Some(pattern) =
            first_rule(&self.source.text()[..code.end as usize], code.start as usize)
        {
            let message = "this looks like a rule, but is read as code";
            self.diagnostics.push(
                Diagnostic::warning(warning::INDENTED_RULE, pattern, message)
                    .note(
                        "indented text before the first rule is code, which runs before each token",
                    )
                    .help("start a rule in the first column; put code between `%{` and `%}`"),
            );
        }
    }
}

/// The first pattern that stands where a line and an outermost statement start.
fn first_rule(text: &str, from: usize) -> Option<Span> {
    let (mut depth, mut starts_line, mut starts_statement) = (0, true, true);
    for token in tokens(text, from) {
        starts_line |= token.kind == TokenKind::Newline;
        if token.is_trivia() {
            continue;
        }
        let start = token.span.start as usize;
        if starts_line && starts_statement && depth == 0 {
            let line = text[start..].lines().next()?;
            let (pattern, action) = line.split_at(pattern_length(line).unwrap_or(0));
            if is_rule(pattern, action.trim()) {
                return Some(Span::new(start, start + pattern.len()));
            }
        }
        match token.kind {
            TokenKind::Punctuation('(' | '[' | '{') => depth += 1,
            TokenKind::Punctuation(')' | ']' | '}') => depth -= 1,
            _ => {}
        }
        (starts_line, starts_statement) =
            (false, matches!(token.kind, TokenKind::Punctuation(';' | '}')));
    }
    None
}

/// Whether hardly any statement of Rust, C or C++ starts as this line does.
fn is_rule(pattern: &str, action: &str) -> bool {
    match pattern.as_bytes() {
        _ if action.starts_with('=') => false,
        [] | [.., b';'] | [b'[', b'[', b'a'..=b'z', ..] => false,
        [b'"' | b'[' | b'\\' | b'.' | b'<' | b'^' | b'0'..=b'9', ..] => true,
        [b'{', ..] => pattern[1 + name_length(&pattern[1..])..].starts_with('}') && pattern != "{}",
        // These can have a statement after them.
        b"else" | b"do" | b"loop" | b"unsafe" | [.., b'{' | b':'] | [b'i', b'f', b'(', ..] => false,
        _ => {
            let action = action.trim_start_matches(['{', ' ', '\t']);
            action == "|"
                || matches!(&action[..name_length(action)], "return" | "BEGIN" | "ECHO" | "REJECT")
        }
    }
}
