//! An interpreted scanner, for `pargen --parse --lexer` and the fuzzers. It is no part of the public
//! API: any release may change it, which is why pargen pins this crate's exact version.

use support::{Diagnostics, Idx, Source, Span};

use crate::inspect::interpreter::Interpreter;
use crate::spec::Mode;
pub use crate::spec::{ConditionId, RuleId};
use crate::{Analysis, analyse};

pub struct Scanner(Analysis);

/// A scan of one input.
pub struct Scan<'a>(Interpreter<'a>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Match {
    /// `None` for one character, or byte, that no rule matches.
    pub rule: Option<RuleId>,
    /// With trailing context, this can be where the match started.
    pub end: usize,
}

impl Scanner {
    /// Gives `None` only with an error. `bytes` is `--bytes`.
    pub fn new(source: &Source, bytes: bool, diagnostics: &mut Diagnostics) -> Option<Scanner> {
        analyse(source, bytes.then_some(Mode::Bytes), diagnostics).map(Scanner)
    }

    /// What `lexgen` would write.
    pub fn code(&self, source: &Source, diagnostics: &mut Diagnostics) -> Option<String> {
        crate::command::generate(source, &self.0, diagnostics)
    }

    /// What `lexgen --html` would write.
    pub fn page(&self, source: &Source) -> String {
        crate::inspect::html::page(source, &self.0)
    }

    pub fn rules(&self) -> impl ExactSizeIterator<Item = RuleId> + use<> {
        self.0.spec.rules.ids()
    }

    pub fn pattern(&self, rule: RuleId) -> Span {
        self.0.spec.rules[rule].pattern
    }

    /// After `|`, the action of the next rule.
    pub fn action(&self, rule: RuleId) -> Span {
        self.0.spec.actions[self.0.spec.rules[rule].action]
    }

    pub fn initial(&self) -> ConditionId {
        ConditionId::new(0)
    }

    pub fn condition(&self, name: &str) -> Option<ConditionId> {
        self.0.spec.condition(name)
    }

    /// In text mode, no rule matches a byte that is not UTF-8.
    pub fn scan<'a>(&'a self, input: &'a [u8]) -> Scan<'a> {
        Scan(Interpreter::new(&self.0, input))
    }
}

impl Scan<'_> {
    /// The match at an offset before the end. A scan that moves forwards takes linear time.
    pub fn match_at(&mut self, offset: usize, condition: ConditionId) -> Match {
        let (rule, end) = self.0.match_at(offset, condition);
        Match { rule, end }
    }
}
