//! Nullable, FIRST and FOLLOW (Dragon Book, 2nd edition, 4.4.2), each in one pass over the grammar.

use support::graph::close_sets;
use support::{BitSet, IndexVec, Lists};

use crate::grammar::{Grammar, NonterminalId, Rule, RuleId, Symbol, TerminalId};

pub type Tokens = BitSet<TerminalId>;

#[derive(Clone, Debug)]
pub struct Sets {
    pub nullable: BitSet<NonterminalId>,
    pub first: IndexVec<NonterminalId, Tokens>,
}

/// Apart from the other sets, since most LR methods do without it.
pub type Follow = IndexVec<NonterminalId, Tokens>;

impl Sets {
    /// The sets of the useful rules, which is what parsers need.
    pub fn new(grammar: &Grammar) -> Sets {
        Sets::of_rules(grammar, grammar.useful_rules())
    }

    pub fn of_rules<'a>(
        grammar: &Grammar,
        rules: impl Iterator<Item = (RuleId, &'a Rule)> + Clone,
    ) -> Sets {
        let count = grammar.nonterminals.len();
        let nullable = deriving(grammar, rules.clone(), |_| false);
        let mut sets = Sets { nullable, first: IndexVec::filled(count, Tokens::new()) };

        let mut begins_with = IndexVec::filled(count, Vec::new());
        for (_, rule) in rules {
            for &symbol in sets.leading(&rule.rhs) {
                match symbol {
                    Symbol::Terminal(terminal) => _ = sets.first[rule.lhs].insert(terminal),
                    Symbol::Nonterminal(inner) => begins_with[rule.lhs].push(inner),
                }
            }
        }
        close_sets(&begins_with, &mut sets.first);
        sets
    }

    /// `rules` are those that the sets were made of.
    pub fn follow<'a>(
        &self,
        grammar: &Grammar,
        rules: impl Iterator<Item = (RuleId, &'a Rule)>,
    ) -> Follow {
        let count = grammar.nonterminals.len();
        let mut follow = IndexVec::filled(count, Tokens::new());
        let mut ends = IndexVec::filled(count, Vec::new());
        grammar.starts.iter().for_each(|&start| _ = follow[start].insert(TerminalId::END));
        let mut after = Tokens::new();
        for (_, rule) in rules {
            after.clear();
            let mut at_end = true;
            for &symbol in rule.rhs.iter().rev() {
                if let Symbol::Nonterminal(inner) = symbol {
                    follow[inner].union_with(&after);
                    ends[inner].extend(at_end.then_some(rule.lhs));
                }
                if !self.is_nullable(symbol) {
                    after.clear();
                    at_end = false;
                }
                self.add_first(symbol, &mut after);
            }
        }
        close_sets(&ends, &mut follow);
        follow
    }

    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|nonterminal| self.nullable.contains(nonterminal))
    }

    /// The symbols that can supply the first token: up to and with the first that is not nullable.
    pub fn leading<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        symbols
            .iter()
            .position(|&symbol| !self.is_nullable(symbol))
            .map_or(symbols, |solid| &symbols[..=solid])
    }

    pub fn add_first(&self, symbol: Symbol, tokens: &mut Tokens) {
        match symbol {
            Symbol::Terminal(terminal) => tokens.insert(terminal),
            Symbol::Nonterminal(nonterminal) => tokens.union_with(&self.first[nonterminal]),
        };
    }
}

/// The nonterminals that derive a string of only `allowed` tokens. Each rule counts its symbols not yet known to.
pub fn deriving<'a>(
    grammar: &Grammar,
    rules: impl Iterator<Item = (RuleId, &'a Rule)>,
    allowed: impl Fn(TerminalId) -> bool,
) -> BitSet<NonterminalId> {
    let mut unknown = grammar.rules.map(|_| 0usize);
    let (mut uses, mut ready) = (Vec::new(), Vec::new());
    for (id, rule) in rules
        .filter(|(_, rule)| rule.rhs.iter().all(|symbol| symbol.terminal().is_none_or(&allowed)))
    {
        for inner in rule.rhs.iter().filter_map(|symbol| symbol.nonterminal()) {
            uses.push((inner, id));
            unknown[id] += 1;
        }
        ready.extend((unknown[id] == 0).then_some(rule.lhs));
    }
    let users = Lists::from_pairs(grammar.nonterminals.len(), &uses);
    let mut found = BitSet::new();
    while let Some(next) = ready.pop() {
        if found.insert(next) {
            for &user in &users[next] {
                unknown[user] -= 1;
                ready.extend((unknown[user] == 0).then_some(grammar.rules[user].lhs));
            }
        }
    }
    found
}
