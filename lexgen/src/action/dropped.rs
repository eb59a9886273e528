//! Finds a forgotten `return`: a statement of an action that builds a token and does nothing with it.

use std::collections::HashSet;

use support::code::TokenKind;
use support::{Diagnostic, Diagnostics, Source};

use super::code::Code;
use super::helpers::Helper;
use crate::spec::Spec;
use crate::warning;

pub fn forgotten_returns(source: &Source, spec: &Spec, diagnostics: &mut Diagnostics) {
    let Some(token) = spec.options.token else { return };
    let mut names = Names { types: HashSet::new(), variants_are_imported: false };
    let token = Code::new(source, token);
    for index in 0..token.len() {
        if is_capitalised(token.at(index)) {
            names.types.insert(token.at(index));
        }
    }
    for span in [spec.outer_code(), spec.inner_code()].concat() {
        names.learn(&Code::new(source, span));
    }
    for &span in &spec.actions {
        let action = Action::new(Code::new(source, span), &names);
        // The statements whose values nothing takes. Those within an expression are never visited.
        let mut pending = vec![(0, action.code.len())];
        while let Some((start, end)) = pending.pop() {
            let mut at = start;
            while at < end {
                if let Some(after) = action.compound(at, end, &mut pending) {
                    at = after;
                    continue;
                }
                let stop = action.find(";", at, end);
                if at < stop && action.is_token(at, stop) {
                    let value = action.code.span(at).to(action.code.span(stop - 1));
                    let message = "this token is built, but not returned";
                    diagnostics.push(
                        Diagnostic::warning(warning::FORGOTTEN_RETURN, value, message)
                            .help("write `return` before it; without one, the scan just goes on"),
                    );
                }
                at = stop + 1;
            }
        }
    }
}

fn is_capitalised(word: &str) -> bool {
    word.starts_with(char::is_uppercase)
}

/// How the file spells its tokens.
struct Names<'a> {
    /// Those in `%option token`, and their aliases.
    types: HashSet<&'a str>,
    variants_are_imported: bool,
}

impl<'a> Names<'a> {
    /// From `use Token::*`, `use Token as T` and `type T = Token`.
    fn learn(&mut self, code: &Code<'a>) {
        for index in 0..code.len() {
            let (a, b, c) = (code.at(index + 1), code.at(index + 2), code.at(index + 3));
            if code.at(index) == "type" && b == "=" && self.types.contains(c) {
                self.types.insert(a);
            } else if self.types.contains(code.at(index)) {
                self.variants_are_imported |= a == ":" && c == "*";
                if a == "as" && is_capitalised(b) {
                    self.types.insert(b);
                }
            }
        }
    }
}

struct Action<'a> {
    code: Code<'a>,
    /// For each token, the index after it, or after the bracket that closes it.
    after: Vec<usize>,
    names: &'a Names<'a>,
}

impl<'a> Action<'a> {
    fn new(code: Code<'a>, names: &'a Names<'a>) -> Action<'a> {
        let (mut after, mut open) = (Vec::new(), Vec::new());
        for index in 0..code.len() {
            after.push(index + 1);
            match code.at(index) {
                "(" | "[" | "{" => open.push(index),
                ")" | "]" | "}" => after[open.pop().unwrap_or(index)] = index + 1,
                _ => {}
            }
        }
        Action { code, after, names }
    }

    /// The first `text` outside brackets, or `end`.
    fn find(&self, text: &str, mut at: usize, end: usize) -> usize {
        while at < end && self.code.at(at) != text {
            at = self.after[at];
        }
        at.min(end)
    }

    /// If a block, a loop, an `if` or a `match` starts here, adds its bodies and gives its end.
    fn compound(
        &self,
        mut at: usize,
        end: usize,
        pending: &mut Vec<(usize, usize)>,
    ) -> Option<usize> {
        let (code, known) = (&self.code, pending.len());
        if code.kind(at) == Some(TokenKind::Lifetime) {
            at += 2;
        }
        while let Some(open) = self.body(at, end) {
            let after = self.after[open];
            if code.at(at) == "match" {
                self.arms(open + 1, after - 1, pending);
            } else {
                pending.push((open + 1, after - 1));
            }
            match code.at(after) {
                "else" => at = after + 1,
                "." | "?" => break,
                _ => return Some(after),
            }
        }
        pending.truncate(known);
        None
    }

    /// The `{` that belongs to the keyword at `start`, unless blocks in between leave a doubt.
    fn body(&self, start: usize, end: usize) -> Option<usize> {
        let code = &self.code;
        let mut at = match code.at(start) {
            "{" | "if" | "match" | "while" | "for" | "loop" | "unsafe" => start,
            _ => return None,
        };
        while at < end {
            match code.at(at) {
                // That of a pattern goes on.
                "{" if !matches!(code.at(self.after[at]), "=" | "in") => return Some(at),
                "if" | "match" | "unsafe" | ";" if at > start => break,
                _ => at = self.after[at],
            }
        }
        None
    }

    fn arms(&self, mut at: usize, end: usize, pending: &mut Vec<(usize, usize)>) {
        while at < end {
            if self.code.at(at) == "=" && self.code.at(at + 1) == ">" {
                let start = at + 2;
                at = match self.code.at(start) {
                    "{" => self.after[start],
                    _ => self.find(",", start, end),
                };
                pending.push((start, at));
            } else {
                at = self.after[at];
            }
        }
    }

    /// Whether the expression is only a literal, the text or a constructor of the token type.
    fn is_token(&self, mut start: usize, mut end: usize) -> bool {
        let code = &self.code;
        // A token may be wrapped, or be the first of a tuple.
        loop {
            let open = start + usize::from(matches!(code.at(start), "Some" | "Ok"));
            if code.at(open) != "(" || self.after[open] != end {
                break;
            }
            (start, end) = (open + 1, self.find(",", open + 1, end - 1));
        }
        let mut last = start;
        while code.at(last + 1) == ":" && code.at(last + 2) == ":" {
            last += 3;
        }
        let (name, is_bare) = (code.at(last), last + 1 == end);
        let brackets =
            if last + 1 < end && self.after[last + 1] == end { code.at(last + 1) } else { "" };
        if name == "yytext" {
            return is_bare || brackets == "[";
        }
        match code.kind(last) {
            Some(TokenKind::Number | TokenKind::Character | TokenKind::String) => return is_bare,
            Some(TokenKind::Word) if is_bare || brackets == "(" || brackets == "{" => {}
            _ => return false,
        }
        if self.names.types.contains(name) {
            true
        } else if last > start {
            // Any other function may be called for its effect.
            let builds =
                is_bare || is_capitalised(name) || matches!(name, "new" | "from" | "default");
            builds && self.names.types.contains(code.at(last - 3))
        } else {
            self.names.variants_are_imported
                && is_capitalised(name)
                && Helper::named(name).is_none()
        }
    }
}
