//! Takes keywords out of the automaton, where each letter would cost a branch that is hard to predict.
//!
//! A keyword is a state to which only a few short ASCII words lead, and in which a rule of
//! unbounded length, its host, also matches. The state is made to accept the host instead, so it
//! merges with the host's own states, and each match of the host is looked up among the words.

use std::collections::{HashMap, HashSet};

use support::{Idx, IndexVec, sort};

use super::perfect_hash::{LONGEST_HASHED, PerfectHash};
use super::{OutcomeId, Outcomes, acyclic_order};
use crate::Analysis;
use crate::automaton::{Split, StateId, entry};
use crate::pattern::CharSet;

const LONGEST: usize = 64;
/// Words too long to hash are compared one by one.
const MOST_LONG: usize = 16;
/// Each has code of its own.
const MOST_HOSTS: usize = 64;
const MOST_PER_START: usize = 16;
/// Bounds the work, which grows with states times starts.
const MOST_IN_ALL: usize = 400_000;

/// Two spellings, which differ in the letters that may have either case.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Word {
    pub lower: Vec<u8>,
    pub upper: Vec<u8>,
}

pub struct Table {
    pub host: OutcomeId,
    pub hashed: Option<PerfectHash>,
    pub long: Vec<(Word, OutcomeId)>,
}

/// Where the matches of one host are looked up.
pub struct Lookup {
    pub host: OutcomeId,
    /// The entries from which it can match, by the table that they use, if any.
    pub entries: Vec<(Option<usize>, Vec<usize>)>,
}

#[derive(Default)]
pub struct Keywords {
    hosts: IndexVec<StateId, Option<OutcomeId>>,
    pub tables: Vec<Table>,
    pub lookups: Vec<Lookup>,
}

/// A word, and the start from which it leads to some state.
type Path = (StateId, Word);
/// The keywords of each host from each start, with their own outcomes.
type Lists = HashMap<(OutcomeId, StateId), Vec<(Word, OutcomeId)>>;

impl Keywords {
    pub fn extract(analysis: &Analysis, outcomes: &Outcomes) -> Keywords {
        let hosts = IndexVec::filled(analysis.dfa.labels.len(), None);
        let mut keywords = Keywords { hosts, ..Keywords::default() };
        let lists = keywords.choose(analysis, outcomes);
        keywords.tabulate(analysis, outcomes, lists);
        keywords
    }

    /// The outcome that stands in for a keyword's own.
    pub fn host_at(&self, state: StateId) -> Option<OutcomeId> {
        *self.hosts.get(state)?
    }

    /// Where among the `lookups` an outcome is, if it is a host.
    pub fn lookup_of(&self, outcome: OutcomeId) -> Option<usize> {
        self.lookups.iter().position(|lookup| lookup.host == outcome)
    }

    /// Settles which states are keywords, and which outcomes their hosts.
    fn choose(&mut self, analysis: &Analysis, outcomes: &Outcomes) -> Lists {
        let Analysis { patterns, splits, dfa, .. } = analysis;
        let states = paths(analysis);
        let caseless =
            states.iter().any(|(_, paths)| paths.iter().any(|(_, word)| word.lower != word.upper));
        let (mut lists, mut taken, mut long) = (Lists::new(), HashSet::new(), 0);
        for (state, paths) in states {
            let rule = dfa.labels[state][0];
            let unbounded =
                |&&rule: &&_| patterns.measures[patterns.rules[rule].head].longest.is_none();
            let Some(&host) = dfa.labels[state].iter().find(unbounded) else { continue };
            let is_whole =
                splits.of_rule[rule] == Split::Whole && splits.of_rule[host] == Split::Whole;
            let (outcome, host) = (outcomes.of_rule[rule], outcomes.of_rule[host]);
            let is_long = paths.iter().any(|(_, word)| word.is_long());
            let is_new = self.lookup_of(host).is_none();
            if !is_whole
                || outcome == host
                || Some(host) == outcomes.skip
                || (is_long && long == MOST_LONG)
                || (is_new && self.lookups.len() == MOST_HOSTS)
                // Words that hash alike under every multiplier cannot share a table.
                || !paths.iter().all(|(start, word)| word.is_long() || taken.insert((host, *start, word.key(caseless))))
            {
                continue;
            }
            long += usize::from(is_long);
            self.hosts[state] = Some(host);
            if is_new {
                self.lookups.push(Lookup { host, entries: Vec::new() });
            }
            for (start, word) in paths {
                lists.entry((host, start)).or_default().push((word, outcome));
            }
        }
        sort::by_key(&mut self.lookups, |lookup| lookup.host.index());
        lists
    }

