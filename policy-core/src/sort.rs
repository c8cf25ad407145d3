//! A stable sort that is compiled once.
//!
//! The standard sorts are compiled again for each call, which took a tenth of this crate's build time.
//! So is a B-tree for each type that it holds: where all items are known before any is looked up,
//! [`sort_unique`] and [`grouped`] do its work.

use std::cmp::Ordering;

pub(crate) fn sort<T: Ord>(items: &mut [T]) {
    sort_by(items, &T::cmp);
}

/// Sorts `items` and keeps one of each.
pub(crate) fn sort_unique<T: Ord>(items: &mut Vec<T>) {
    sort(items);
    items.dedup();
}

/// Each key once, in order, with its values in the order in which they came.
pub(crate) fn grouped<K: Ord, V>(mut pairs: Vec<(K, V)>) -> Vec<(K, Vec<V>)> {
    sort_by(&mut pairs, &|a, b| a.0.cmp(&b.0));
    let mut groups: Vec<(K, Vec<V>)> = Vec::new();
    for (key, value) in pairs {
        match groups.last_mut() {
            Some((last, values)) if *last == key => values.push(value),
            _ => groups.push((key, vec![value])),
        }
    }
    groups
}

/// For each item, the index of the first that equals it. It is far less code than a hash table.
pub(crate) fn first_equals<T: Ord>(items: &[T]) -> Vec<usize> {
    first_equals_by(items.len(), &|a, b| items[a].cmp(&items[b]))
}

fn first_equals_by(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut firsts: Vec<usize> = (0..count).collect();
    for pair in order(count, compare).windows(2) {
        if compare(pair[0], pair[1]).is_eq() {
            firsts[pair[1]] = firsts[pair[0]];
        }
    }
    firsts
}

pub(crate) fn sort_by<T>(items: &mut [T], compare: &dyn Fn(&T, &T) -> Ordering) {
    let mut sources = order(items.len(), &|a, b| compare(&items[a], &items[b]));
    for start in 0..items.len() {
        // Follows one cycle of the permutation, marking each place as settled.
        let mut place = start;
        loop {
            let source = std::mem::replace(&mut sources[place], place);
            if source == start || source == place {
                break;
            }
            items.swap(place, source);
            place = source;
        }
    }
}

/// The numbers below `count`, sorted.
pub(crate) fn order(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut numbers: Vec<usize> = (0..count).collect();
    merge_sort(&mut numbers, &mut Vec::new(), compare);
    numbers
}

/// The standard sort is ten times the code, in every program that fills a hole.
fn merge_sort(
    numbers: &mut [usize],
    lower: &mut Vec<usize>,
    compare: &dyn Fn(usize, usize) -> Ordering,
) {
    let middle = numbers.len() / 2;
    if middle == 0 {
        return;
    }
    merge_sort(&mut numbers[..middle], lower, compare);
    merge_sort(&mut numbers[middle..], lower, compare);
    if compare(numbers[middle - 1], numbers[middle]).is_le() {
        return;
    }
    lower.clear();
    lower.extend_from_slice(&numbers[..middle]);
    let (mut place, mut upper) = (0, middle);
    for &number in lower.iter() {
        while upper < numbers.len() && compare(numbers[upper], number).is_lt() {
            numbers[place] = numbers[upper];
            (place, upper) = (place + 1, upper + 1);
        }
        numbers[place] = number;
        place += 1;
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn groups_are_in_order_and_keep_that_of_their_values() {
        let groups = super::grouped(vec![('b', 3), ('a', 2), ('b', 1)]);
        assert_eq!(groups, [('a', vec![2]), ('b', vec![3, 1])]);
    }

    #[test]
    fn each_item_leads_to_the_first_that_equals_it() {
        assert_eq!(super::first_equals(&['b', 'a', 'b', 'c', 'a', 'b']), [0, 1, 0, 3, 1, 0]);
    }

    #[test]
    fn it_agrees_with_the_standard_sort() {
        for seed in 0..4usize.pow(7) {
            let mut ours: Vec<_> = (0..7).map(|place| (seed >> (2 * place) & 3, place)).collect();
            let mut standard = ours.clone();
            super::sort_by(&mut ours, &|a, b| a.0.cmp(&b.0));
            standard.sort_by_key(|item| item.0);
            assert_eq!(ours, standard);
        }
    }
}
