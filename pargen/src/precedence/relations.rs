//! LEADING, TRAILING and the three precedence relations, as the textbook defines them.

use support::graph::close_sets;
use support::{Diagnostic, Diagnostics, Idx, IndexVec};

use super::handles::{Handle, Handles};
use crate::grammar::{Grammar, NonterminalId, Symbol, TerminalId};
use crate::sets::Tokens;

/// The matrix is square.
const MAX_TOKENS: usize = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Relation {
    Yields,
    Equal,
    Takes,
}

impl Relation {
    pub const ALL: [Relation; 3] = [Relation::Yields, Relation::Equal, Relation::Takes];

    pub fn sign(self) -> char {
        ['<', '=', '>'][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Leading,
    Trailing,
}

impl Side {
    /// A handle's outermost symbol and its outermost token on this side.
    pub fn of(self, handle: &Handle) -> (Symbol, Option<TerminalId>) {
        match self {
            Side::Leading => (handle.symbols[0], handle.tokens().next()),
            Side::Trailing => {
                (handle.symbols[handle.symbols.len() - 1], handle.tokens().next_back())
            }
        }
    }
}

pub struct Relations {
    pub leading: IndexVec<NonterminalId, Tokens>,
    pub trailing: IndexVec<NonterminalId, Tokens>,
    /// For each left token and each relation, the right tokens.
    related: IndexVec<TerminalId, [Tokens; 3]>,
}

impl Relations {
    pub fn between(
        &self,
        left: TerminalId,
        right: TerminalId,
    ) -> impl Iterator<Item = Relation> + Clone {
        Relation::ALL
            .into_iter()
            .filter(move |&relation| self.related[left][relation as usize].contains(right))
    }

    pub fn clash(&self, left: TerminalId, right: TerminalId) -> bool {
        self.between(left, right).nth(1).is_some()
    }
}

pub fn relate(
    grammar: &Grammar,
    handles: &Handles,
    diagnostics: &mut Diagnostics,
) -> Option<Relations> {
    if let Some(beyond) = grammar.terminals.get(TerminalId::new(MAX_TOKENS)) {
        diagnostics.push(Diagnostic::error(
            beyond.span,
            format!("there are more tokens than the limit of {MAX_TOKENS} for `%method op`"),
        ));
        return None;
    }
    let [leading, trailing] =
        [Side::Leading, Side::Trailing].map(|side| outermost(grammar, handles, side));
    let mut related = grammar.terminals.map(|_| <[Tokens; 3]>::default());
    for handle in &handles.all {
        // The input also has a `$end` before it.
        let opener = handle.rule.is_none().then_some(Symbol::Terminal(TerminalId::END));
        let symbols: Vec<_> = opener.into_iter().chain(handle.symbols.iter().copied()).collect();
        for pair in symbols.windows(2) {
            match *pair {
                [Symbol::Terminal(left), Symbol::Nonterminal(inner)] => {
                    _ = related[left][Relation::Yields as usize].union_with(&leading[inner])
                }
                [Symbol::Nonterminal(inner), Symbol::Terminal(right)] => {
                    trailing[inner]
                        .iter()
                        .for_each(|left| _ = related[left][Relation::Takes as usize].insert(right));
                }
                _ => {}
            }
        }
        let tokens: Vec<_> = symbols.iter().filter_map(|symbol| symbol.terminal()).collect();
        tokens
            .windows(2)
            .for_each(|pair| _ = related[pair[0]][Relation::Equal as usize].insert(pair[1]));
    }
    Some(Relations { leading, trailing, related })
}

fn outermost(grammar: &Grammar, handles: &Handles, side: Side) -> IndexVec<NonterminalId, Tokens> {
    let (mut sets, mut edges) =
        (grammar.nonterminals.map(|_| Tokens::new()), grammar.nonterminals.map(|_| Vec::new()));
    for handle in handles.all.iter().filter(|handle| handle.rule.is_some()) {
        let (symbol, token) = side.of(handle);
        sets[handle.lhs].extend(token);
        edges[handle.lhs].extend(symbol.nonterminal());
    }
    close_sets(&edges, &mut sets);
    sets
}
