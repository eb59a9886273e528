//! Finds a table in which each keyword has a slot of its own: hash and displace (Pagh, 1999).

use support::sort;

use super::{OutcomeId, Word};
use crate::runtime::hash::{CASE_BITS, place};

pub const LONGEST_HASHED: usize = 16;

/// The generator's side of the run time's `Keywords`.
pub struct PerfectHash {
    pub wide: bool,
    pub caseless: bool,
    pub multiplier: u64,
    pub displacements: Vec<usize>,
    pub slots: Vec<Option<(Word, OutcomeId)>>,
}

impl Word {
    /// What is hashed of a word of at most [`LONGEST_HASHED`] bytes.
    pub(super) fn key(&self, caseless: bool) -> u128 {
        let bytes = self.lower.iter().rev().fold(0, |key, &byte| key << 8 | u128::from(byte));
        if caseless { bytes | CASE_BITS } else { bytes }
    }
}

impl PerfectHash {
    /// `None` if there are no words. Their keys must differ.
    pub fn new(words: Vec<(Word, OutcomeId)>) -> Option<PerfectHash> {
        if words.is_empty() {
            return None;
        }
        let wide = words.iter().any(|(word, _)| word.lower.len() > 8);
        let caseless = words.iter().any(|(word, _)| word.lower != word.upper);
        let used = if wide { u128::MAX } else { u64::MAX.into() };
        let keys: Vec<_> = words.iter().map(|(word, _)| word.key(caseless) & used).collect();
        let least = (keys.len() + keys.len() / 4 + 1).next_power_of_two();

        // One bucket saves the scanner a load, and is found soon for a few dozen words.
        let single_rounds = if keys.len() <= 48 { 3 } else { 0 };
        let mut multiplier = 0x9e37_79b9_7f4a_7c15_u64;
        for round in 0usize.. {
            let (buckets, size, tries) = match round.checked_sub(single_rounds) {
                None => (1, least << round, 2000),
                Some(round) => ((least / 2) << (round / 2), least << (round / 4), 50),
            };
            for _ in 0..tries {
                multiplier =
                    (multiplier ^ multiplier >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) | 1;
                if let Some((displacements, owners)) = displace(&keys, multiplier, buckets, size) {
                    let slots =
                        owners.iter().map(|owner| owner.map(|word| words[word].clone())).collect();
                    return Some(PerfectHash { wide, caseless, multiplier, displacements, slots });
                }
            }
        }
        unreachable!("the tables grow until one fits")
    }
}

/// The displacement of each bucket, and the key in each slot. The fullest buckets choose first.
fn displace(
    keys: &[u128],
    multiplier: u64,
    buckets: usize,
    size: usize,
) -> Option<(Vec<usize>, Vec<Option<usize>>)> {
    // The slot and the index of each key in each bucket.
    let mut members: Vec<Vec<(usize, usize)>> = vec![Vec::new(); buckets];
    for (index, &key) in keys.iter().enumerate() {
        let (bucket, slot) = place(key, multiplier, buckets, size);
        if members[bucket].iter().any(|member| member.0 == slot) {
            return None;
        }
        members[bucket].push((slot, index));
    }
    let mut order: Vec<_> = (0..buckets).collect();
    sort::by_key(&mut order, |&bucket| usize::MAX - members[bucket].len());
    let (mut displacements, mut owners) = (vec![0; buckets], vec![None; size]);
    for bucket in order {
        let fits =
            |shift: &usize| members[bucket].iter().all(|&(slot, _)| owners[slot ^ shift].is_none());
        displacements[bucket] = (0..size).find(fits)?;
        for &(slot, index) in &members[bucket] {
            owners[slot ^ displacements[bucket]] = Some(index);
        }
    }
    Some((displacements, owners))
}
