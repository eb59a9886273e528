//! A list for each index, all in one allocation.

use std::marker::PhantomData;
use support::Idx;

pub struct Lists<I, T> {
    starts: Vec<u32>,
    items: Vec<T>,
    index: PhantomData<I>,
}

impl<I: Idx, T: Copy> Lists<I, T> {
    /// Groups pairs by their index, which is less than `count`, and keeps their order: a counting sort.
    pub fn new(count: usize, pairs: &[(I, T)]) -> Self {
        let mut starts = vec![0u32; count + 1];
        pairs.iter().for_each(|(index, _)| starts[index.index()] += 1);
        (1..=count).for_each(|index| starts[index] += starts[index - 1]);
        let mut items: Vec<T> = pairs.iter().map(|&(_, item)| item).collect();
        for &(index, item) in pairs.iter().rev() {
            starts[index.index()] -= 1;
            items[starts[index.index()] as usize] = item;
        }
        Lists { starts, items, index: PhantomData }
    }
}

impl<I: Idx, T> std::ops::Index<I> for Lists<I, T> {
    type Output = [T];
    #[inline]
    fn index(&self, index: I) -> &[T] {
        &self.items[self.starts[index.index()] as usize..self.starts[index.index() + 1] as usize]
    }
}
