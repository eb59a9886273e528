//! A shortest string of tokens for each nonterminal, by Knuth's generalisation of Dijkstra's algorithm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use support::IndexVec;

use crate::grammar::{Grammar, NonterminalId, RuleId, Symbol, TerminalId};

/// No input holds `error`, so a rule with it is the last resort.
const ERROR_LENGTH: u64 = 1 << 32;
/// How many tokens an example shows.
const SHOWN: usize = 40;

pub struct Shortest<'a> {
    grammar: &'a Grammar,
    best: IndexVec<NonterminalId, Option<(u64, RuleId)>>,
}

impl<'a> Shortest<'a> {
    pub fn new(grammar: &'a Grammar) -> Shortest<'a> {
        let mut shortest = Shortest { grammar, best: grammar.nonterminals.map(|_| None) };
        let mut unknown = grammar.rules.map(|_| 0usize);
        let mut users = grammar.nonterminals.map(|_| Vec::new());
        let mut ready = BinaryHeap::new();
        for (id, rule) in grammar.useful_rules() {
            for inner in rule.rhs.iter().filter_map(|symbol| symbol.nonterminal()) {
                users[inner].push(id);
                unknown[id] += 1;
            }
            ready.extend((unknown[id] == 0).then(|| Reverse((shortest.length_of(&rule.rhs), id))));
        }
        while let Some(Reverse((length, rule))) = ready.pop() {
            let lhs = grammar.rules[rule].lhs;
            if shortest.best[lhs].is_none() {
                shortest.best[lhs] = Some((length, rule));
                for &user in &users[lhs] {
                    unknown[user] -= 1;
                    ready
                        .extend((unknown[user] == 0).then(|| {
                            Reverse((shortest.length_of(&grammar.rules[user].rhs), user))
                        }));
                }
            }
        }
        shortest
    }

    pub fn length(&self, symbol: Symbol) -> u64 {
        match symbol {
            Symbol::Terminal(TerminalId::ERROR) => ERROR_LENGTH,
            Symbol::Terminal(_) => 1,
            Symbol::Nonterminal(nonterminal) => {
                self.best[nonterminal].map_or(u64::MAX, |(length, _)| length)
            }
        }
    }

    pub fn length_of(&self, symbols: &[Symbol]) -> u64 {
        symbols.iter().fold(0, |sum: u64, &symbol| sum.saturating_add(self.length(symbol)))
    }

    /// The rule that starts the shortest derivation of a useful nonterminal.
    pub fn rule(&self, nonterminal: NonterminalId) -> RuleId {
        self.best[nonterminal].expect("a useful nonterminal derives something").1
    }

    /// The shortest tokens that the symbols derive. Of a long string only the end is shown.
    pub fn show(&self, symbols: &[Symbol]) -> String {
        let mut words = self.words(symbols, <[Symbol]>::to_vec);
        words.reverse();
        words.join(" ")
    }

    /// The same, but of a long string only the start is shown.
    pub fn show_start(&self, symbols: &[Symbol]) -> String {
        self.words(symbols, |symbols| symbols.iter().rev().copied().collect()).join(" ")
    }

    /// Expands symbols from the end that `stacked` puts last.
    fn words(&self, symbols: &[Symbol], stacked: fn(&[Symbol]) -> Vec<Symbol>) -> Vec<String> {
        let (mut todo, mut words) = (stacked(symbols), Vec::new());
        while let Some(symbol) = todo.pop() {
            match symbol {
                Symbol::Nonterminal(_) if self.length(symbol) == 0 => {}
                Symbol::Nonterminal(nonterminal) => {
                    todo.extend(stacked(&self.grammar.rules[self.rule(nonterminal)].rhs))
                }
                Symbol::Terminal(_) if words.len() == SHOWN => {
                    words.push("…".to_owned());
                    break;
                }
                Symbol::Terminal(_) => words.push(self.grammar.show(symbol)),
            }
        }
        words
    }
}
