//! The table as the generated parser runs it: the same parse in fewer steps.
//!
//! - A shift into a state that can only reduce does both at once.
//! - A rule of one symbol that leaves the values alone is skipped where it needs no token.
//! - Where it needs one, as between the levels of an expression grammar, a state may be copied for
//!   what lies below it, so that it can go straight to the end of the chain.

use std::collections::HashMap;

use indexmap::IndexSet;
use support::{BitSet, Idx, IndexVec, index_type};

use crate::grammar::{Grammar, NonterminalId, RuleId, Symbol, TerminalId};
use crate::lr::Lr;
use crate::lr::automaton::StateId;
use crate::lr::table::Action;

index_type!(pub struct RowId);

/// A longer chain is taken in several steps.
const LONGEST_SHORTCUT: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Entry {
    Fail,
    Accept,
    Move(Move, Target),
}

/// Shifts, reduces, or shifts and then reduces. With neither, it only replaces the top state.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Move {
    pub shift: Option<TerminalId>,
    pub rule: Option<RuleId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Target {
    Row(RowId),
    /// Where this nonterminal leads from the state that is uncovered.
    Goto(NonterminalId),
}

pub struct Row {
    /// What the state is entered on.
    pub symbol: Option<Symbol>,
    pub needs_token: bool,
    pub default: Entry,
    /// Those that differ from the default.
    pub entries: Vec<(TerminalId, Entry)>,
    pub gotos: Vec<(NonterminalId, RowId)>,
    pub after_error: Option<RowId>,
}

#[derive(Clone, Copy)]
pub struct Options {
    pub shortcuts: bool,
    /// Whether an entry may name its target where that makes like rows differ.
    pub specific: bool,
    pub most_rows: usize,
}

/// The first rows are those of the start symbols. `None` if there would be too many.
pub fn rows(
    lr: &Lr,
    grammar: &Grammar,
    idle: &BitSet<RuleId>,
    options: Options,
) -> Option<IndexVec<RowId, Row>> {
    let automaton = &lr.table.automaton;
    let mut symbols = automaton.map(|_| None);
    automaton
        .iter()
        .flat_map(|state| state.transitions())
        .for_each(|(symbol, to)| symbols[to] = Some(symbol));
    let mut builder = Builder {
        lr,
        grammar,
        idle,
        options,
        found: automaton
            .ids()
            .take(grammar.starts.len())
            .map(|start| (start, Vec::new()))
            .collect(),
        gotos: automaton.map(|_| Vec::new()),
        only_target: grammar.nonterminals.map(|_| None),
    };
    let mut targets = grammar.nonterminals.map(|_| IndexSet::new());
    for state in automaton.ids() {
        builder.gotos[state] = builder.gotos_of(state);
        builder.gotos[state].iter().for_each(|&(on, to)| _ = targets[on].insert(to));
    }
    builder.only_target =
        targets.map(|targets| targets.first().copied().filter(|_| targets.len() == 1));

    let mut rows = IndexVec::new();
    while let Some((state, shortcuts)) = builder.found.get_index(rows.len()).cloned() {
        if builder.found.len() > options.most_rows {
            return None;
        }
        rows.push(builder.row(state, symbols[state], &shortcuts));
    }
    Some(rows)
}

struct Builder<'a> {
    lr: &'a Lr,
    grammar: &'a Grammar,
    /// The rules of one symbol that leave the values as they are.
    idle: &'a BitSet<RuleId>,
    options: Options,
    /// Each row's state, and for a copy, where the chain ends for each token.
    found: IndexSet<(StateId, Vec<StateId>)>,
    gotos: IndexVec<StateId, Vec<(NonterminalId, RowId)>>,
    only_target: IndexVec<NonterminalId, Option<RowId>>,
}

