//! What is worked out from a contact matrix.

use rnought_api::protocol::{Imbalance, Mixing, Split};

const MOST_ITERATIONS: usize = 5000;

/// With a row for each group that makes the contacts.
pub fn by_maker(rows: &[Vec<f64>], flipped: bool) -> Vec<Vec<f64>> {
    let column = |column: usize| rows.iter().map(|row| row[column]).collect();
    if flipped { (0..rows.len()).map(column).collect() } else { rows.to_vec() }
}

/// The largest eigenvalue, or `None` where that is 0.
///
/// While the groups are alike, every meeting of the model is multiplied by the same matrix. So the next-generation
/// matrix is the old one with this number on its meetings, and dividing by it keeps R₀ for any model.
pub fn leading_eigenvalue(rows: &[Vec<f64>]) -> Option<f64> {
    if !has_cycle(rows) {
        return None;
    }
    let (mut vector, mut root) = (vec![1.0 / rows.len() as f64; rows.len()], 0.0);
    for _ in 0..MOST_ITERATIONS {
        let image: Vec<f64> =
            rows.iter().map(|row| row.iter().zip(&vector).map(|(entry, x)| entry * x).sum()).collect();
        root = image.iter().sum();
        // Going only half way stops two groups that meet only each other from swapping for ever.
        let next: Vec<f64> = vector.iter().zip(&image).map(|(x, y)| 0.5 * (x + y / root)).collect();
        let change: f64 = next.iter().zip(&vector).map(|(new, old)| (new - old).abs()).sum();
        vector = next;
        if change < 1e-14 {
            break;
        }
    }
    Some(root).filter(|root| root.is_normal())
}

/// Whether any groups are left, once those that meet nobody who is left have gone.
fn has_cycle(rows: &[Vec<f64>]) -> bool {
    let mut left: Vec<usize> = (0..rows.len()).collect();
    while let Some(place) = left.iter().position(|&row| left.iter().all(|&column| rows[row][column] == 0.0)) {
        left.swap_remove(place);
    }
    !left.is_empty()
}

/// For a plan that has been written. If the rows make the contacts, size[a]·contacts[a, b] is near size[b]·contacts[b, a].
pub fn imbalance(plan: &Split) -> Option<Imbalance> {
    let Mixing::Matrix { rows, flipped, .. } = &plan.mixing else { return None };
    let unmatched = |flipped: bool| {
        let rows = by_maker(rows, flipped);
        let made = |maker: usize, met: usize| plan.groups[maker].size * rows[maker][met];
        let pairs = || (0..rows.len()).flat_map(|a| (0..a).map(move |b| (made(a, b), made(b, a))));
        let all: f64 = pairs().map(|(there, back)| there + back).sum();
        if all > 0.0 { pairs().map(|(there, back)| (there - back).abs()).sum::<f64>() / all } else { 0.0 }
    };
    Some(Imbalance { as_read: unmatched(*flipped), other_way: unmatched(!flipped) })
}
