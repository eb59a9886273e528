//! The alphabet of the automata: classes of the bytes, or in text mode the characters, that no
//! pattern tells apart. A Unicode property thus costs one transition, not a tree of UTF-8 bytes.

use std::collections::HashMap;

use support::{Idx, IndexVec, index_type};

use crate::limits;
use crate::pattern::{CharSet, SetId, Symbol};
use crate::spec::Mode;

index_type!(pub struct ClassId);

#[derive(Debug)]
pub struct Classes {
    pub members: IndexVec<ClassId, CharSet>,
    /// The classes that make up each set of the patterns.
    pub of_set: IndexVec<SetId, Vec<ClassId>>,
    /// The first symbol of each run of one class, ascending.
    runs: Vec<(Symbol, ClassId)>,
}

impl Classes {
    /// Partition refinement over the intervals between the ends of all ranges.
    /// `None` if that would pass [`limits::CLASS_RANGES`].
    pub fn new(sets: &IndexVec<SetId, CharSet>, mode: Mode) -> Option<Classes> {
        let everything = CharSet::everything(mode);
        let ranges = sets.iter().chain([&everything]).flat_map(CharSet::ranges);
        let mut cuts: Vec<Symbol> = ranges.flat_map(|&(low, high)| [low, high + 1]).collect();
        cuts.sort_unstable();
        cuts.dedup();
        let cut = |symbol: Symbol| cuts.partition_point(|&cut| cut < symbol);
        let intervals = |set: &CharSet| -> Vec<_> {
            set.ranges().iter().map(|&(low, high)| cut(low)..cut(high + 1)).collect()
        };
        if sets.iter().flat_map(intervals).map(|range| range.len()).sum::<usize>()
            > limits::CLASS_RANGES
        {
            return None;
        }

        // Each set moves the intervals that it covers to new blocks, one for each old block.
        let mut block_of = vec![0; cuts.len()];
        let mut moved_to: Vec<usize> = vec![0];
        for set in sets {
            let first_new = moved_to.len();
            for interval in intervals(set).into_iter().flatten() {
                let old = block_of[interval];
                if moved_to[old] < first_new {
                    moved_to[old] = moved_to.len();
                    moved_to.push(0);
                }
                block_of[interval] = moved_to[old];
            }
        }

        let mut ids = HashMap::new();
        let mut members: IndexVec<ClassId, Vec<_>> = IndexVec::new();
        let mut runs = Vec::new();
        for interval in intervals(&everything).into_iter().flatten() {
            let class = *ids.entry(block_of[interval]).or_insert_with(|| members.push(Vec::new()));
            members[class].push((cuts[interval], cuts[interval + 1] - 1));
            runs.push((cuts[interval], class));
        }
        let of_set = sets.map(|set| {
            let blocks = intervals(set).into_iter().flatten().map(|interval| block_of[interval]);
            let mut classes: Vec<_> = blocks.filter_map(|block| ids.get(&block).copied()).collect();
            classes.sort_unstable();
            classes.dedup();
            classes
        });
        Some(Classes {
            members: members.into_iter().map(CharSet::from_iter).collect(),
            of_set,
            runs,
        })
    }

    /// Coarser classes; `merged` gives the new one of each. They know nothing of the patterns' sets.
    pub fn merged(&self, merged: &IndexVec<ClassId, ClassId>) -> Classes {
        let count = merged.iter().map(|class| class.index() + 1).max().unwrap_or(0);
        let mut members = IndexVec::<ClassId, Vec<_>>::filled(count, Vec::new());
        self.members.entries().for_each(|(class, set)| members[merged[class]].extend(set.ranges()));
        let mut runs: Vec<_> =
            self.runs.iter().map(|&(first, class)| (first, merged[class])).collect();
        runs.dedup_by_key(|&mut (_, class)| class);
        Classes {
            members: members.into_iter().map(CharSet::from_iter).collect(),
            of_set: IndexVec::new(),
            runs,
        }
    }

    /// The first symbol of each run of one class, from `first` on.
    pub fn runs_from(&self, first: Symbol) -> impl Iterator<Item = (Symbol, ClassId)> {
        let later = self.runs.iter().copied().filter(move |run| run.0 > first);
        [(first, self.of(first))].into_iter().chain(later)
    }

    pub fn count(&self) -> usize {
        self.members.len()
    }

    pub fn of(&self, symbol: Symbol) -> ClassId {
        let after = self.runs.partition_point(|&(first, _)| first <= symbol);
        after.checked_sub(1).map_or(ClassId::new(0), |run| self.runs[run].1)
    }

    /// Each class with its most readable member, the most readable first.
    pub fn examples(&self) -> Vec<(ClassId, Symbol)> {
        let examples =
            self.members.entries().filter_map(|(class, set)| Some((set.example()?, class)));
        let mut examples: Vec<_> = examples.collect();
        examples.sort();
        examples.into_iter().map(|((_, symbol), class)| (class, symbol)).collect()
    }
}
