//! The layout of a `.l` file. Patterns and code are only spans here.

mod declarations;
mod extent;
mod options;
mod prologue;
mod reader;
mod rules;

use std::collections::HashSet;
use std::rc::Rc;

use support::code::{TokenKind, tokens};
use support::{Diagnostic, Diagnostics, IndexVec, Source, Span, index_type};

use crate::warning;
pub use options::Options;
use reader::Reader;

index_type!(pub struct RuleId);
index_type!(pub struct ActionId);
index_type!(pub struct ConditionId);

impl RuleId {
    /// As flex counts: from 1.
    #[cfg(feature = "cli")]
    pub fn number(self) -> usize {
        self.0 as usize + 1
    }
}

/// What the input is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Text,
    Bytes,
}

pub struct Spec {
    pub mode: Mode,
    pub options: Options,
    pub definitions: Vec<Definition>,
    /// The first is `INITIAL`.
    pub conditions: IndexVec<ConditionId, Condition>,
    /// Without the `<<EOF>>` rules, which their conditions hold.
    pub rules: IndexVec<RuleId, Rule>,
    pub actions: IndexVec<ActionId, Span>,
    /// The code of the first section, `%top` first.
    pub head: Vec<Span>,
    /// The code before the first rule.
    pub prologue: Vec<Span>,
    /// The third section.
    pub tail: Option<Span>,
}

pub struct Definition {
    pub name: Span,
    pub pattern: Span,
}

pub struct Condition {
    pub name: String,
    pub span: Span,
    pub exclusive: bool,
    /// Whether any `<...>` names it.
    pub named: bool,
    pub at_end: Option<ActionId>,
}

pub struct Rule {
    pub pattern: Span,
    /// Ascending.
    pub conditions: Rc<[ConditionId]>,
    /// After `|`, that of the next rule.
    pub action: ActionId,
}

impl Spec {
    /// The code that runs within the scanner.
    pub fn inner_code(&self) -> Vec<Span> {
        [&self.prologue, self.options.pre_action.as_slice(), self.actions.as_slice()].concat()
    }

    /// The code that is copied around it.
    pub fn outer_code(&self) -> Vec<Span> {
        [&self.head, self.tail.as_slice()].concat()
    }

    /// The names and keywords in all the code.
    pub fn words<'a>(&self, source: &'a Source) -> HashSet<&'a str> {
        let mut words = HashSet::new();
        for span in [self.inner_code(), self.outer_code()].concat() {
            let code = &source[span];
            for token in tokens(code, 0) {
                if token.kind == TokenKind::Word {
                    words.insert(&code[token.span.range()]);
                }
            }
        }
        words
    }

    /// Every pattern as it is written, the definitions first.
    pub fn patterns(&self) -> impl Iterator<Item = Span> {
        let definitions = self.definitions.iter().map(|definition| definition.pattern);
        definitions.chain(self.rules.iter().map(|rule| rule.pattern))
    }

    #[cfg(feature = "cli")]
    pub fn condition(&self, name: &str) -> Option<ConditionId> {
        self.conditions.ids().find(|&id| self.conditions[id].name == name)
    }
}

/// Reads as much as can be read. `mode`, from the command line, overrides the file's.
pub fn read(source: &Source, mode: Option<Mode>, diagnostics: &mut Diagnostics) -> Spec {
    let mut reader = Reader::new(source, diagnostics);
    if reader.declarations() {
        reader.rules();
    }
    let mut spec = reader.spec;
    let stated = mode.or(spec.options.mode);
    spec.mode = stated.unwrap_or_else(|| implied_mode(source, &spec, diagnostics));
    spec
}

fn implied_mode(source: &Source, spec: &Spec, diagnostics: &mut Diagnostics) -> Mode {
    let Some(escape) = spec.patterns().find_map(|pattern| extent::high_escape(source, pattern))
    else {
        return Mode::Text;
    };
    let message = format!("`{}` puts this file in byte mode", &source[escape]);
    diagnostics.push(
        Diagnostic::remark(warning::BYTE_MODE, escape, message)
            .note("the input is `&[u8]`, and `.` matches one byte")
            .help("state the mode with `%option bytes` or `%option text`"),
    );
    Mode::Bytes
}

/// The length of the name that `text` starts with, as flex spells names.
pub fn name_length(text: &str) -> usize {
    if !text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') {
        return 0;
    }
    text.bytes().take_while(|&b| b.is_ascii_alphanumeric() || b == b'_' || b == b'-').count()
}
