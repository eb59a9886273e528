//! `--generate`: seeded random sentences that between them use every rule (after Purdom, 1972).
//!
//! A sentence is steered down to a rule that none has used, and filled out at random. Precedence and
//! conflicts can make the parser refuse a derivation, or read it by other rules; so a sentence is kept
//! only if it parses, and it is the parser that says which rules it used.

use std::collections::VecDeque;

use support::{BitSet, Diagnostics, IndexVec, Span};

use crate::grammar::{Grammar, NonterminalId, RuleId, Symbol, TerminalId};
use crate::interpret::{self, Run, Word};
use crate::method::Tables;
use crate::shortest::Shortest;

/// How many sentences are tried for a rule before it is given up.
const ATTEMPTS: usize = 40;
/// How many choices of a sentence are random at most; the rest take the shortest way.
const RANDOM_CHOICES: u64 = 24;
const MAX_TOKENS: u64 = 100_000;
/// The most steps of derivation in a run.
const BUDGET: usize = 20_000_000;

pub struct Generator<'a> {
    grammar: &'a Grammar,
    tables: &'a dyn Tables,
    start: usize,
    names: &'static [&'static str],
    shortest: Shortest<'a>,
    /// The rule, and the place in it, by which each nonterminal is soonest reached.
    parent: IndexVec<NonterminalId, Option<(RuleId, usize)>>,
    random: fastrand::Rng,
    used: BitSet<RuleId>,
    spent: usize,
}

pub struct Sentences {
    pub sentences: Vec<Vec<TerminalId>>,
    pub unused: Vec<RuleId>,
}

/// At least `count` sentences, and as many more as it takes. Rules with `error` have none.
pub fn generate(
    grammar: &Grammar,
    tables: &dyn Tables,
    start: usize,
    seed: u64,
    count: usize,
) -> Sentences {
    let (shortest, parent, names) =
        (Shortest::new(grammar), grammar.nonterminals.map(|_| None), interpret::names(grammar));
    let random = fastrand::Rng::with_seed(seed);
    let mut generator = Generator {
        grammar,
        tables,
        start,
        names,
        shortest,
        parent,
        random,
        used: BitSet::new(),
        spent: 0,
    };
    let (mut sentences, mut unused) = (Vec::new(), Vec::new());
    // The deepest first, since the way to them uses many others.
    for rule in generator.reach().into_iter().rev() {
        if !generator.used.contains(rule) {
            match (0..ATTEMPTS).find_map(|_| generator.sentence(Some(rule))) {
                Some(sentence) => sentences.push(sentence),
                None => unused.push(rule),
            }
        }
    }
    unused.retain(|&rule| !generator.used.contains(rule));
    while sentences.len() < count {
        generator.spent = 0;
        let Some(sentence) = (0..10 * ATTEMPTS).find_map(|_| generator.sentence(None)) else {
            break;
        };
        sentences.push(sentence);
    }
    Sentences { sentences, unused }
}

impl Generator<'_> {
    fn is_usable(&self, rule: RuleId) -> bool {
        self.shortest.length_of(&self.grammar.rules[rule].rhs) <= MAX_TOKENS
    }

    /// The usable rules, breadth first from the start symbol.
    fn reach(&mut self) -> Vec<RuleId> {
        let root = self.grammar.starts[self.start];
        let (mut queue, mut rules) = (VecDeque::from([root]), Vec::new());
        while let Some(next) = queue.pop_front() {
            for &rule in &self.grammar.nonterminals[next].rules {
                if !self.is_usable(rule) {
                    continue;
                }
                rules.push(rule);
                for (at, symbol) in self.grammar.rules[rule].rhs.iter().enumerate() {
                    if let Some(inner) = symbol
                        .nonterminal()
                        .filter(|&inner| inner != root && self.parent[inner].is_none())
                    {
                        self.parent[inner] = Some((rule, at));
                        queue.push_back(inner);
                    }
                }
            }
        }
        rules
    }

    /// A sentence that parses, and that uses `target`.
    fn sentence(&mut self, target: Option<RuleId>) -> Option<Vec<TerminalId>> {
        let tokens = self.derive(target)?;
        let words =
            tokens.iter().map(|&terminal| Ok(Word { terminal, span: Span::default() })).collect();
        let (mut run, mut errors) = (
            Run { grammar: self.grammar, nodes: IndexVec::new(), steps: None },
            Diagnostics::new(),
        );
        interpret::parse(self.tables, self.start, words, self.names, &mut run, &mut errors)?;
        let used = Some(run.rules_used()).filter(|used| {
            errors.is_empty() && target.is_none_or(|target| used.contains(target))
        })?;
        self.used.union_with(&used);
        Some(tokens)
    }

    fn derive(&mut self, target: Option<RuleId>) -> Option<Vec<TerminalId>> {
        let grammar = self.grammar;
        let above = |&(rule, _): &(RuleId, usize)| self.parent[grammar.rules[rule].lhs];
        let mut way: Vec<_> =
            std::iter::successors(target.map(|rule| (rule, usize::MAX)), above).collect();
        let (mut todo, mut tokens) =
            (vec![(Symbol::Nonterminal(grammar.starts[self.start]), true)], Vec::new());
        let mut choices = self.random.u64(..=RANDOM_CHOICES);
        while let Some((symbol, on_the_way)) = todo.pop() {
            self.spent += 1;
            (self.spent < BUDGET).then_some(())?;
            let Symbol::Nonterminal(next) = symbol else {
                tokens.extend(symbol.terminal().filter(|&token| token != TerminalId::END));
                continue;
            };
            let (rule, place) = way
                .pop_if(|_| on_the_way)
                .unwrap_or_else(|| (self.choose(next, &mut choices), usize::MAX));
            self.is_usable(rule).then_some(())?;
            todo.extend(
                grammar.rules[rule]
                    .rhs
                    .iter()
                    .enumerate()
                    .rev()
                    .map(|(at, &symbol)| (symbol, at == place)),
            );
        }
        Some(tokens)
    }

    /// While `choices` last, a rule at random, with two chances to find an unused one.
    fn choose(&mut self, nonterminal: NonterminalId, choices: &mut u64) -> RuleId {
        let rules = &self.grammar.nonterminals[nonterminal].rules;
        if rules.len() == 1 || *choices == 0 {
            return self.shortest.rule(nonterminal);
        }
        *choices -= 1;
        let [first, second] =
            [(); 2].map(|()| rules[self.random.u32(..rules.len() as u32) as usize]);
        let rule = if self.used.contains(first) { second } else { first };
        if self.is_usable(rule) { rule } else { self.shortest.rule(nonterminal) }
    }
}