impl Builder<'_> {
    fn plain(&mut self, state: StateId) -> RowId {
        RowId::new(self.found.insert_full((state, Vec::new())).0)
    }

    /// The state that an idle rule puts in the place of the top, if that is the action.
    fn skip(&self, below: StateId, action: Action) -> Option<StateId> {
        let Action::Reduce(production) = action else { return None };
        let rule = self.lr.productions[production].rule.filter(|&rule| self.idle.contains(rule))?;
        self.lr.table.automaton[below].goto(self.grammar.rules[rule].lhs)
    }

    fn gotos_of(&mut self, below: StateId) -> Vec<(NonterminalId, RowId)> {
        let table = &self.lr.table;
        let mut known = HashMap::new();
        let mut gotos = Vec::new();
        for &(nonterminal, mut top) in &table.automaton[below].gotos {
            let mut passed = Vec::new();
            let row = loop {
                if let Some(&row) = known.get(&top) {
                    break row;
                }
                passed.push(top);
                match table.forced(top).and_then(|rule| self.skip(below, Action::Reduce(rule))) {
                    Some(next) => top = next,
                    None => break self.row_above(below, top),
                }
            };
            known.extend(passed.into_iter().map(|state| (state, row)));
            gotos.push((nonterminal, row));
        }
        gotos
    }

    fn row_above(&mut self, below: StateId, top: StateId) -> RowId {
        let table = &self.lr.table;
        let reductions = &table.automaton[top].reductions;
        if !self.options.shortcuts
            || reductions.iter().all(|&rule| self.skip(below, Action::Reduce(rule)).is_none())
        {
            return self.plain(top);
        }
        let end = |token| {
            let chain =
                std::iter::successors(Some(top), |&top| self.skip(below, table.action(top, token)));
            chain.take(LONGEST_SHORTCUT).last().unwrap_or(top)
        };
        let ends = self.grammar.terminals.ids().map(end).collect();
        RowId::new(self.found.insert_full((top, ends)).0)
    }

    fn row(&mut self, state: StateId, symbol: Option<Symbol>, ends: &[StateId]) -> Row {
        let table = &self.lr.table;
        let (choices, shifts) = (&table.choices[state], &table.automaton[state].shifts);
        let mut tokens: BitSet<TerminalId> =
            shifts.iter().map(|shift| shift.0).chain(choices.errors.iter()).collect();
        let reductions = table.automaton[state].reductions.iter().zip(&choices.lookaheads);
        reductions
            .filter(|&(&rule, _)| Some(rule) != choices.default)
            .for_each(|(_, set)| _ = tokens.union_with(set));
        tokens.extend(self.grammar.terminals.ids().take(ends.len()));
        tokens.remove(TerminalId::ERROR);

        let mut entry = |token: TerminalId| match ends.get(token.index()) {
            Some(&end) if end != state => self.shortcut(state, end, token),
            _ => self.entry(state, token),
        };
        // No rule has the invalid token, so it always gets the default.
        let default = entry(TerminalId::INVALID);
        let entries = tokens
            .iter()
            .map(|token| (token, entry(token)))
            .filter(|&(_, entry)| entry != default)
            .collect();
        let after_error =
            table.automaton[state].shift(TerminalId::ERROR).map(|state| self.plain(state));
        Row {
            symbol,
            needs_token: choices.needs_token,
            default,
            entries,
            gotos: self.gotos[state].clone(),
            after_error,
        }
    }

    /// What `end` would do, with `top` in its place unless that would be noticed.
    fn shortcut(&mut self, top: StateId, end: StateId, token: TerminalId) -> Entry {
        let table = &self.lr.table;
        let recovers = |state: StateId| table.automaton[state].shift(TerminalId::ERROR).is_some();
        let unnoticed = match table.action(end, token) {
            Action::Reduce(rule) => self.lr.productions[rule].length > 0,
            _ => table.automaton[end].gotos.is_empty() && !recovers(top) && !recovers(end),
        };
        if unnoticed {
            self.entry(end, token)
        } else {
            Entry::Move(Move { shift: None, rule: None }, Target::Row(self.plain(end)))
        }
    }

    fn entry(&mut self, state: StateId, token: TerminalId) -> Entry {
        let (shift, production) = match self.lr.table.action(state, token) {
            Action::Error => return Entry::Fail,
            Action::Reduce(production) => (None, production),
            Action::Shift(to) if self.lr.accepts_in(to) => return Entry::Accept,
            Action::Shift(to) => {
                match self.lr.table.forced(to).filter(|&rule| self.lr.productions[rule].length > 0)
                {
                    Some(production) => (Some(token), production),
                    None => {
                        return Entry::Move(
                            Move { shift: Some(token), rule: None },
                            Target::Row(self.plain(to)),
                        );
                    }
                }
            }
        };
        let Some(rule) = self.lr.productions[production].rule else { return Entry::Accept };
        let left = self.grammar.rules[rule].lhs;
        let stays = self.lr.productions[production].length == usize::from(shift.is_some());
        let own = || {
            self.lr.table.automaton[state].goto_index(left).map(|index| self.gotos[state][index].1)
        };
        let target =
            self.only_target[left].or_else(|| own().filter(|_| stays && self.options.specific));
        Entry::Move(
            Move { shift, rule: Some(rule) },
            target.map_or(Target::Goto(left), Target::Row),
        )
    }
}
