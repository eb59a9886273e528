//! Finds a table in which each keyword has a slot of its own: hash and displace (Pagh, 1999).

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
        let wide = words.iter().map(|(word, _)| word.lower.len()).max()? > 8;
        let caseless = words.iter().any(|(word, _)| word.lower != word.upper);
        let used = if wide { u128::MAX } else { u64::MAX.into() };
        let keys: Vec<_> = words.iter().map(|(word, _)| word.key(caseless) & used).collect();
        let size = (keys.len() + keys.len() / 4 + 1).next_power_of_two();

        // One bucket saves the scanner a load, and is found soon for a few dozen words.
        let single = [1, 2, 4]
            .map(|growth| (1, size * growth, 2000))
            .into_iter()
            .filter(|_| keys.len() <= 48);
        let displaced =
            (0..).map(|round: usize| ((size / 2) << (round / 2), size << (round / 4), 50));
        let mut multiplier = 0x9e37_79b9_7f4a_7c15_u64;
        for (buckets, size, tries) in single.chain(displaced) {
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
    let places =
        keys.iter().enumerate().map(|(index, &key)| (place(key, multiplier, buckets, size), index));
    let mut places: Vec<_> = places.collect();
    places.sort_unstable();
    if places.windows(2).any(|pair| pair[0].0 == pair[1].0) {
        return None;
    }
    let mut groups: Vec<_> = places.chunk_by(|a, b| a.0.0 == b.0.0).collect();
    groups.sort_by_key(|group| usize::MAX - group.len());
    let (mut displacements, mut owners) = (vec![0; buckets], vec![None; size]);
    for group in groups {
        let fits =
            |shift: &usize| group.iter().all(|&((_, slot), _)| owners[slot ^ shift].is_none());
        let shift = (0..size).find(fits)?;
        for &((bucket, slot), key) in group {
            (displacements[bucket], owners[slot ^ shift]) = (shift, Some(key));
        }
    }
    Some((displacements, owners))
}
