//! A list for each index, laid end to end: two allocations however many lists there are.

use std::marker::PhantomData;
use std::ops::Index;

use super::Idx;

pub struct Lists<I, T> {
    /// Where each list starts, and then where the last one ends.
    bounds: Vec<u32>,
    items: Vec<T>,
    index: PhantomData<fn(I)>,
}

impl<I: Idx, T: Copy> Lists<I, T> {
    pub fn new() -> Self {
        Lists { bounds: vec![0], items: Vec::new(), index: PhantomData }
    }

    /// `count` lists, each with its items in the order of the pairs. A counting sort.
    pub fn from_pairs(count: usize, pairs: &[(I, T)]) -> Self {
        let mut bounds = vec![0; count + 1];
        for (id, _) in pairs {
            bounds[id.index()] += 1;
        }
        for at in 1..=count {
            bounds[at] += bounds[at - 1];
        }
        let mut items = pairs.first().map_or(Vec::new(), |pair| vec![pair.1; pairs.len()]);
        for &(id, item) in pairs.iter().rev() {
            bounds[id.index()] -= 1;
            items[bounds[id.index()] as usize] = item;
        }
        Lists { bounds, items, index: PhantomData }
    }

    /// Adds the next list.
    pub fn push(&mut self, list: &[T]) {
        self.items.extend_from_slice(list);
        self.bounds.push(self.items.len() as u32);
    }
}

impl<I: Idx, T: Copy> Default for Lists<I, T> {
    fn default() -> Self {
        Lists::new()
    }
}

impl<I: Idx, T> Index<I> for Lists<I, T> {
    type Output = [T];
    #[inline]
    fn index(&self, id: I) -> &[T] {
        &self.items[self.bounds[id.index()] as usize..self.bounds[id.index() + 1] as usize]
    }
}

#[test]
fn pairs_are_grouped_and_keep_their_order() {
    crate::index_type!(struct Id);
    let mut lists = Lists::from_pairs(4, &[(Id(2), 'c'), (Id(0), 'a'), (Id(2), 'b')]);
    lists.push(&['d']);
    let texts = [0, 1, 2, 3, 4].map(|id| String::from_iter(&lists[Id(id)]));
    assert_eq!(texts, ["a", "", "cb", "", "d"]);
}
