//! The useful rules laid end to end, after a rule `$accept: start $end` for each start symbol.
//! An item, a rule with a dot in it, is then one index.

use support::{BitSet, Idx, IndexVec, index_type};

use crate::grammar::{Grammar, NonterminalId, RuleId, Symbol, TerminalId, Verdict};
use crate::sets::Sets;

index_type!(pub struct Item);
index_type! {
    /// In the order of the file, so the lower wins a reduce/reduce conflict.
    pub struct ProductionId
}

impl Item {
    pub fn advanced(self) -> Item {
        Item(self.0 + 1)
    }

    pub fn retreated(self) -> Item {
        Item(self.0 - 1)
    }
}

pub struct Production {
    /// Both are `None` for `$accept`.
    pub rule: Option<RuleId>,
    pub left: Option<NonterminalId>,
    pub first: Item,
    pub length: usize,
}

pub struct Items<'a> {
    pub grammar: &'a Grammar,
    pub sets: &'a Sets,
    pub productions: IndexVec<ProductionId, Production>,
    pub of: IndexVec<NonterminalId, Vec<ProductionId>>,
    pub starts: Vec<ProductionId>,
    /// The symbol after the dot.
    next: IndexVec<Item, Option<Symbol>>,
    owner: IndexVec<Item, ProductionId>,
    /// The items after whose dot all is nullable.
    vanishing: BitSet<Item>,
}

impl<'a> Items<'a> {
    pub fn new(grammar: &'a Grammar, sets: &'a Sets) -> Self {
        let mut items = Items {
            grammar,
            sets,
            productions: IndexVec::new(),
            of: grammar.nonterminals.map(|_| Vec::new()),
            starts: Vec::new(),
            next: IndexVec::new(),
            owner: IndexVec::new(),
            vanishing: BitSet::new(),
        };
        for &start in &grammar.starts {
            let production =
                items.add(None, &[Symbol::Nonterminal(start), Symbol::Terminal(TerminalId::END)]);
            items.starts.push(production);
        }
        for (id, rule) in grammar.useful_rules() {
            let production = items.add(Some(id), &rule.rhs);
            items.of[rule.lhs].push(production);
        }
        items
    }

    fn add(&mut self, rule: Option<RuleId>, right: &[Symbol]) -> ProductionId {
        let (first, left) = (self.next.next_id(), rule.map(|rule| self.grammar.rules[rule].lhs));
        let id = self.productions.push(Production { rule, left, first, length: right.len() });
        self.next.as_vec_mut().extend(right.iter().copied().map(Some).chain([None]));
        self.owner.as_vec_mut().resize(self.next.len(), id);
        let nullable =
            right.iter().rev().take_while(|&&symbol| self.sets.is_nullable(symbol)).count();
        self.vanishing.extend(self.next.ids().rev().take(nullable + 1));
        id
    }

    pub fn terminal_count(&self) -> usize {
        self.grammar.terminals.len()
    }

    pub fn count(&self) -> usize {
        self.next.len()
    }

    pub fn table<T: Clone>(&self, value: T) -> IndexVec<Item, T> {
        IndexVec::filled(self.next.len(), value)
    }

    pub fn next(&self, item: Item) -> Option<Symbol> {
        self.next[item]
    }

    /// The symbols after the dot.
    pub fn rest(&self, item: Item) -> impl Iterator<Item = Symbol> {
        self.next.as_slice()[item.index()..].iter().map_while(|&symbol| symbol)
    }

    pub fn production_of(&self, item: Item) -> ProductionId {
        self.owner[item]
    }

    /// The number of symbols before the dot.
    pub fn dot(&self, item: Item) -> usize {
        item.index() - self.productions[self.owner[item]].first.index()
    }

    /// Each is `Some`.
    pub fn right(&self, production: ProductionId) -> &[Option<Symbol>] {
        let Production { first, length, .. } = self.productions[production];
        &self.next.as_slice()[first.index()..][..length]
    }

    /// The item with its dot at the end.
    pub fn last(&self, production: ProductionId) -> Item {
        Item::new(self.productions[production].first.index() + self.productions[production].length)
    }

    pub fn is_nullable_from(&self, item: Item) -> bool {
        self.vanishing.contains(item)
    }

    pub fn has_precedence(&self, production: ProductionId) -> bool {
        self.productions[production]
            .rule
            .is_some_and(|rule| self.grammar.rules[rule].precedence.is_some())
    }

    pub fn settle(&self, production: ProductionId, token: TerminalId) -> Option<Verdict> {
        self.grammar
            .settle(self.grammar.rules[self.productions[production].rule?].precedence, token)
    }
}
