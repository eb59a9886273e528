//! Takes keywords out of the automaton, where each letter would cost a branch that is hard to predict.
//!
//! A keyword is a state to which only a few short ASCII words lead, and in which a rule of
//! unbounded length, its host, also matches. The state is made to accept the host instead, so it
//! merges with the host's own states, and each match of the host is looked up among the words.

use std::collections::{BTreeMap, HashMap, HashSet};

use support::IndexVec;

use super::perfect_hash::{LONGEST_HASHED, PerfectHash};
use super::{OutcomeId, Outcomes, acyclic_order};
use crate::Analysis;
use crate::automaton::{Split, StateId, entry};

const LONGEST: usize = 64;
/// Words too long to hash are compared one by one.
const MOST_LONG: usize = 16;
/// Each has code of its own.
const MOST_HOSTS: usize = 64;
const MOST_PER_START: usize = 16;
/// Bounds the work, which grows with states times starts.
const MOST_IN_ALL: usize = 400_000;

/// Two spellings, which differ in the letters that may have either case.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Word {
    pub lower: Vec<u8>,
    pub upper: Vec<u8>,
}

pub struct Table {
    pub host: OutcomeId,
    pub hashed: Option<PerfectHash>,
    pub long: Vec<(Word, OutcomeId)>,
}

#[derive(Default)]
pub struct Keywords {
    hosts: HashMap<StateId, OutcomeId>,
    pub tables: Vec<Table>,
    /// For each host, the entries from which it can match, by the table that they use.
    pub lookups: BTreeMap<OutcomeId, BTreeMap<Option<usize>, Vec<usize>>>,
}

impl Keywords {
    pub fn extract(analysis: &Analysis, outcomes: &Outcomes) -> Keywords {
        let Analysis { spec, patterns, splits, dfa, .. } = analysis;
        let words = words(analysis);
        let caseless =
            words.iter().flat_map(|(_, words)| words).any(|(_, word)| word.lower != word.upper);
        let mut keywords = Keywords::default();
        let mut lists: HashMap<(OutcomeId, StateId), Vec<(Word, OutcomeId)>> = HashMap::new();
        let (mut taken, mut long) = (HashSet::new(), 0);

        for (state, words) in words {
            let Some(&rule) = dfa.labels[state].first() else { continue };
            let unbounded =
                |&rule: &_| patterns.measures[patterns.rules[rule].head].longest.is_none();
            let Some(host) = dfa.labels[state].iter().copied().find(unbounded) else { continue };
            let is_whole = [rule, host].iter().all(|&rule| splits.of_rule[rule] == Split::Whole);
            let (outcome, host) = (outcomes.of_rule[rule], outcomes.of_rule[host]);
            let is_long = words.iter().any(|(_, word)| word.lower.len() > LONGEST_HASHED);
            if !is_whole
                || outcome == host
                || Some(host) == outcomes.skip
                || (is_long && long == MOST_LONG)
                || (keywords.lookups.len() == MOST_HOSTS && !keywords.lookups.contains_key(&host))
            {
                continue;
            }
            // Words that hash alike under every multiplier cannot share a table.
            let mut short = words.iter().filter(|(_, word)| word.lower.len() <= LONGEST_HASHED);
            if short.all(|(start, word)| taken.insert((host, *start, word.key(caseless)))) {
                long += usize::from(is_long);
                keywords.hosts.insert(state, host);
                keywords.lookups.entry(host).or_default();
                words.into_iter().for_each(|(start, word)| {
                    lists.entry((host, start)).or_default().push((word, outcome))
                });
            }
        }

        let mut tables = HashMap::new();
        for (id, rule) in spec.rules.entries() {
            let host = outcomes.of_rule[id];
            let Some(lookups) = keywords.lookups.get_mut(&host) else { continue };
            for entry in rule.conditions.iter().flat_map(|&it| [entry(it, false), entry(it, true)])
            {
                let list = lists.get_mut(&(host, dfa.starts[entry]));
                let table = list.map(|list| {
                    list.sort();
                    *tables.entry((host, list.clone())).or_insert_with(|| {
                        let (long, short) =
                            list.iter().cloned().partition(|it| it.0.lower.len() > LONGEST_HASHED);
                        keywords.tables.push(Table { host, hashed: PerfectHash::new(short), long });
                        keywords.tables.len() - 1
                    })
                });
                let entries = lookups.entry(table).or_default();
                entries.extend((!entries.contains(&entry)).then_some(entry));
            }
        }
        keywords
    }

    /// The outcome that stands in for a keyword's own.
    pub fn host_at(&self, state: StateId) -> Option<OutcomeId> {
        self.hosts.get(&state).copied()
    }
}

/// The states whose words are all known, and those words with the start from which each leads there.
fn words(analysis: &Analysis) -> Vec<(StateId, Vec<(StateId, Word)>)> {
    let dfa = &analysis.dfa;
    let mut words: IndexVec<StateId, Option<Vec<(StateId, Word)>>> =
        dfa.labels.map(|_| Some(Vec::new()));
    let starts: HashSet<_> = dfa.starts.iter().copied().collect();
    let (mut known, mut total) = (Vec::new(), 0);

    for state in acyclic_order(dfa, |_| true) {
        let arriving = words[state].take();
        let empty = starts.contains(&state).then(|| (state, Word::default()));
        for (set, target) in dfa.edge_sets(state, &analysis.classes) {
            let is_ascii = set.ranges().iter().all(|range| range.1 < 0x80);
            let bytes = (0..0x80u8).filter(|&byte| set.contains(byte.into()));
            let has_both_cases =
                |byte: u8| byte.is_ascii_alphabetic() && set.contains((byte ^ 0x20).into());
            let (Some(arriving), Some(longer), true) = (&arriving, &mut words[target], is_ascii)
            else {
                words[target] = None;
                continue;
            };
            let before = longer.len();
            for byte in bytes
                .filter(|&byte| !(byte.is_ascii_uppercase() && has_both_cases(byte)))
                .take(MOST_PER_START + 1)
            {
                for (start, mut word) in arriving.iter().chain(&empty).cloned() {
                    word.lower.push(byte);
                    word.upper.push(if has_both_cases(byte) { byte ^ 0x20 } else { byte });
                    longer.push((start, word));
                }
            }
            total += longer.len() - before;
            longer.sort_by_key(|&(start, _)| start);
            let too_many =
                longer.chunk_by(|a, b| a.0 == b.0).any(|words| words.len() > MOST_PER_START);
            if too_many
                || total > MOST_IN_ALL
                || longer.iter().any(|(_, word)| word.lower.len() > LONGEST)
            {
                words[target] = None;
            }
        }
        known.extend(
            arriving
                .filter(|words| !words.is_empty() && !dfa.labels[state].is_empty())
                .map(|words| (state, words)),
        );
    }
    known
}
