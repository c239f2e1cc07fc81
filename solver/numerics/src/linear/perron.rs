//! The leading eigenvalue of an irreducible matrix with no negative entry off its diagonal, such as F·V⁻¹ or F − V.
//!
//! It is real, and for any positive x it lies between the least and the greatest of (A·x)ᵢ/xᵢ (Collatz and Wielandt).
//! Inverse iteration, shifted to the upper bound, closes those bounds (Noda, 1971, Numer. Math. 17). Where it is slow
//! the bracket is halved instead: s is above the root exactly when s·I − A has only positive pivots.

use nalgebra::DMatrix;

use super::Lu;

/// Enough to halve the widest bracket down to rounding.
const MOST_ITERATIONS: usize = 4400;

pub fn applies_to(matrix: &DMatrix<f64>) -> bool {
    let size = matrix.nrows();
    matrix.iter().enumerate().all(|(place, entry)| *entry >= 0.0 || place % (size + 1) == 0)
}

pub fn root(matrix: &DMatrix<f64>) -> Option<f64> {
    let (rows, columns, diagonal) = (matrix.column_sum(), matrix.row_sum(), matrix.diagonal());
    let (mut low, mut high) = (rows.min().max(columns.min()).max(diagonal.max()), rows.max().min(columns.max()));
    // Near zero, the root is a difference of rates that are at least this large.
    let slowest = diagonal.amin().max(1e-30 * matrix.amax());
    let (mut vector, mut is_closing) = (vec![1.0; matrix.nrows()], true);
    for _ in 0..MOST_ITERATIONS {
        let width = high - low;
        if width <= 2.0 * f64::EPSILON * high.abs().max(slowest) {
            return Some(0.5 * (low + high));
        }
        let shift = if is_closing { high } else { low + 0.5 * width };
        match Lu::shifted(shift, matrix).filter(Lu::has_positive_pivots) {
            None => low = shift,
            Some(lu) => {
                high = shift;
                let mut image = vector.clone();
                lu.solve(&mut image);
                // A long chain can take the vector's entries out of range, and then only the halving is left.
                if image.iter().all(|entry| entry.is_normal()) {
                    let ratios = || vector.iter().zip(&image).map(|(x, y)| x / y);
                    high = (shift - ratios().fold(f64::INFINITY, f64::min)).max(low);
                    low = low.max(shift - ratios().fold(0.0, f64::max)).min(high);
                    let largest = image.iter().copied().fold(0.0, f64::max);
                    vector = image.iter().map(|entry| (entry / largest).max(1e-250)).collect();
                }
            }
        }
        is_closing = !is_closing || high - low < 0.5 * width;
    }
    None
}
