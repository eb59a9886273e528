//! Writes generated Rust a line at a time, and indents it by its brackets.

use super::{TokenKind, tokens};
use crate::{Source, Span};

/// `emit!(out, "match {name} {{")` formats and calls [`Writer::line`].
#[macro_export]
macro_rules! emit {
    ($out:expr, $($format:tt)*) => { $out.line(&format!($($format)*)) };
}

/// Deeper code is not indented further, or its size would grow with the square of its depth.
const DEEPEST_INDENT: usize = 24;

#[derive(Clone, Debug, Default)]
pub struct Writer {
    text: String,
    depth: usize,
}

impl Writer {
    pub fn new() -> Writer {
        Writer::default()
    }

    /// One line or several, whose own indentation is dropped. A line that ends in an opening bracket
    /// indents what follows, up to a line that starts with a closing one.
    pub fn line(&mut self, lines: &str) {
        for line in lines.split('\n').map(str::trim) {
            if line.starts_with(['}', ')', ']']) {
                self.depth = self.depth.saturating_sub(1);
            }
            self.indented(line);
            if line.ends_with(['{', '(', '[']) && !line.starts_with("//") {
                self.depth += 1;
            }
        }
    }

    /// An empty line, unless one is there or a block has just begun.
    pub fn blank(&mut self) {
        if !(self.text.is_empty() || self.text.ends_with("\n\n") || self.text.ends_with("{\n")) {
            self.text.push('\n');
        }
    }

    /// A `//` comment, which may quote anything.
    pub fn comment(&mut self, text: &str) {
        self.indented(&format!("// {}", crate::escape::one_line(text)));
    }

    /// Lines that are already laid out, such as a fixed run-time part. They hold no multi-line string.
    pub fn verbatim(&mut self, text: &str) {
        text.lines().for_each(|line| self.indented(line));
    }

    /// The items of a table, as many to a line as fit, each with a comma.
    pub fn items(&mut self, items: impl IntoIterator<Item = impl std::fmt::Display>) {
        let mut line = String::new();
        for item in items {
            let item = format!("{item}, ");
            if !line.is_empty() && line.len() + item.len() > 100 {
                self.indented(std::mem::take(&mut line).trim_end());
            }
            line += &item;
        }
        if !line.is_empty() {
            self.indented(line.trim_end());
        }
    }

    /// The user's code that stands at `span`, perhaps with names replaced but with the same lines.
    /// Rust has no `#line`, so each line ends in `// FILE:LINE`, which rustc's messages then quote.
    pub fn user_code(&mut self, code: &str, source: &Source, span: Span) {
        // A line end inside a string or a comment belongs to it, and is left as it is.
        let mut lines = vec![(0..code.len(), false)];
        for token in tokens(code, 0) {
            let (line, has_code) = lines.last_mut().expect("never empty");
            *has_code |= !token.is_trivia();
            if token.kind == TokenKind::Newline {
                line.end = token.span.start as usize;
                lines.push((token.span.end as usize..code.len(), false));
            }
        }
        let margin_of = |line: &str| line.bytes().take_while(|b| matches!(b, b' ' | b'\t')).count();
        let later = lines[1..].iter().map(|(line, _)| &code[line.clone()]);
        let margin = later.filter(|line| !line.trim().is_empty()).map(margin_of).min().unwrap_or(0);
        let (name, mut number) = (source.short_name(), source.line(span.start));
        for (at, (line, has_code)) in lines.iter().enumerate() {
            let line = code[line.clone()].trim_end();
            let line =
                if at == 0 { line.trim_start() } else { &line[margin.min(margin_of(line))..] };
            number += line.matches('\n').count();
            if *has_code {
                self.indented(&format!("{line} // {name}:{number}"));
            } else if !line.is_empty() {
                self.indented(line);
            } else if at != 0 && at != lines.len() - 1 {
                self.blank();
            }
            number += 1;
        }
    }

    pub fn finish(self) -> String {
        self.text
    }

    fn indented(&mut self, line: &str) {
        if !line.is_empty() {
            self.text.extend(std::iter::repeat_n("    ", self.depth.min(DEEPEST_INDENT)));
        }
        self.text.push_str(line);
        self.text.push('\n');
    }
}

#[test]
fn user_code_cites_its_lines_and_keeps_its_strings() {
    let source = Source::new("src/g.y", "\n{\n          f(\"a\n  b\");\n          // why\n      }");
    let span = Span::new(1, source.text().len());
    let mut out = Writer::new();
    out.line("fn f() {");
    out.user_code(&source[span], &source, span);
    out.line("}");
    let expected = "fn f() {\n    { // g.y:2\n        f(\"a\n  b\"); // g.y:4\n        // why\n    } // g.y:6\n}\n";
    assert_eq!(out.finish(), expected);
}
