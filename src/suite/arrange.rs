//! Sorting and grouping where speed does not matter.
//!
//! std's sort is compiled anew for each closure and its B-tree for each key type, at about 10 KiB a
//! time. These share one copy of the sort.

use std::cmp::Ordering;

/// Stable sorts.
pub(crate) trait Arrange<T> {
    fn arrange_by(&mut self, order: impl Fn(&T, &T) -> Ordering);

    fn arrange_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.arrange_by(|a, b| key(a).cmp(&key(b)));
    }
}

impl<T> Arrange<T> for [T] {
    fn arrange_by(&mut self, order: impl Fn(&T, &T) -> Ordering) {
        let swaps = sorting_swaps(self.len(), &|a, b| order(&self[a], &self[b]));
        for (place, from) in swaps.into_iter().enumerate() {
            self.swap(place, from);
        }
    }
}

/// Each item once, in order.
pub(crate) fn distinct<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.arrange_by(T::cmp);
    items.dedup();
    items
}

/// Each key once, in order, with its values in the order that they came.
pub(crate) fn grouped<K: Ord, V>(pairs: impl IntoIterator<Item = (K, V)>) -> Vec<(K, Vec<V>)> {
    let mut pairs = Vec::from_iter(pairs);
    pairs.arrange_by(|a, b| a.0.cmp(&b.0));
    let mut groups: Vec<(K, Vec<V>)> = Vec::new();
    for (key, value) in pairs {
        match groups.last_mut() {
            Some((last, values)) if *last == key => values.push(value),
            _ => groups.push((key, vec![value])),
        }
    }
    groups
}

/// For each place in turn, where the item that belongs there lies after the swaps before it.
#[inline(never)]
fn sorting_swaps(len: usize, order: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut swaps: Vec<usize> = (0..len).collect();
    swaps.sort_by(|&a, &b| order(a, b));
    for place in 0..len {
        while swaps[place] < place {
            swaps[place] = swaps[swaps[place]];
        }
    }
    swaps
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hash::draws::Draws;

    #[test]
    fn repeats_are_gathered_in_order() {
        assert_eq!(distinct([3, 1, 3, 2, 1]), [1, 2, 3]);
        let groups = grouped([(2, 'z'), (1, 'b'), (2, 'a')]);
        assert_eq!(groups, [(1, vec!['b']), (2, vec!['z', 'a'])]);
    }

    #[test]
    fn it_agrees_with_a_stable_sort() {
        let mut draws = Draws::new(1);
        for len in 0..100 {
            let mut items: Vec<_> = (0..len).map(|place| (draws.bits() % 9, place)).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            items.arrange_by_key(|item| item.0);
            assert_eq!(items, expected);
        }
    }
}
