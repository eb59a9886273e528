//! IELR's annotations: for each state, the conflicts ahead whose outcome its lookaheads may decide.

use indexmap::IndexSet;
use support::{BitSet, Idx, IndexVec};

use super::{Flow, Slot, Source};
use crate::grammar::{TerminalId, Verdict};
use crate::lr::TooLarge;
use crate::lr::automaton::{self, StateId};
use crate::lr::items::{Items, ProductionId};
use crate::lr::lookahead::{self, Needed};
use crate::sets::Tokens;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Annotation {
    /// The state that has the conflict.
    state: StateId,
    pub token: TerminalId,
    shifts: bool,
    pub reductions: Vec<(ProductionId, Condition)>,
}

/// When a reduction takes part in a conflict.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Condition {
    Always,
    /// If the token is a lookahead of one of these items.
    Sees(BitSet<Slot>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Shift,
    Reduce(ProductionId),
    Error,
}

impl Annotation {
    /// The action that wins, given the kernel's lookaheads; `None` if the token has none.
    pub fn outcome(&self, items: &Items, kernel: &[Tokens]) -> Option<Outcome> {
        self.winner(items, |_, slots| {
            slots.iter().any(|slot| kernel[slot.index()].contains(self.token))
        })
    }

    fn winner(
        &self,
        items: &Items,
        sees: impl Fn(ProductionId, &BitSet<Slot>) -> bool,
    ) -> Option<Outcome> {
        let mut first = None;
        for &(rule, ref condition) in &self.reductions {
            if matches!(condition, Condition::Sees(slots) if !sees(rule, slots)) {
                continue;
            }
            let is_ranked = items.has_precedence(rule)
                && items.grammar.terminals[self.token].precedence.is_some();
            match items.settle(rule, self.token) {
                _ if !self.shifts => return Some(Outcome::Reduce(rule)),
                Some(Verdict::Shift) => {}
                Some(Verdict::Error) => return Some(Outcome::Error),
                None if !is_ranked => _ = first.get_or_insert(rule),
                // In choosing states, Bison takes a tie under `%precedence` for a reduction.
                Some(Verdict::Reduce) | None => {
                    return Some(Outcome::Reduce(first.unwrap_or(rule)));
                }
            }
        }
        self.shifts.then_some(Outcome::Shift)
    }

    /// Whether lookaheads can change the outcome. If several reductions can together, one can alone.
    fn is_open(&self, items: &Items) -> bool {
        let certain = self.winner(items, |_, _| false);
        let with = |one| self.winner(items, |rule, slots| rule == one && !slots.is_empty());
        self.reductions.iter().any(|&(rule, _)| with(rule) != certain)
    }
}

pub fn annotate(flow: &Flow) -> Result<IndexVec<StateId, IndexSet<Annotation>>, TooLarge> {
    let (items, automaton) = (flow.gotos.items, flow.gotos.automaton);
    let solution = lookahead::solve(items, automaton, Needed::Everywhere)?;
    let condition = |state: StateId, token, sources: &mut dyn Iterator<Item = Source>| {
        let mut slots = BitSet::new();
        let sees = |slot: &Slot| solution.of_item(state, slot.index()).contains(token);
        for source in sources {
            match source {
                Source::Kernel(slot) => slots.extend(Some(slot).filter(sees)),
                Source::Goto(goto) if flow.always[goto].contains(token) => {
                    return Condition::Always;
                }
                Source::Goto(goto) => slots.extend(flow.inherited[goto].iter().filter(sees)),
            }
        }
        Condition::Sees(slots)
    };

    let mut pending = Vec::new();
    for (id, lookaheads) in solution.of_reductions().entries().filter(|(_, sets)| !sets.is_empty())
    {
        let state = &automaton[id];
        let (mut taken, mut contested) = (state.shiftable(), Tokens::new());
        for set in lookaheads {
            contested.union_with(&set.intersection(&taken));
            taken.union_with(set);
        }
        for token in contested.iter() {
            let rules =
                state.reductions.iter().zip(lookaheads).filter(|(_, set)| set.contains(token));
            let reductions = rules.map(|(&rule, _)| {
                (rule, condition(id, token, &mut [flow.source(id, items.last(rule))].into_iter()))
            });
            let shifts = state.shift(token).is_some();
            pending.push((
                id,
                Annotation { state: id, token, shifts, reductions: reductions.collect() },
            ));
        }
    }

    let predecessors = automaton::predecessors(automaton);
    let (mut annotations, mut size) = (automaton.map(|_| IndexSet::new()), 0);
    while let Some((state, annotation)) = pending.pop() {
        if !(annotation.is_open(items) && annotations[state].insert(annotation.clone())) {
            continue;
        }
        size += (predecessors[state].len() + 8) * annotation.reductions.len();
        TooLarge::check(size)?;
        for &before in &predecessors[state] {
            let reductions = annotation.reductions.iter().map(|(rule, known)| {
                let Condition::Sees(slots) = known else { return (*rule, Condition::Always) };
                let item = |slot: Slot| automaton[state].kernel[slot.index()].retreated();
                let mut sources = slots.iter().map(|slot| flow.source(before, item(slot)));
                (*rule, condition(before, annotation.token, &mut sources))
            });
            pending.push((before, Annotation { reductions: reductions.collect(), ..annotation }));
        }
    }
    Ok(annotations)
}
