//! Turns the states nearest to the starts into blocks, as many as rustc compiles quickly.

use support::IndexVec;

use super::{Arm, Block, BlockId, Direct, Exit, State, Test};
use crate::automaton::{DEAD, StateId};
use crate::pattern::CharSet;
use crate::plan::{OutcomeId, Plan};
use crate::spec::{Mode, Spec};

const MOST_BLOCKS: usize = 500;
/// Ranges and classes in all patterns together.
const MOST_TESTS: usize = 8000;
/// Blocks nest, and rustc's stack is not endless.
const DEEPEST: usize = 40;
const LONGEST_STRING: usize = 16;

struct Builder<'a> {
    plan: &'a Plan,
    spec: &'a Spec,
    blocks: IndexVec<BlockId, Block>,
    /// The block of each state: after some text, and as a start.
    ids: IndexVec<StateId, [Option<BlockId>; 2]>,
    /// The block of each of the keywords' look-ups.
    lookups: Vec<Option<BlockId>>,
    /// Blocks get their content in the order of their ids. Each has its state and its depth.
    queue: Vec<(BlockId, StateId, usize)>,
    ways_in: IndexVec<StateId, usize>,
    tests: usize,
}

impl<'a> Direct<'a> {
    pub fn new(plan: &'a Plan, spec: &'a Spec) -> Direct<'a> {
        let dfa = &plan.dfa;
        let mut builder = Builder {
            plan,
            spec,
            blocks: IndexVec::new(),
            ids: IndexVec::filled(dfa.labels.len(), [None; 2]),
            lookups: vec![None; plan.keywords.lookups.len()],
            queue: Vec::new(),
            ways_in: IndexVec::filled(dfa.labels.len(), 0),
            tests: 0,
        };
        for &target in &dfa.next {
            builder.ways_in[target] += 1;
        }

        let entry = builder.blocks.push(Block::Entry(Vec::new()));
        let mut ways: Vec<(Vec<usize>, Exit)> = Vec::new();
        for (index, &start) in dfa.starts[..plan.entries].iter().enumerate() {
            let exit = builder.reach(start, 0);
            match ways.iter_mut().find(|(_, known)| *known == exit) {
                Some((entries, _)) => entries.push(index),
                None => ways.push((vec![index], exit)),
            }
        }
        builder.blocks[entry] = Block::Entry(ways);
        let mut done = 0;
        while let Some(&(id, state, depth)) = builder.queue.get(done) {
            builder.blocks[id] = builder.block(state, depth);
            done += 1;
        }
        Direct { plan, blocks: builder.blocks }
    }
}

impl Builder<'_> {
    /// The way to a state after `depth` others. A start gets a block of its own, since it accepts nothing.
    fn reach(&mut self, state: StateId, depth: usize) -> Exit {
        if self.plan.dfa.edges(state).is_empty() {
            return self.stop(self.plan.outcome(state).filter(|_| depth > 0));
        }
        if let Some(id) = self.ids[state][usize::from(depth == 0)] {
            return Exit::Jump(id);
        }
        if self.blocks.len() >= MOST_BLOCKS || depth > DEEPEST {
            return Exit::Walk;
        }
        let id = self.blocks.push(Block::Entry(Vec::new()));
        self.ids[state][usize::from(depth == 0)] = Some(id);
        self.queue.push((id, state, depth));
        Exit::Jump(id)
    }

    fn stop(&mut self, accepts: Option<OutcomeId>) -> Exit {
        let Some(outcome) = accepts else { return Exit::BackUp };
        let Some(lookup) = self.plan.keywords.lookup_of(outcome) else {
            return Exit::Accept(outcome);
        };
        Exit::Jump(
            *self.lookups[lookup].get_or_insert_with(|| self.blocks.push(Block::Lookup(outcome))),
        )
    }

    fn block(&mut self, state: StateId, depth: usize) -> Block {
        let (is_first, mut tests) = (depth == 0, self.tests(state));
        let size = |(test, _): &(Test, _)| match test {
            Test::Byte(set) => set.ranges().len(),
            Test::Wide(classes) => classes.len(),
            _ => 1,
        };
        self.tests += tests.iter().map(size).sum::<usize>();
        if self.tests > MOST_TESTS {
            return Block::Entry(vec![(Vec::new(), Exit::Walk)]);
        }

        let accepts = self.plan.outcome(state).filter(|_| !is_first);
        let mut skipped = CharSet::default();
        // After the quote that opens a string, a catch-all rule matches; all else is as within the string.
        let dfa = &self.plan.dfa;
        let is_twin = |&other: &StateId| {
            other != state && self.plan.outcome(other).is_none() && dfa.row(other) == dfa.row(state)
        };
        if let Some(twin) =
            tests.iter().map(|&(_, target)| target).find(is_twin).filter(|_| !is_first)
        {
            return Block::Note(accepts, self.reach(twin, depth + 1));
        }
        tests.retain(|(test, target)| {
            let bytes = match test {
                _ if *target != state || is_first => return true,
                Test::Byte(set) => set,
                // The input is UTF-8, so a run of these ends between characters.
                Test::AnyWide => &CharSet::range(0x80, 0xff),
                _ => return true,
            };
            skipped = skipped.union(bytes);
            false
        });
        // A stream must learn that its buffer ended within a string, and so back up.
        if let [(test, target)] = &mut tests[..]
            && !is_first
            && (accepts.is_none() || self.spec.options.stream.is_none())
        {
            self.extend_to_string(test, target);
        }

        let mut arms = Vec::new();
        for (test, target) in tests {
            let may_fail = self.plan.outcome(target).is_none();
            arms.push(Arm { test, may_fail, exit: self.reach(target, depth + 1) });
        }
        Block::State(State { is_first, skipped, accepts, arms, otherwise: self.stop(accepts) })
    }

    fn tests(&self, state: StateId) -> Vec<(Test, StateId)> {
        let (dfa, classes) = (&self.plan.dfa, &self.plan.classes);
        let narrow = CharSet::range(0, if self.spec.mode == Mode::Text { 0x7f } else { 0xff });
        let wide = CharSet::everything(self.spec.mode).minus(&narrow);
        let mut tests = Vec::new();
        for (mut leading, target) in dfa.edges_by_target(state) {
            let set = classes.union(&leading);
            let (bytes, beyond) = (set.intersection(&narrow), set.minus(&narrow));
            if !bytes.is_empty() {
                tests.push((Test::Byte(bytes), target));
            }
            if !beyond.is_empty() {
                leading.retain(|&class| !classes.members[class].is_ascii());
                tests.push((
                    if beyond == wide { Test::AnyWide } else { Test::Wide(leading) },
                    target,
                ));
            }
        }
        tests
    }

    /// Follows states that have one way in, one byte out, and no match.
    fn extend_to_string(&self, test: &mut Test, target: &mut StateId) {
        let only_byte = |test: &Test| match test {
            Test::Byte(set) => matches!(set.ranges(), &[(low, high)] if low == high)
                .then(|| set.ranges()[0].0 as u8),
            _ => None,
        };
        let mut string = only_byte(test).as_slice().to_vec();
        while (1..LONGEST_STRING).contains(&string.len())
            && *target != DEAD
            && self.ways_in[*target] == 1
            && self.plan.outcome(*target).is_none()
            && let [(next, after)] = &self.tests(*target)[..]
            && let Some(byte) = only_byte(next)
        {
            string.push(byte);
            *target = *after;
        }
        if string.len() > 1 {
            *test = Test::String(string);
        }
    }
}
