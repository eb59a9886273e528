//! Matches by walking the DFA, with the same walkers as generated scanners have.

use support::Idx;

use crate::Analysis;
use crate::automaton::{ClassId, Dfa, Split, StateId, entry};
use crate::pattern::Symbol;
use crate::runtime::repair::{LexRepair, best_repair};
use crate::runtime::search::longest_head;
use crate::runtime::walk::{Automaton, DEAD, Memo, NOTHING, Track};
use crate::spec::{ConditionId, Mode, RuleId};

pub struct Interpreter<'a> {
    analysis: &'a Analysis,
    input: &'a [u8],
    /// The classes of the symbols below 256.
    narrow: Vec<ClassId>,
    memo: Memo<Vec<Track>>,
    cuts: Vec<(u32, usize)>,
}

/// A [`Dfa`] as the run time's walkers see one.
struct Walked<'a, L> {
    analysis: &'a Analysis,
    narrow: &'a [ClassId],
    dfa: &'a Dfa<L>,
    outcome: fn(&L) -> Option<usize>,
}

impl<L> Automaton for Walked<'_, L> {
    fn class_at(&self, input: &[u8], at: usize) -> (u32, usize) {
        let (symbol, next) = symbol_at(input, at, self.analysis.spec.mode);
        let class = symbol.map(|symbol| {
            self.narrow
                .get(symbol as usize)
                .copied()
                .unwrap_or_else(|| self.analysis.classes.of(symbol))
        });
        (class.map_or(NOTHING, |class| class.index() as u32), next)
    }

    fn step(&self, state: u32, class: u32) -> u32 {
        self.dfa
            .row(StateId::new(state as usize))
            .get(class as usize)
            .map_or(DEAD, |target| target.index() as u32)
    }

    fn outcome(&self, state: u32) -> u32 {
        (self.outcome)(&self.dfa.labels[StateId::new(state as usize)])
            .map_or(NOTHING, |outcome| outcome as u32)
    }
}

/// The symbol at `at`, or `None` for a byte that is not UTF-8, and where the next one starts.
pub fn symbol_at(input: &[u8], at: usize, mode: Mode) -> (Option<Symbol>, usize) {
    if mode == Mode::Bytes || input[at].is_ascii() {
        return (Some(input[at].into()), at + 1);
    }
    let chunk = input[at..input.len().min(at + 4)].utf8_chunks().next();
    let first = chunk.and_then(|chunk| chunk.valid().chars().next());
    (first.map(Symbol::from), at + first.map_or(1, char::len_utf8))
}

impl<'a> Interpreter<'a> {
    pub fn new(analysis: &'a Analysis, input: &'a [u8]) -> Interpreter<'a> {
        Interpreter {
            analysis,
            input,
            narrow: (0..256).map(|symbol| analysis.classes.of(symbol)).collect(),
            memo: Memo::new(vec![Track::default(); analysis.dfa.labels.len()]),
            cuts: vec![(DEAD, 0); analysis.splits.dfa.labels.len() + 1],
        }
    }

    /// The rule that matches at `start` and the end of its text, or else the end of one symbol.
    pub fn match_at(&mut self, start: usize, condition: ConditionId) -> (Option<RuleId>, usize) {
        let (input, splits, rules) =
            (self.input, &self.analysis.splits, Walked::rules(self.analysis, &self.narrow));
        let mut attempt = self.memo.begin(&rules, input, start, self.first_state(start, condition));
        self.memo.run(&rules, input, &mut attempt);
        self.memo.finish(&attempt);
        if attempt.outcome == NOTHING {
            return (None, self.after(start));
        }
        let (rule, end) = (RuleId::new(attempt.outcome as usize), attempt.end);
        let end = match splits.of_rule[rule] {
            Split::Whole => end,
            Split::Keep(count) => (0..count).fold(start, |at, _| self.after(at)),
            Split::GiveBack(count) => {
                let starts_symbol = |&at: &usize| {
                    self.analysis.spec.mode == Mode::Bytes || input[at] & 0xc0 != 0x80
                };
                (start..end).rev().filter(starts_symbol).take(count).last().unwrap_or(end)
            }
            Split::Search(first) => {
                let [head, context] =
                    [0, 1].map(|part| splits.dfa.starts[first + part].index() as u32);
                let outcome = |label: &Option<()>| label.map(|()| 0);
                let parts = Walked {
                    analysis: self.analysis,
                    narrow: &self.narrow,
                    dfa: &splits.dfa,
                    outcome,
                };
                start + longest_head(&parts, (head, context), &input[start..end], &mut self.cuts)
            }
        };
        (Some(rule), end)
    }

    fn first_state(&self, start: usize, condition: ConditionId) -> u32 {
        let before = &self.input[..start];
        let at_line_start = before.is_empty() || before.ends_with(b"\n") || before == self.mark();
        self.analysis.dfa.starts[entry(condition, at_line_start)].index() as u32
    }

    /// The byte-order mark with which a text starts, if it does.
    pub fn mark(&self) -> &'static [u8] {
        let mark = "\u{feff}".as_bytes();
        if self.analysis.spec.mode == Mode::Text && self.input.starts_with(mark) {
            mark
        } else {
            b""
        }
    }

    pub fn after(&self, at: usize) -> usize {
        symbol_at(self.input, at, self.analysis.spec.mode).1
    }

    pub fn repair(
        &self,
        start: usize,
        condition: ConditionId,
        examples: &[(u32, char)],
    ) -> Option<LexRepair> {
        let rules = Walked::rules(self.analysis, &self.narrow);
        best_repair(&rules, examples, self.input, start, self.first_state(start, condition))
    }
}

impl<'a> Walked<'a, Vec<RuleId>> {
    fn rules(analysis: &'a Analysis, narrow: &'a [ClassId]) -> Self {
        Walked {
            analysis,
            narrow,
            dfa: &analysis.dfa,
            outcome: |rules| rules.first().map(|rule| rule.index()),
        }
    }
}
