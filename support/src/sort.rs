//! Sorting that is quick to compile. Each use of the standard sorts brings its own copy of a large
//! algorithm into every user's clean build; these share one.

use crate::Idx;

/// A stable sort, which takes each key once.
pub fn by_key<T>(items: &mut [T], key: impl Fn(&T) -> usize) {
    let mut sorted = 1;
    while sorted < items.len() && key(&items[sorted - 1]) <= key(&items[sorted]) {
        sorted += 1;
    }
    if sorted >= items.len() {
        return;
    }
    let mut keys = Vec::with_capacity(items.len());
    while keys.len() < items.len() {
        keys.push((key(&items[keys.len()]), keys.len()));
    }
    for (place, other) in swaps(keys) {
        items.swap(place, other);
    }
}

/// Leaves each index once, in ascending order.
pub fn distinct<I: Idx>(ids: &mut Vec<I>) {
    by_key(ids, |id| id.index());
    ids.dedup();
}

/// From each item's key and place to the swaps that put the items in order.
fn swaps(mut pairs: Vec<(usize, usize)>) -> Vec<(usize, usize)> {
    pairs.sort_unstable();
    for place in 0..pairs.len() {
        // An item from an earlier place has been swapped on since.
        let mut other = pairs[place].1;
        while other < place {
            other = pairs[other].1;
        }
        pairs[place] = (place, other);
    }
    pairs
}

#[test]
fn the_order_is_that_of_the_standard_stable_sort() {
    for length in 0..60 {
        let mut ours: Vec<_> = (0..length).map(|at| (at * at * length % 11, at)).collect();
        let mut theirs = ours.clone();
        by_key(&mut ours, |pair| pair.0);
        theirs.sort_by_key(|pair| pair.0);
        assert_eq!(ours, theirs);
    }
}
