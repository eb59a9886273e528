//! A place in the file, and the steps that both sections take.

use std::collections::HashMap;

use support::code::{TokenKind, tokens};
use support::{Diagnostic, Diagnostics, IndexVec, Source, Span};

use super::{Condition, ConditionId, Mode, Options, Spec, name_length};

pub(super) struct Reader<'a> {
    pub source: &'a Source,
    pub at: usize,
    pub spec: Spec,
    pub conditions: HashMap<&'a str, ConditionId>,
    pub diagnostics: &'a mut Diagnostics,
    /// Each of these will be an error, and may have been searched to the end of the file.
    pub open_patterns: usize,
}

impl<'a> Reader<'a> {
    pub fn new(source: &'a Source, diagnostics: &'a mut Diagnostics) -> Reader<'a> {
        let mut conditions = IndexVec::new();
        let initial = conditions.push(Condition {
            name: "INITIAL".to_owned(),
            span: Span::default(),
            exclusive: false,
            named: true,
            at_end: None,
        });
        let mut named = HashMap::new();
        named.insert("INITIAL", initial);
        let spec = Spec {
            mode: Mode::Text,
            options: Options::default(),
            definitions: Vec::new(),
            conditions,
            rules: IndexVec::new(),
            actions: IndexVec::new(),
            head: Vec::new(),
            prologue: Vec::new(),
            tail: None,
        };
        Reader { source, at: 0, spec, conditions: named, diagnostics, open_patterns: 0 }
    }

    pub fn rest(&self) -> &'a str {
        &self.source.text()[self.at..]
    }

    /// The rest of the line, without its line end.
    pub fn line(&self) -> &'a str {
        let rest = self.rest();
        &rest[..rest.find('\n').unwrap_or(rest.len())]
    }

    pub fn at_line_end(&self) -> bool {
        self.rest().bytes().next().is_none_or(|byte| byte == b'\n')
    }

    /// Whether reading should go on: there is more, and further errors would be shown.
    pub fn has_more(&self) -> bool {
        !self.rest().is_empty()
            && self.diagnostics.error_count() + self.open_patterns < Diagnostics::MAX_SHOWN
    }

    pub fn take(&mut self, length: usize) -> Span {
        self.at += length;
        Span::new(self.at - length, self.at)
    }

    pub fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    pub fn name(&mut self) -> Option<Span> {
        Some(self.take(name_length(self.rest()))).filter(|name| !name.is_empty())
    }

    pub fn skip_blanks(&mut self) {
        self.at += self.rest().bytes().take_while(|b| matches!(b, b' ' | b'\t' | b'\x0c')).count();
    }

    pub fn skip_line(&mut self) {
        self.at += self.line().len();
        self.eat("\n");
    }

    /// Skips one comment, if one starts here.
    pub fn skip_comment(&mut self) -> bool {
        if !self.rest().starts_with("/*") && !self.rest().starts_with("//") {
            return false;
        }
        let Some(comment) = tokens(self.source.text(), self.at).next() else { return false };
        if comment.kind == TokenKind::Unclosed {
            self.error(Span::new(self.at, self.at + 2), "this comment is never closed");
        }
        self.at = comment.span.end as usize;
        true
    }

    /// Skips blanks and comments, and tells whether the line has more.
    pub fn line_goes_on(&mut self) -> bool {
        self.skip_blanks();
        while self.skip_comment() {
            self.skip_blanks();
        }
        !self.at_line_end()
    }

    /// The next character, as the place of an error.
    pub fn here(&self) -> Span {
        let next = self.rest().chars().next().filter(|&c| c != '\n');
        Span::new(self.at, self.at + next.map_or(0, char::len_utf8))
    }

    pub fn error(&mut self, span: Span, message: impl Into<String>) {
        self.diagnostics.push(Diagnostic::error(span, message));
    }

    /// At `%{`: the code up to a `%}` that starts or ends a line.
    pub fn code_block(&mut self) -> Span {
        let open = self.take(2);
        let rest = self.rest();
        let closes = |&at: &usize| {
            rest[..at].trim_end_matches([' ', '\t']).ends_with('\n')
                || rest[at + 2..]
                    .trim_start_matches([' ', '\t'])
                    .bytes()
                    .next()
                    .is_none_or(|b| b == b'\n')
        };
        let length = rest.match_indices("%}").map(|(at, _)| at).find(closes).unwrap_or_else(|| {
            let error = Diagnostic::error(open, "this `%{` is never closed");
            self.diagnostics.push(error.help("end the code with `%}` on a line of its own"));
            rest.find("\n%%").unwrap_or(rest.len())
        });
        let code = self.take(length);
        self.skip_line();
        code
    }

    /// Indented lines, and the empty ones among them.
    pub fn indented_code(&mut self) -> Span {
        let start = self.at;
        while self.rest().starts_with([' ', '\t', '\n']) {
            if self.line().trim_start().starts_with("%{") {
                self.skip_blanks();
                break;
            }
            self.skip_line();
        }
        Span::new(start, self.at)
    }

    /// The span, unless it holds only comments and white space.
    pub fn if_code(&self, span: Span) -> Option<Span> {
        tokens(&self.source[span], 0).any(|token| !token.is_trivia()).then_some(span)
    }
}
