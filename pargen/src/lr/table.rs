//! The plain table: an automaton whose conflicts precedence has settled where it can, by Yacc's rules.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use support::{Idx, IndexVec};

use super::automaton::{Automaton, LONG_LIST, Shifts, State, StateId};
use super::items::{Items, ProductionId};
use super::lookahead::Lookaheads;
use crate::grammar::{TerminalId, Verdict};
use crate::sets::Tokens;

pub struct Table {
    /// Without the shifts that lost, and the states that only they led to.
    pub automaton: Automaton,
    pub choices: IndexVec<StateId, Choices>,
}

/// When a state reduces.
#[derive(Default)]
pub struct Choices {
    /// A set for each reduction, which may be empty if the state can do nothing else. Where sets still overlap, a shift wins, or else the first.
    pub lookaheads: Vec<Tokens>,
    /// The tokens that `%nonassoc` forbids.
    pub errors: Tokens,
    /// The reduction for any token that has no action.
    pub default: Option<ProductionId>,
    /// False if every token leads to the default, so that none need be read.
    pub needs_token: bool,
    /// The tokens that have more than one action.
    pub conflicts: Tokens,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Action {
    Shift(StateId),
    Reduce(ProductionId),
    Error,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Counts {
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
}

impl Table {
    pub fn new(items: &Items, mut automaton: Automaton, lookaheads: Lookaheads) -> Table {
        let mut shared = SharedSets::default();
        let states = automaton.iter_mut().zip(lookaheads);
        let choices = states.map(|(state, sets)| settle(items, state, sets, &mut shared)).collect();
        Table { automaton, choices }
    }

    pub fn action(&self, state: StateId, token: TerminalId) -> Action {
        let (choices, state) = (&self.choices[state], &self.automaton[state]);
        let default = choices.default.map_or(Action::Error, Action::Reduce);
        if choices.errors.contains(token) {
            return Action::Error;
        }
        let reduction = || choices.lookaheads.iter().position(|set| set.contains(token));
        match state.shift(token) {
            Some(target) => Action::Shift(target),
            None => reduction().map_or(default, |index| Action::Reduce(state.reductions[index])),
        }
    }

    /// The reduction of a state that needs no token.
    pub fn forced(&self, state: StateId) -> Option<ProductionId> {
        self.choices[state].default.filter(|_| !self.choices[state].needs_token)
    }

    /// The reductions that a state could make before a token.
    pub fn reductions(
        &self,
        state: StateId,
        token: TerminalId,
    ) -> impl Iterator<Item = ProductionId> {
        let sets = self.automaton[state].reductions.iter().zip(&self.choices[state].lookaheads);
        sets.filter(move |(_, set)| set.contains(token)).map(|(&rule, _)| rule)
    }

    pub fn conflicts(&self) -> impl Iterator<Item = (StateId, TerminalId)> {
        self.choices
            .entries()
            .flat_map(|(state, choices)| choices.conflicts.iter().map(move |token| (state, token)))
    }

    /// As Bison counts: for each state and token, one with the shift, and one for each further reduction.
    pub fn counts(&self) -> Counts {
        let mut counts = Counts::default();
        for (state, token) in self.conflicts() {
            counts.shift_reduce += usize::from(self.automaton[state].shift(token).is_some());
            counts.reduce_reduce += self.reductions(state, token).count() - 1;
        }
        counts
    }

    pub fn without_unreachable_states(mut self, starts: usize) -> Table {
        let mut reached = self.automaton.map(|_| false);
        let mut pending: Vec<StateId> = self.automaton.ids().take(starts).collect();
        pending.iter().for_each(|&start| reached[start] = true);
        let mut followed = FxHashSet::default();
        while let Some(next) = pending.pop() {
            let State { shifts, gotos, .. } = &self.automaton[next];
            let mut reach = |to| {
                if !reached[to] {
                    reached[to] = true;
                    pending.push(to);
                }
            };
            gotos.iter().for_each(|goto| reach(goto.1));
            if shifts.len() < LONG_LIST || followed.insert(Rc::as_ptr(shifts)) {
                shifts.iter().for_each(|shift| reach(shift.1));
            }
        }
        if reached.iter().all(|&reached| reached) {
            return self;
        }

        let mut kept = 0;
        let renamed = reached.map(|&reached| {
            kept += usize::from(reached);
            StateId::new(kept - 1)
        });
        let states =
            std::mem::take(&mut self.automaton).into_iter().zip(std::mem::take(&mut self.choices));
        for ((mut state, choices), _) in states.zip(reached).filter(|&(_, reached)| reached) {
            state.targets_mut().for_each(|target| *target = renamed[*target]);
            self.automaton.push(state);
            self.choices.push(choices);
        }
        self
    }
}

/// The tokens of each long list of shifts. The list is held, so that no other gets its address.
type SharedSets = FxHashMap<*const Shifts, (Rc<Shifts>, Tokens)>;

fn shiftable(state: &State, shared: &mut SharedSets) -> Tokens {
    if state.shifts.len() < LONG_LIST {
        return state.shiftable();
    }
    let entry = shared.entry(Rc::as_ptr(&state.shifts));
    entry.or_insert_with(|| (state.shifts.clone(), state.shiftable())).1.clone()
}

fn settle(
    items: &Items,
    state: &mut State,
    mut lookaheads: Vec<Tokens>,
    shared: &mut SharedSets,
) -> Choices {
    match state.reductions[..] {
        [] => return Choices { needs_token: true, ..Choices::default() },
        [only] if state.shifts.is_empty() => {
            return Choices { lookaheads, default: Some(only), ..Choices::default() };
        }
        _ => {}
    }

    let (mut shiftable, mut errors) = (shiftable(state, shared), Tokens::new());
    for (&rule, set) in state.reductions.iter().zip(&mut lookaheads) {
        if !set.intersects(&shiftable) {
            continue;
        }
        for token in set.intersection(&shiftable).iter() {
            let Some(verdict) = items.settle(rule, token) else { continue };
            if verdict != Verdict::Reduce {
                set.remove(token);
            }
            if verdict != Verdict::Shift {
                shiftable.remove(token);
            }
            errors.extend((verdict == Verdict::Error).then_some(token));
        }
    }
    if shiftable.len() < state.shifts.len() {
        Rc::make_mut(&mut state.shifts).retain(|shift| shiftable.contains(shift.0));
    }

    let (mut taken, mut conflicts, mut winners) = (shiftable, Tokens::new(), Vec::new());
    for (&rule, set) in state.reductions.iter().zip(&lookaheads) {
        if set.intersects(&taken) {
            conflicts.union_with(&set.intersection(&taken));
        }
        let mut won = set.clone();
        won.subtract(&taken);
        won.subtract(&errors);
        winners.extend((!won.is_empty()).then(|| (won.len(), rule)));
        taken.union_with(set);
    }

    // A default would pop a state that could have recovered from the error.
    let recovers = state.shift(TerminalId::ERROR).is_some();
    let default = winners
        .iter()
        .rev()
        .max_by_key(|winner| winner.0)
        .map(|winner| winner.1)
        .filter(|_| !recovers);
    let needs_token = !(winners.len() == 1 && state.shifts.is_empty() && errors.is_empty());
    Choices { lookaheads, errors, default, needs_token, conflicts }
}
