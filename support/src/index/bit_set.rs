//! A set of indices, one bit each.

use std::marker::PhantomData;

use super::Idx;

/// Grows as needed. The last word is never zero, so equal sets have equal words.
#[derive(PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct BitSet<I> {
    words: Vec<u64>,
    index: PhantomData<fn(I)>,
}

impl<I: Idx> BitSet<I> {
    pub const fn new() -> Self {
        BitSet { words: Vec::new(), index: PhantomData }
    }

    /// Says whether the index is new.
    #[inline]
    pub fn insert(&mut self, id: I) -> bool {
        let (word, bit) = place(id);
        if word >= self.words.len() {
            self.words.resize(word + 1, 0);
        }
        let new = self.words[word] & bit == 0;
        self.words[word] |= bit;
        new
    }

    /// Says whether the index was there.
    pub fn remove(&mut self, id: I) -> bool {
        let present = self.contains(id);
        if present {
            let (word, bit) = place(id);
            self.words[word] &= !bit;
            self.trim();
        }
        present
    }

    #[inline]
    pub fn contains(&self, id: I) -> bool {
        let (word, bit) = place(id);
        self.words.get(word).is_some_and(|word| word & bit != 0)
    }

    /// Says whether the set grew.
    #[inline]
    pub fn union_with(&mut self, other: &Self) -> bool {
        if other.words.len() > self.words.len() {
            self.words.resize(other.words.len(), 0);
        }
        let mut added = 0;
        for (mine, theirs) in self.words.iter_mut().zip(&other.words) {
            added |= theirs & !*mine;
            *mine |= theirs;
        }
        added != 0
    }

    pub fn intersect_with(&mut self, other: &Self) {
        self.words.truncate(other.words.len());
        self.words.iter_mut().zip(&other.words).for_each(|(mine, theirs)| *mine &= theirs);
        self.trim();
    }

    pub fn subtract(&mut self, other: &Self) {
        self.words.iter_mut().zip(&other.words).for_each(|(mine, theirs)| *mine &= !theirs);
        self.trim();
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let mut both = self.clone();
        both.intersect_with(other);
        both
    }

    pub fn intersects(&self, other: &Self) -> bool {
        self.words.iter().zip(&other.words).any(|(mine, theirs)| mine & theirs != 0)
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        self.words.len() <= other.words.len()
            && self.words.iter().zip(&other.words).all(|(mine, theirs)| mine & !theirs == 0)
    }

    pub fn clear(&mut self) {
        self.words.clear();
    }

    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// In increasing order.
    pub fn iter(&self) -> impl Iterator<Item = I> + Clone + '_ {
        self.words.iter().enumerate().flat_map(|(at, &word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests
                .take_while(|&rest| rest != 0)
                .map(move |rest| I::new(at * 64 + rest.trailing_zeros() as usize))
        })
    }

    /// Index `i` is bit `i % 64` of word `i / 64`.
    pub fn words(&self) -> &[u64] {
        &self.words
    }

    pub fn from_words(words: &[u64]) -> Self {
        let used = words.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1);
        BitSet { words: words[..used].to_vec(), index: PhantomData }
    }

    fn trim(&mut self) {
        while self.words.pop_if(|word| *word == 0).is_some() {}
    }
}

#[inline]
fn place(id: impl Idx) -> (usize, u64) {
    (id.index() / 64, 1 << (id.index() % 64))
}

impl<I> Clone for BitSet<I> {
    fn clone(&self) -> Self {
        BitSet { words: self.words.clone(), index: PhantomData }
    }

    fn clone_from(&mut self, other: &Self) {
        self.words.clone_from(&other.words);
    }
}

impl<I: Idx> Default for BitSet<I> {
    fn default() -> Self {
        BitSet::new()
    }
}

impl<I: Idx> std::fmt::Debug for BitSet<I> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}

impl<I: Idx> Extend<I> for BitSet<I> {
    fn extend<T: IntoIterator<Item = I>>(&mut self, ids: T) {
        ids.into_iter().for_each(|id| _ = self.insert(id));
    }
}

impl<I: Idx> FromIterator<I> for BitSet<I> {
    fn from_iter<T: IntoIterator<Item = I>>(ids: T) -> Self {
        let mut set = BitSet::new();
        set.extend(ids);
        set
    }
}

#[test]
fn sets_with_the_same_members_are_equal_however_they_were_made() {
    crate::index_type!(struct Id);
    let set = |ids: &[usize]| ids.iter().map(|&id| Id::new(id)).collect::<BitSet<Id>>();
    let mut made = set(&[0, 63, 200]);
    assert!(made.union_with(&set(&[64])) && !made.union_with(&set(&[0])));
    made.subtract(&set(&[200, 5]));
    assert_eq!(made, set(&[0, 63, 64]));
    assert_eq!(made.iter().map(Idx::index).collect::<Vec<_>>(), [0, 63, 64]);
    assert_eq!(made.intersection(&set(&[63, 65])), set(&[63]));
}
