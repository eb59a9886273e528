//! IELR(1), after Denny and Malloy (2010): states stay merged unless that changes a conflict's outcome.
//!
//! Which copy a transition joins depends on the order of the work. The order here is that of the paper,
//! so that the states are Bison's.

use indexmap::IndexSet;
use support::{Idx, IndexVec};

use super::annotations::{Annotation, Condition, annotate};
use super::{Flow, Gotos, Source};
use crate::lr::TooLarge;
use crate::lr::automaton::{Automaton, StateId};
use crate::sets::Tokens;

pub fn split(gotos: &Gotos) -> Result<Automaton, TooLarge> {
    let flow = Flow::new(gotos);
    let annotations = annotate(&flow)?;
    let automaton = gotos.automaton.clone();
    let blank = |id: StateId| vec![Tokens::new(); automaton[id].kernel.len()];
    let mut relevant: IndexVec<StateId, _> = automaton.ids().map(blank).collect();
    for (id, annotations) in annotations.entries() {
        for annotation in annotations {
            for (_, condition) in &annotation.reductions {
                let Condition::Sees(slots) = condition else { continue };
                slots
                    .iter()
                    .for_each(|slot| _ = relevant[id][slot.index()].insert(annotation.token));
            }
        }
    }
    let copies = automaton.ids().map(|id| Isocore { core: id, next: id, kernel: None }).collect();
    let mut splitter = Splitter { flow, annotations, relevant, automaton, copies, size: 0 };

    let mut state = StateId::new(0);
    while state.index() < splitter.automaton.len() {
        let mut transition = 0;
        while splitter.automaton[state].target_mut(transition).is_some() {
            splitter.propagate(state, transition)?;
            transition += 1;
        }
        state = StateId::new(state.index() + 1);
    }
    Ok(splitter.automaton)
}

/// One of the states that share an LR(0) kernel.
struct Isocore {
    core: StateId,
    /// The copies of one core form a ring.
    next: StateId,
    /// The lookaheads that matter, once a transition has brought any.
    kernel: Option<Vec<Tokens>>,
}

struct Splitter<'a> {
    flow: Flow<'a>,
    annotations: IndexVec<StateId, IndexSet<Annotation>>,
    /// For each item of each core, the lookaheads that some annotation asks about.
    relevant: IndexVec<StateId, Vec<Tokens>>,
    automaton: Automaton,
    copies: IndexVec<StateId, Isocore>,
    size: usize,
}

impl Splitter<'_> {
    /// Sends lookaheads along a transition, and on from each state that they enlarge, depth first.
    fn propagate(&mut self, state: StateId, transition: usize) -> Result<(), TooLarge> {
        let mut path: Vec<_> =
            self.redirect(state, transition).map(|grown| (grown, 0)).into_iter().collect();
        while let Some((state, transition)) = path.pop() {
            // The main loop will come to the transitions that it has not yet followed.
            if self.automaton[state]
                .target_mut(transition)
                .is_some_and(|to| self.copies[*to].kernel.is_some())
            {
                path.push((state, transition + 1));
                path.extend(self.redirect(state, transition).map(|grown| (grown, 0)));
            }
            TooLarge::check(self.size)?;
        }
        TooLarge::check(self.size)
    }

    /// Points a transition at a copy that suits its lookaheads. Gives that copy if they enlarged it.
    fn redirect(&mut self, from: StateId, transition: usize) -> Option<StateId> {
        let old = *self.automaton[from].target_mut(transition)?;
        let core = self.copies[old].core;
        if self.annotations[core].is_empty() {
            self.copies[old].kernel.get_or_insert_with(|| self.relevant[core].clone());
            return None;
        }
        let incoming = self.incoming(from, core);

        let mut target = old;
        while !self.suits(target, &incoming) {
            let next = self.copies[target].next;
            if next == old {
                self.size += self.automaton[old].size();
                self.copies[target].next = self.automaton.push(self.automaton[old].clone());
                self.copies.push(Isocore { core, next: old, kernel: None });
            }
            target = self.copies[target].next;
        }
        *self.automaton[from].target_mut(transition)? = target;

        let Some(held) = &mut self.copies[target].kernel else {
            self.copies[target].kernel = Some(incoming);
            return None;
        };
        let grown = held.iter_mut().zip(&incoming).map(|(held, new)| held.union_with(new));
        (grown.filter(|&grown| grown).count() > 0).then_some(target)
    }

    fn incoming(&self, from: StateId, to: StateId) -> Vec<Tokens> {
        const NONE: &Tokens = &Tokens::new();
        let Isocore { core, kernel, .. } = &self.copies[from];
        let held = |slot: super::Slot| kernel.as_ref().map_or(NONE, |kernel| &kernel[slot.index()]);
        let sets =
            self.flow.sources(*core, to).zip(&self.relevant[to]).map(|(source, relevant)| {
                match source {
                    _ if relevant.is_empty() => Tokens::new(),
                    Source::Kernel(slot) => held(slot).intersection(relevant),
                    Source::Goto(goto) => self.flow.follows(goto, held).intersection(relevant),
                }
            });
        sets.collect()
    }

    fn suits(&mut self, copy: StateId, incoming: &[Tokens]) -> bool {
        let Isocore { core, kernel: Some(held), .. } = &self.copies[copy] else { return true };
        let items = self.flow.gotos.items;
        self.size += 1 + self.annotations[*core].len() / 8;
        held == incoming
            || self.annotations[*core].iter().all(|annotation| {
                let outcomes =
                    annotation.outcome(items, incoming).zip(annotation.outcome(items, held));
                outcomes.is_none_or(|(new, old)| new == old)
            })
    }
}
