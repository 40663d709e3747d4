//! Stable sorting that is compiled once.
//!
//! The standard library's sorts are compiled afresh for each place that calls one, and a hundred
//! copies are a tenth of the crate's machine code. Here every caller shares one sort of positions.

use std::cmp::Ordering;

/// Items that compare equal keep their order.
pub trait Arrange<T> {
    fn arrange(&mut self)
    where
        T: Ord;

    fn arrange_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    /// Works out each item's key once.
    fn arrange_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

impl<T> Arrange<T> for [T] {
    fn arrange(&mut self)
    where
        T: Ord,
    {
        self.arrange_by(T::cmp);
    }

    fn arrange_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        let order = sorted_positions(self.len(), &mut |a, b| compare(&self[a], &self[b]));
        permute(order, &mut |a, b| self.swap(a, b));
    }

    fn arrange_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        if self.len() < 2 {
            return;
        }
        let mut keys = Vec::with_capacity(self.len());
        for item in self.iter() {
            keys.push(key(item));
        }
        permute(order_of(keys), &mut |a, b| self.swap(a, b));
    }
}

/// Apart from its caller, so that there is a copy for each type of key and not for each call.
fn order_of<K: Ord>(keys: Vec<K>) -> Vec<usize> {
    sorted_positions(keys.len(), &mut |a, b| keys[a].cmp(&keys[b]))
}

#[expect(clippy::disallowed_methods, reason = "the one copy")]
fn sorted_positions(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    let mut positions: Vec<usize> = (0..count).collect();
    positions.sort_by(|&a, &b| compare(a, b));
    positions
}

/// Brings the item at `sources[place]` to each place, by following each cycle of moves once.
fn permute(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..sources.len() {
        let mut place = start;
        loop {
            // A place that is its own source has been filled.
            let source = std::mem::replace(&mut sources[place], place);
            if source == start {
                break;
            }
            swap(place, source);
            place = source;
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn the_order_is_that_of_the_standard_stable_sort(items in vec((0..8u8, any::<u8>()), 0..80)) {
            let [mut expected, mut by_key, mut by_comparison] = [(); 3].map(|()| items.clone());
            expected.sort_by_key(|item| item.0);
            by_key.arrange_by_key(|item| item.0);
            by_comparison.arrange_by(|a, b| a.0.cmp(&b.0));
            prop_assert_eq!(&by_key, &expected);
            prop_assert_eq!(&by_comparison, &expected);

            expected.sort();
            by_key.arrange();
            prop_assert_eq!(by_key, expected);
        }
    }

    #[test]
    fn each_key_is_worked_out_once() {
        let mut calls = 0;
        let mut words = ["metre", "s", "mole", "kg"];
        words.arrange_by_key(|word| {
            calls += 1;
            word.len()
        });
        assert_eq!((words, calls), (["s", "kg", "mole", "metre"], 4));
    }
}
