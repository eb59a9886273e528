//! Conflicts that share a rule are taken to be one mistake.

use indexmap::{IndexMap, IndexSet};
use support::{BitSet, IndexVec, graph};

use super::Parser;
use crate::grammar::{Symbol, TerminalId};
use crate::lr::automaton::StateId;
use crate::lr::items::{Item, ProductionId};
use crate::sets::Tokens;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    ShiftReduce,
    ReduceReduce,
}

#[derive(Clone, Copy)]
pub struct Conflict {
    pub state: StateId,
    pub token: TerminalId,
    pub reduction: ProductionId,
    pub rival: Rival,
}

#[derive(Clone, Copy)]
pub enum Rival {
    /// The kernel item that would go on with the token.
    Shift(Item),
    /// A later rule.
    Reduce(ProductionId),
}

pub struct Group {
    pub conflicts: Vec<Conflict>,
    pub tokens: Tokens,
    pub rules: IndexSet<ProductionId>,
}

pub fn groups(parser: &Parser, kind: Kind) -> Vec<Group> {
    let conflicts = conflicts(parser, kind);
    let rules = |conflict: &Conflict| match conflict.rival {
        Rival::Shift(item) => [conflict.reduction, parser.items.production_of(item)],
        Rival::Reduce(rule) => [conflict.reduction, rule],
    };
    let mut edges: IndexVec<ProductionId, Vec<ProductionId>> =
        parser.items.productions.map(|_| Vec::new());
    for [a, b] in conflicts.iter().map(rules).collect::<IndexSet<_>>() {
        edges[a].push(b);
        edges[b].push(a);
    }
    let mut leader = edges.ids().collect::<IndexVec<ProductionId, _>>();
    for members in graph::components(&edges) {
        members.iter().for_each(|&member| leader[member] = members[0]);
    }

    let mut groups = IndexMap::new();
    for conflict in conflicts {
        let empty =
            || Group { conflicts: Vec::new(), tokens: BitSet::new(), rules: IndexSet::new() };
        let group = groups.entry(leader[conflict.reduction]).or_insert_with(empty);
        group.conflicts.push(conflict);
        group.tokens.insert(conflict.token);
        group.rules.extend(rules(&conflict));
    }
    groups.into_values().collect()
}

fn conflicts(parser: &Parser, kind: Kind) -> Vec<Conflict> {
    let Parser { items, table, .. } = parser;
    let mut conflicts = Vec::new();
    for (state, token) in table.conflicts() {
        let mut reductions = table.reductions(state, token);
        if kind == Kind::ReduceReduce {
            let reduction = reductions.next().expect("a conflict has a reduction");
            conflicts.extend(reductions.map(|rule| Conflict {
                state,
                token,
                reduction,
                rival: Rival::Reduce(rule),
            }));
        } else if table.automaton[state].shift(token).is_some() {
            let kernel = &table.automaton[state].kernel;
            let takes = |&item: &Item| items.next(item) == Some(Symbol::Terminal(token));
            let begins_with = |&item: &Item| {
                let mut first = Tokens::new();
                items.rest(item).any(|symbol| {
                    items.sets.add_first(symbol, &mut first);
                    !items.sets.is_nullable(symbol)
                });
                first.contains(token)
            };
            let item = kernel
                .iter()
                .copied()
                .find(takes)
                .or_else(|| kernel.iter().copied().find(begins_with));
            let rival = Rival::Shift(item.unwrap_or(kernel[0]));
            conflicts.extend(reductions.map(|reduction| Conflict {
                state,
                token,
                reduction,
                rival,
            }));
        }
    }
    conflicts
}
