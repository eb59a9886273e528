//! The alphabet of the automata: classes of the bytes, or in text mode the characters, that no
//! pattern tells apart. A Unicode property thus costs one transition, not a tree of UTF-8 bytes.

use support::{Idx, IndexVec, index_type, sort};

use crate::limits;
use crate::pattern::{CharSet, SetId, Symbol};
use crate::spec::Mode;

index_type!(pub struct ClassId);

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
        let mut cuts = Vec::new();
        for set in sets.iter().chain([&everything]) {
            for &(low, high) in set.ranges() {
                cuts.extend_from_slice(&[low, high + 1]);
            }
        }
        sort::by_key(&mut cuts, |&cut| cut as usize);
        cuts.dedup();
        let cut = |symbol: Symbol| cuts.partition_point(|&cut| cut < symbol);
        let intervals = |set: &CharSet| {
            let mut intervals = Vec::new();
            for &(low, high) in set.ranges() {
                intervals.extend(cut(low)..cut(high + 1));
            }
            intervals
        };

        // Each set moves the intervals that it covers to new blocks, one for each old block.
        let mut block_of = vec![0; cuts.len()];
        let (mut moved_to, mut covered) = (vec![0], 0);
        for set in sets {
            let (first_new, intervals) = (moved_to.len(), intervals(set));
            covered += intervals.len();
            if covered > limits::CLASS_RANGES {
                return None;
            }
            for interval in intervals {
                let old = block_of[interval];
                if moved_to[old] < first_new {
                    moved_to[old] = moved_to.len();
                    moved_to.push(0);
                }
                block_of[interval] = moved_to[old];
            }
        }

        let mut class_of: Vec<Option<ClassId>> = vec![None; moved_to.len()];
        let (mut members, mut runs) = (IndexVec::new(), Vec::new());
        for interval in intervals(&everything) {
            let class =
                *class_of[block_of[interval]].get_or_insert_with(|| members.push(Vec::new()));
            members[class].push((cuts[interval], cuts[interval + 1] - 1));
            runs.push((cuts[interval], class));
        }
        let of_set = sets.map(|set| {
            let mut classes = Vec::new();
            for interval in intervals(set) {
                if let Some(class) = class_of[block_of[interval]] {
                    classes.push(class);
                }
            }
            sort::distinct(&mut classes);
            classes
        });
        Some(Classes { members: sets_of(members), of_set, runs })
    }

    /// So many coarser classes; `merged` gives the new one of each. They know nothing of the patterns' sets.
    pub fn merged(&self, merged: &IndexVec<ClassId, ClassId>, count: usize) -> Classes {
        let mut members = IndexVec::<ClassId, Vec<_>>::filled(count, Vec::new());
        for class in merged.ids() {
            members[merged[class]].extend_from_slice(self.members[class].ranges());
        }
        let mut runs: Vec<(Symbol, ClassId)> = Vec::new();
        for &(first, class) in &self.runs {
            if runs.last().is_none_or(|run| run.1 != merged[class]) {
                runs.push((first, merged[class]));
            }
        }
        Classes { members: sets_of(members), of_set: IndexVec::new(), runs }
    }

    /// The first symbol of each run of one class, from `first` on.
    pub fn runs_from(&self, first: Symbol) -> Vec<(Symbol, ClassId)> {
        [&[(first, self.of(first))], &self.runs[self.run_after(first)..]].concat()
    }

    /// The symbols of all these classes.
    pub fn union(&self, classes: &[ClassId]) -> CharSet {
        let mut ranges = Vec::new();
        for &class in classes {
            ranges.extend_from_slice(self.members[class].ranges());
        }
        CharSet::new(ranges)
    }

    pub fn count(&self) -> usize {
        self.members.len()
    }

    pub fn of(&self, symbol: Symbol) -> ClassId {
        self.run_after(symbol).checked_sub(1).map_or(ClassId::new(0), |run| self.runs[run].1)
    }

    fn run_after(&self, symbol: Symbol) -> usize {
        self.runs.partition_point(|&(first, _)| first <= symbol)
    }

    /// Each class with its most readable member, the most readable first.
    pub fn examples(&self) -> Vec<(ClassId, Symbol)> {
        let mut examples = Vec::new();
        for class in self.members.ids() {
            if let Some((_, symbol)) = self.members[class].example() {
                examples.push((class, symbol));
            }
        }
        let rank = |class| self.members[class].example().map_or(0, |example| example.0);
        sort::by_key(&mut examples, |&(class, symbol)| rank(class) << 24 | symbol as usize);
        examples
    }
}

fn sets_of(members: IndexVec<ClassId, Vec<(Symbol, Symbol)>>) -> IndexVec<ClassId, CharSet> {
    members.map(|ranges| CharSet::new(ranges.clone()))
}
