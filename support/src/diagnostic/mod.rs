//! Errors, warnings and notes about a source. Stages collect them; only a command or `build` prints them.

mod levels;
mod render;

pub use levels::Levels;
pub use render::Style;

use crate::{Span, sort};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
    Note,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub span: Span,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Footer {
    Note(String),
    Help(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    /// The name by which a warning or a note is allowed or denied.
    pub name: Option<&'static str>,
    pub message: String,
    /// The first is the place of the fault. Of a span, only the first line is quoted.
    pub labels: Vec<Label>,
    pub footers: Vec<Footer>,
}

impl Diagnostic {
    pub fn error(span: Span, message: impl Into<String>) -> Diagnostic {
        let labels = vec![Label { span, text: String::new() }];
        Diagnostic {
            severity: Severity::Error,
            name: None,
            message: message.into(),
            labels,
            footers: Vec::new(),
        }
    }

    pub fn warning(name: &'static str, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            severity: Severity::Warning,
            name: Some(name),
            ..Diagnostic::error(span, message)
        }
    }

    /// Something worth knowing that is no fault; it prints as `note`.
    pub fn remark(name: &'static str, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Note, ..Diagnostic::warning(name, span, message) }
    }

    /// Words beside the place of the fault.
    pub fn label(mut self, text: impl Into<String>) -> Diagnostic {
        self.labels[0].text = text.into();
        self
    }

    /// Another place that bears on the fault.
    pub fn also(mut self, span: Span, text: impl Into<String>) -> Diagnostic {
        self.labels.push(Label { span, text: text.into() });
        self
    }

    pub fn note(mut self, text: impl Into<String>) -> Diagnostic {
        self.footers.push(Footer::Note(text.into()));
        self
    }

    pub fn help(mut self, text: impl Into<String>) -> Diagnostic {
        self.footers.push(Footer::Help(text.into()));
        self
    }

    /// Labels the fault with the known name nearest to a misspelt one, if any is near.
    pub fn suggest<'a>(
        self,
        misspelt: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Diagnostic {
        match crate::suggest::nearest(misspelt, known) {
            Some(name) => self.label(format!("did you mean `{name}`?")),
            None => self,
        }
    }

    pub fn span(&self) -> Span {
        self.labels[0].span
    }
}

/// All that one run has to say about one source.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    list: Vec<Diagnostic>,
    errors: usize,
}

impl Diagnostics {
    /// The most diagnostics that are printed.
    pub const MAX_SHOWN: usize = 100;

    pub fn new() -> Diagnostics {
        Diagnostics::default()
    }

    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.errors += usize::from(diagnostic.severity == Severity::Error);
        self.list.push(diagnostic);
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    pub fn error_count(&self) -> usize {
        self.errors
    }

    /// Whether further errors would go unprinted, so that work on wording them is wasted.
    pub fn is_full(&self) -> bool {
        self.errors >= Self::MAX_SHOWN
    }

    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        self.list.iter()
    }

    /// What is printed, in the order of the file. Errors take precedence where there are too many.
    pub fn shown(&self) -> Vec<&Diagnostic> {
        let mut shown: Vec<_> = self.list.iter().collect();
        let place = |diagnostic: &&Diagnostic| diagnostic.span().start as usize;
        sort::by_key(&mut shown, place);
        sort::by_key(&mut shown, |diagnostic| diagnostic.severity as usize);
        shown.dedup();
        shown.truncate(Self::MAX_SHOWN);
        sort::by_key(&mut shown, place);
        shown
    }
}

impl Extend<Diagnostic> for Diagnostics {
    fn extend<T: IntoIterator<Item = Diagnostic>>(&mut self, diagnostics: T) {
        diagnostics.into_iter().for_each(|diagnostic| self.push(diagnostic));
    }
}

impl FromIterator<Diagnostic> for Diagnostics {
    fn from_iter<T: IntoIterator<Item = Diagnostic>>(diagnostics: T) -> Diagnostics {
        let mut all = Diagnostics::new();
        all.extend(diagnostics);
        all
    }
}

impl IntoIterator for Diagnostics {
    type Item = Diagnostic;
    type IntoIter = std::vec::IntoIter<Diagnostic>;
    fn into_iter(self) -> Self::IntoIter {
        self.list.into_iter()
    }
}
