//! Hopcroft's minimisation, on the transitions that can still lead to a match, so that its cost
//! follows those and not the size of the table (Valmari and Lehtinen, 2008).

use std::collections::HashMap;
use std::hash::Hash;
use std::ops::Range;

use support::{Idx, IndexVec, index_type};

use super::{ClassId, DEAD, Dfa, StateId};

index_type!(struct BlockId);

/// The smallest automaton that gives every string the same `label`; `None` accepts nothing.
/// Its states are numbered breadth first.
pub fn minimize<L, K: Clone + Eq + Hash>(
    dfa: &Dfa<L>,
    label: impl Fn(StateId) -> Option<K>,
) -> Dfa<Option<K>> {
    let labels: IndexVec<StateId, _> = dfa.labels.ids().map(label).collect();
    let mut kinds = HashMap::from([(None, 0)]);
    let kinds = labels.map(|label| {
        let next = kinds.len();
        *kinds.entry(label.as_ref()).or_insert(next)
    });
    let blocks = coarsest_partition(dfa.width, &dfa.next, &kinds);

    let mut numbers = IndexVec::<BlockId, _>::filled(labels.len(), DEAD);
    let mut representatives: IndexVec<StateId, StateId> = vec![DEAD].into();
    let mut number = |state: StateId, representatives: &mut IndexVec<_, _>| {
        let Some(block) = blocks[state] else { return DEAD };
        if numbers[block] == DEAD {
            numbers[block] = representatives.push(state);
        }
        numbers[block]
    };
    let starts = dfa.starts.iter().map(|&start| number(start, &mut representatives)).collect();
    let mut minimal = Dfa { width: dfa.width, next: Vec::new(), labels: IndexVec::new(), starts };
    while let Some(&state) = representatives.get(minimal.labels.next_id()) {
        minimal
            .next
            .extend(dfa.row(state).iter().map(|&target| number(target, &mut representatives)));
        minimal.labels.push(labels[state].clone());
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
    for (source, row) in kinds.ids().zip(next.chunks(width)) {
        for (class, &target) in row.iter().enumerate().filter(|&(_, &target)| target != DEAD) {
            incoming[target].push((ClassId::new(class), source));
        }
    }

    let mut live: Vec<_> = kinds.ids().filter(|&state| kinds[state] != 0).collect();
    let mut is_live = kinds.map(|&kind| kind != 0);
    let mut done = 0;
    while let Some(&state) = live.get(done) {
        let sources = incoming[state].iter().map(|&(_, source)| source);
        live.extend(sources.filter(|&source| !std::mem::replace(&mut is_live[source], true)));
        done += 1;
    }

    let mut partition = Partition::new(live, kinds);
    let mut sources = IndexVec::<ClassId, Vec<StateId>>::filled(width, Vec::new());
    let mut classes = Vec::new();
    // Every block splits the others once. Of a block that is split, the smaller part is the new one.
    let mut splitter = BlockId::new(0);
    while let Some(block) = partition.blocks.get(splitter) {
        for &(class, source) in
            partition.states[block.range.clone()].iter().flat_map(|&state| &incoming[state])
        {
            classes.extend(sources[class].is_empty().then_some(class));
            sources[class].push(source);
        }
        for class in classes.drain(..) {
            partition.split(sources[class].drain(..));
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
        states.sort_by_key(|&state| kinds[state]);
        let (mut place_of, mut block_of) = (kinds.map(|_| 0), kinds.map(|_| None));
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
    fn split(&mut self, states: impl Iterator<Item = StateId>) {
        for state in states {
            let Some(id) = self.block_of[state] else { continue };
            let block = &mut self.blocks[id];
            let (from, to) = (self.place_of[state], block.range.start + block.marked);
            self.states.swap(from, to);
            (self.place_of[self.states[from]], self.place_of[state]) = (from, to);
            self.touched.extend((block.marked == 0).then_some(id));
            block.marked += 1;
        }
        while let Some(id) = self.touched.pop() {
            let block = &mut self.blocks[id];
            let middle = block.range.start + std::mem::take(&mut block.marked);
            let mut parts = [block.range.start..middle, middle..block.range.end];
            parts.sort_by_key(Range::len);
            let [smaller, larger] = parts;
            block.range = larger;
            if !smaller.is_empty() {
                let new = self.blocks.push(Block { range: smaller.clone(), marked: 0 });
                self.states[smaller].iter().for_each(|&state| self.block_of[state] = Some(new));
            }
        }
    }
}
