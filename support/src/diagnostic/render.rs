//! Diagnostics as text in rustc's style, or as JSON lines.

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{Diagnostic, Diagnostics, Footer, Label, Severity};
use crate::{Source, Span, escape};

/// A longer line is quoted only around its label.
const LONG_LINE: u32 = 400;
/// Labels further apart than this many bytes are quoted separately.
const FAR_APART: u32 = 1 << 16;
/// Messages quote the user's names, which may be of any length.
const LONG_MESSAGE: usize = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Plain,
    Coloured,
    /// One object a line.
    Json,
}

impl Diagnostics {
    pub fn render(&self, source: &Source, style: Style) -> String {
        let shown = self.shown();
        let separator = if style == Style::Json { "" } else { "\n" };
        let mut texts: Vec<_> =
            shown.iter().map(|diagnostic| diagnostic.render(source, style)).collect();
        if shown.len() == Self::MAX_SHOWN && self.list.len() > shown.len() && style != Style::Json {
            texts.push(format!("note: only the first {} messages are shown\n", shown.len()));
        }
        texts.join(separator)
    }
}

impl Diagnostic {
    /// The whole message, ending in a line end.
    pub fn render(&self, source: &Source, style: Style) -> String {
        match style {
            Style::Plain => self.text(source, Renderer::plain()),
            Style::Coloured => self.text(source, Renderer::styled()),
            Style::Json => self.json(source),
        }
    }

    fn text(&self, source: &Source, renderer: Renderer) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let mut title = level.primary_title(clip(&self.message));
        if let Some(name) = self.name {
            title = title.id(name);
        }
        let footers = self.footers.iter().map(|footer| match footer {
            Footer::Note(text) => Level::NOTE.message(clip(text)),
            Footer::Help(text) => Level::HELP.message(clip(text)),
        });
        renderer.render(&[self.quote(source, Group::with_title(title)).elements(footers)]) + "\n"
    }

    fn quote<'a>(&'a self, source: &'a Source, mut group: Group<'a>) -> Group<'a> {
        let name = escape::one_line(source.name());
        let lines: Vec<_> =
            self.labels.iter().map(|label| source.line_span(label.span.start)).collect();
        let all = lines.iter().fold(lines[0], |all, &line| all.to(line));
        let kind =
            |at: usize| if at == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
        let snippet =
            |part: Span| Snippet::source(&source[part]).line_start(source.line(part.start));

        if all.end - all.start <= FAR_APART
            && lines.iter().all(|line| line.end - line.start <= LONG_LINE)
        {
            let marks = self
                .labels
                .iter()
                .enumerate()
                .map(|(at, label)| mark(source, label, kind(at), all));
            return group.element(snippet(all).path(name).annotations(marks));
        }
        let start = self.span().start;
        group = group
            .element(Origin::path(name).line(source.line(start)).char_column(source.column(start)));
        for (at, (label, line)) in self.labels.iter().zip(lines).enumerate() {
            let from = source
                .text()
                .floor_char_boundary(label.span.start.saturating_sub(40).max(line.start) as usize);
            let to =
                source.text().floor_char_boundary((label.span.start + 60).min(line.end) as usize);
            let part = Span::new(from, to.max(from));
            group = group.element(snippet(part).annotation(mark(source, label, kind(at), part)));
        }
        group
    }

    fn json(&self, source: &Source) -> String {
        let place = |span: Span| {
            let (line, column) = (source.line(span.start), source.column(span.start));
            let (end_line, end_column) = (source.line(span.end), source.column(span.end));
            format!(
                r#""line":{line},"column":{column},"end_line":{end_line},"end_column":{end_column}"#
            )
        };
        let text = |text: &str| escape::json(&clip(text));
        let labels = self
            .labels
            .iter()
            .map(|label| format!(r#"{{{},"text":{}}}"#, place(label.span), text(&label.text)));
        format!(
            "{{\"severity\":\"{}\",\"name\":{},\"message\":{},\"file\":{},{},\"labels\":[{}],\"rendered\":{}}}\n",
            format!("{:?}", self.severity).to_lowercase(),
            self.name.map_or("null".into(), escape::json),
            text(&self.message),
            escape::json(source.name()),
            place(self.span()),
            labels.collect::<Vec<_>>().join(","),
            escape::json(&self.text(source, Renderer::plain())),
        )
    }
}

/// Underlines the part of a label's first line that lies in `quoted`.
fn mark<'a>(source: &Source, label: &Label, kind: AnnotationKind, quoted: Span) -> Annotation<'a> {
    let last = quoted.end.min(source.line_span(label.span.start).end) as usize;
    let start = source.text().floor_char_boundary(last.min(label.span.start as usize));
    let end = source.text().ceil_char_boundary(last.min(label.span.end as usize)).max(start);
    let base = quoted.start as usize;
    kind.span(start - base..end - base).label((!label.text.is_empty()).then(|| clip(&label.text)))
}

/// Shortens absurd text in the middle, and keeps control characters away from the terminal.
fn clip(text: &str) -> String {
    let safe = |text: &str| text.split('\n').map(escape::one_line).collect::<Vec<_>>().join("\n");
    if text.len() <= LONG_MESSAGE {
        return safe(text);
    }
    let (head, tail) =
        (text.floor_char_boundary(LONG_MESSAGE / 2), text.ceil_char_boundary(text.len() - 100));
    format!("{} … {}", safe(&text[..head]), safe(&text[tail..]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_message_quotes_its_lines() {
        let source = Source::new("f.y", "one\ntwo trem\n");
        let error = Diagnostic::error(Span::new(8, 12), "unknown").suggest("trem", ["term", "x"]);
        let error = error.also(Span::new(0, 7), "here").help("mend it");
        insta::assert_snapshot!(error.render(&source, Style::Plain), @r"
        error: unknown
         --> f.y:2:5
          |
        1 | one
          | --- here
        2 | two trem
          |     ^^^^ did you mean `term`?
          |
          = help: mend it
        ");
    }

    #[test]
    fn a_huge_line_is_clipped_and_keeps_its_column() {
        let source = Source::new("f.y", &"é".repeat(500_000));
        let text = Diagnostic::error(Span::new(600_000, 900_000), "x".repeat(99_999))
            .render(&source, Style::Plain);
        assert!(text.contains("f.y:1:300001") && text.len() < 2000, "{text}");
    }

    #[test]
    fn every_span_names_its_own_place() {
        for text in ["", "\n", "é\n\n\tb\n", "a\nb"] {
            let source = Source::new("f", text);
            for at in (0..=text.len()).filter(|&at| text.is_char_boundary(at)) {
                let shown =
                    Diagnostic::error(Span::new(at, text.len()), "x").render(&source, Style::Plain);
                let place = format!("f:{}:{}", source.line(at as u32), source.column(at as u32));
                assert!(shown.contains(&place), "{place} in {text:?}: {shown}");
            }
        }
    }
}
