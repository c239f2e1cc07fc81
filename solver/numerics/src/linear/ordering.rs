//! An order of elimination that keeps the factors of a sparse matrix sparse: each time, the variable with the fewest
//! neighbours goes, and those become neighbours of one another (Tinney and Walker, 1967).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Entry;

/// A variable with more neighbours, such as a sum over a whole model, is left to the end. Following it would cost as
/// much as the elimination itself.
const CROWDED: usize = 48;

pub fn minimum_degree(size: usize, entries: impl Iterator<Item = Entry>) -> Vec<usize> {
    let pairs: Vec<(usize, usize)> =
        entries.map(|entry| (entry.0, entry.1)).filter(|(row, column)| row != column).collect();
    let mut degrees = vec![0; size];
    pairs.iter().flat_map(|pair| [pair.0, pair.1]).for_each(|variable| degrees[variable] += 1);
    let mut neighbours: Vec<Vec<usize>> = vec![Vec::new(); size];
    for (row, column) in pairs.into_iter().filter(|pair| degrees[pair.0].max(degrees[pair.1]) <= CROWDED) {
        if !neighbours[row].contains(&column) {
            neighbours[row].push(column);
            neighbours[column].push(row);
        }
    }
    // It holds each variable with the number of neighbours that it had, which is out of date once that changes.
    let followed = (0..size).filter(|&variable| degrees[variable] <= CROWDED);
    let mut waiting: BinaryHeap<_> = followed.map(|variable| Reverse((neighbours[variable].len(), variable))).collect();
    let (mut order, mut is_gone) = (Vec::with_capacity(size), vec![false; size]);
    while let Some(Reverse((count, variable))) = waiting.pop().filter(|next| next.0.0 <= CROWDED) {
        if is_gone[variable] || count != neighbours[variable].len() {
            continue;
        }
        let own = std::mem::take(&mut neighbours[variable]);
        for &other in &own {
            let list = &mut neighbours[other];
            let before = list.len();
            list.retain(|next| *next != variable && !own.contains(next));
            list.extend(own.iter().filter(|next| **next != other));
            if list.len() != before {
                waiting.push(Reverse((list.len(), other)));
            }
        }
        order.push(variable);
        is_gone[variable] = true;
    }
    let mut rest: Vec<usize> = (0..size).filter(|&variable| !is_gone[variable]).collect();
    rest.sort_by_key(|&variable| degrees[variable]);
    [order, rest].concat()
}
