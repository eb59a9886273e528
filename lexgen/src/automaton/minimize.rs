//! Hopcroft's minimisation, on the transitions that can still lead to a match, so that its cost
//! follows those and not the size of the table (Valmari and Lehtinen, 2008).

use std::collections::HashMap;
use std::hash::Hash;
use std::ops::Range;

use support::{Idx, IndexVec, index_type, sort};

use super::dfa::edges;
use super::{ClassId, DEAD, Dfa, StateId};

index_type!(struct BlockId);

/// The smallest automaton that gives every string the same `label`; `None` accepts nothing.
/// Its states are numbered breadth first.
pub fn minimize<L, K: Clone + Eq + Hash>(
    dfa: &Dfa<L>,
    label: impl Fn(StateId) -> Option<K>,
) -> Dfa<Option<K>> {
    let (mut labels, mut kinds) = (IndexVec::<StateId, _>::new(), IndexVec::new());
    let mut known = HashMap::new();
    for state in dfa.labels.ids() {
        labels.push(label(state));
        let next = known.len() + 1;
        kinds.push(labels[state].clone().map_or(0, |label| *known.entry(label).or_insert(next)));
    }
    let Dfa { width, next, starts, labels: representatives } =
        merge(dfa.width, &dfa.next, &dfa.starts, &kinds);
    Dfa { width, next, starts, labels: representatives.map(|&state| labels[state].clone()) }
}

/// The minimal automaton, each of whose states is labelled with one of those that it stands for.
fn merge(
    width: usize,
    next: &[StateId],
    starts: &[StateId],
    kinds: &IndexVec<StateId, usize>,
) -> Dfa<StateId> {
    let blocks = coarsest_partition(width, next, kinds);
    let mut minimal = Dfa { width, next: Vec::new(), labels: IndexVec::new(), starts: Vec::new() };
    minimal.labels.push(DEAD);
    let mut numbers = IndexVec::<BlockId, _>::filled(kinds.len(), DEAD);
    let mut number = |state: StateId, representatives: &mut IndexVec<_, _>| {
        let Some(block) = blocks[state] else { return DEAD };
        if numbers[block] == DEAD {
            numbers[block] = representatives.push(state);
        }
        numbers[block]
    };
    for &start in starts {
        minimal.starts.push(number(start, &mut minimal.labels));
    }
    while let Some(&state) = minimal.labels.get(StateId::new(minimal.next.len() / width)) {
        for &target in &next[state.index() * width..][..width] {
            minimal.next.push(number(target, &mut minimal.labels));
        }
    }
    minimal
}

/// The block of each state from which a kind other than 0 can be reached.
fn coarsest_partition(
    width: usize,
    next: &[StateId],
    kinds: &IndexVec<StateId, usize>,
) -> IndexVec<StateId, Option<BlockId>> {
    let mut incoming =
        IndexVec::<StateId, Vec<(ClassId, StateId)>>::filled(kinds.len(), Vec::new());
    let (mut live, mut is_live) = (Vec::new(), IndexVec::<StateId, _>::filled(kinds.len(), false));
    for source in kinds.ids() {
        for (class, target) in edges(&next[source.index() * width..][..width]) {
            incoming[target].push((class, source));
        }
        if kinds[source] != 0 {
            is_live[source] = true;
            live.push(source);
        }
    }
    let mut done = 0;
    while let Some(&state) = live.get(done) {
        for &(_, source) in &incoming[state] {
            if !std::mem::replace(&mut is_live[source], true) {
                live.push(source);
            }
        }
        done += 1;
    }

    let mut partition = Partition::new(live, kinds);
    let mut sources = IndexVec::<ClassId, Vec<StateId>>::filled(width, Vec::new());
    let mut classes = Vec::new();
    // Every block splits the others once. Of a block that is split, the smaller part is the new one.
    let mut splitter = BlockId::new(0);
    while let Some(block) = partition.blocks.get(splitter) {
        for &state in &partition.states[block.range.clone()] {
            for &(class, source) in &incoming[state] {
                if sources[class].is_empty() {
                    classes.push(class);
                }
                sources[class].push(source);
            }
        }
        while let Some(class) = classes.pop() {
            partition.split(&sources[class]);
            sources[class].clear();
        }
        splitter = BlockId::new(splitter.index() + 1);
    }
    partition.block_of
}

struct Block {
    range: Range<usize>,
    /// So many at the front are to be split off.
    marked: usize,
}

struct Partition {
    /// Each block is one range of these.
    states: Vec<StateId>,
    place_of: IndexVec<StateId, usize>,
    block_of: IndexVec<StateId, Option<BlockId>>,
    blocks: IndexVec<BlockId, Block>,
    touched: Vec<BlockId>,
}

impl Partition {
    fn new(mut states: Vec<StateId>, kinds: &IndexVec<StateId, usize>) -> Partition {
        sort::by_key(&mut states, |&state| kinds[state]);
        let mut place_of = IndexVec::filled(kinds.len(), 0);
        let mut block_of = IndexVec::filled(kinds.len(), None);
        let (mut blocks, mut place) = (IndexVec::new(), 0);
        for alike in states.chunk_by(|&a, &b| kinds[a] == kinds[b]) {
            let block = blocks.push(Block { range: place..place + alike.len(), marked: 0 });
            for &state in alike {
                (place_of[state], block_of[state]) = (place, Some(block));
                place += 1;
            }
        }
        Partition { states, place_of, block_of, blocks, touched: Vec::new() }
    }

    /// Separates these states, none given twice, from the others of their blocks.
    fn split(&mut self, states: &[StateId]) {
        for &state in states {
            let Some(id) = self.block_of[state] else { continue };
            let block = &mut self.blocks[id];
            let (from, to) = (self.place_of[state], block.range.start + block.marked);
            self.states.swap(from, to);
            (self.place_of[self.states[from]], self.place_of[state]) = (from, to);
            if block.marked == 0 {
                self.touched.push(id);
            }
            block.marked += 1;
        }
        while let Some(id) = self.touched.pop() {
            let block = &mut self.blocks[id];
            let middle = block.range.start + std::mem::take(&mut block.marked);
            let (front, back) = (block.range.start..middle, middle..block.range.end);
            let (smaller, larger) =
                if front.len() <= back.len() { (front, back) } else { (back, front) };
            block.range = larger;
            if !smaller.is_empty() {
                let new = self.blocks.push(Block { range: smaller.clone(), marked: 0 });
                for &state in &self.states[smaller] {
                    self.block_of[state] = Some(new);
                }
            }
        }
    }
}