    /// Gives each host a table for each start, and those with the same words one table.
    fn tabulate(&mut self, analysis: &Analysis, outcomes: &Outcomes, mut lists: Lists) {
        let (spec, starts) = (&analysis.spec, &analysis.dfa.starts);
        let mut holds = vec![vec![false; starts.len()]; self.lookups.len()];
        for rule in spec.rules.ids() {
            let Some(lookup) = self.lookup_of(outcomes.of_rule[rule]) else { continue };
            for &condition in spec.rules[rule].conditions.iter() {
                holds[lookup][entry(condition, false)] = true;
                holds[lookup][entry(condition, true)] = true;
            }
        }
        let mut table_of = IndexVec::<StateId, _>::filled(self.hosts.len(), None);
        for (index, Lookup { host, entries }) in self.lookups.iter_mut().enumerate() {
            let mut known = HashMap::new();
            for entry in (0..starts.len()).filter(|&entry| holds[index][entry]) {
                let start = starts[entry];
                if let Some(mut list) = lists.remove(&(*host, start)) {
                    sort::by_key(&mut list, |(word, _)| word.digest());
                    table_of[start] = Some(*known.entry(list).or_insert_with_key(|list| {
                        self.tables.push(Table::new(*host, list));
                        self.tables.len() - 1
                    }));
                }
                match entries.iter_mut().find(|(table, _)| *table == table_of[start]) {
                    Some((_, others)) => others.push(entry),
                    None => entries.push((table_of[start], vec![entry])),
                }
            }
            for &start in starts {
                table_of[start] = None;
            }
        }
    }
}

impl Word {
    fn is_long(&self) -> bool {
        self.lower.len() > LONGEST_HASHED
    }

    /// Puts equal lists in the same order.
    fn digest(&self) -> usize {
        self.lower.iter().fold(0u32, |sum, &byte| sum.wrapping_mul(131).wrapping_add(byte.into()))
            as usize
    }
}

impl Table {
    fn new(host: OutcomeId, words: &[(Word, OutcomeId)]) -> Table {
        let (mut long, mut short) = (Vec::new(), Vec::new());
        for word in words {
            if word.0.is_long() { &mut long } else { &mut short }.push(word.clone());
        }
        Table { host, hashed: PerfectHash::new(short), long }
    }
}

/// The accepting states to which only known paths lead, and those paths.
fn paths(analysis: &Analysis) -> Vec<(StateId, Vec<Path>)> {
    let dfa = &analysis.dfa;
    let mut paths =
        IndexVec::<StateId, Option<Vec<Path>>>::filled(dfa.labels.len(), Some(Vec::new()));
    for &start in &dfa.starts {
        paths[start] = Some(vec![(start, Word::default())]);
    }
    let (mut known, mut total) = (Vec::new(), 0);

    for state in acyclic_order(dfa, &|_| true) {
        let arriving = paths[state].take_if(|paths| are_few(paths));
        for (classes, target) in dfa.edges_by_target(state) {
            let set = analysis.classes.union(&classes);
            let goes_on = match (&arriving, &mut paths[target]) {
                (Some(arriving), Some(longer)) if set.is_ascii() && total <= MOST_IN_ALL => {
                    let before = longer.len();
                    // Counting only as the list doubles keeps the work linear.
                    let are_few = extend(arriving, &set, longer)
                        && (longer.len().leading_zeros() == before.leading_zeros()
                            || are_few(longer));
                    total += longer.len() - before;
                    are_few && total <= MOST_IN_ALL
                }
                _ => false,
            };
            if !goes_on {
                paths[target] = None;
            }
        }
        let mut arriving = arriving.unwrap_or_default();
        arriving.retain(|(_, word)| !word.lower.is_empty());
        if !arriving.is_empty() && !dfa.labels[state].is_empty() {
            known.push((state, arriving));
        }
    }
    known
}

/// Adds each of `paths`, followed by each member of `set`, to `longer`. Gives up on a large set
/// or a long word.
fn extend(paths: &[Path], set: &CharSet, longer: &mut Vec<Path>) -> bool {
    let mut added = 0;
    for &(low, high) in set.ranges() {
        for byte in low as u8..high as u8 + 1 {
            let has_both_cases = byte.is_ascii_alphabetic() && set.contains((byte ^ 0x20).into());
            if has_both_cases && byte.is_ascii_uppercase() {
                continue;
            }
            added += 1;
            for (start, word) in paths {
                if added > MOST_PER_START || word.lower.len() == LONGEST {
                    return false;
                }
                let mut word = word.clone();
                word.lower.push(byte);
                word.upper.push(if has_both_cases { byte ^ 0x20 } else { byte });
                longer.push((*start, word));
            }
        }
    }
    true
}

fn are_few(paths: &mut [Path]) -> bool {
    sort::by_key(paths, |path| path.0.index());
    (MOST_PER_START..paths.len()).all(|place| paths[place].0 != paths[place - MOST_PER_START].0)
}
