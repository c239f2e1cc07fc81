//! Products of matrix exponentials, for matrices such as F − V. Each is kept with a separate scale, so none overflows.

use nalgebra::DMatrix;

use super::radius;

/// A matrix is halved until its norm is below this, and then so many terms of Taylor's series reach 10⁻¹⁵.
const SMALL_NORM: f64 = 0.125;
const TERMS: usize = 9;

/// It starts as the identity. Every matrix is square, and stored row by row.
pub struct Product {
    size: usize,
    entries: Vec<f64>,
    /// The logarithm of what the entries must be multiplied by.
    scale: f64,
    factor: Vec<f64>,
    spare: Vec<f64>,
    /// The factor's diagonal less 1, in which a slow rate keeps its digits beside a fast one.
    excess: Vec<f64>,
}

impl Product {
    pub fn new(size: usize) -> Self {
        let entries: Vec<f64> = (0..size * size).map(|place| f64::from(place % (size + 1) == 0)).collect();
        Self { size, scale: 0.0, factor: entries.clone(), spare: entries.clone(), excess: vec![0.0; size], entries }
    }

    /// Multiplies by `matrix`, from the left.
    pub fn apply(&mut self, matrix: &[f64]) {
        self.factor.copy_from_slice(matrix);
        self.apply_factor();
    }

    /// Multiplies by the exponential of `matrix`, which is spoilt.
    pub fn apply_exponential(&mut self, matrix: &mut [f64]) {
        self.scale += match *matrix {
            [only] => return self.scale += only,
            [a, b, c, d] if b * c >= 0.0 => self.exponential_of_two([a, b, c, d]),
            _ => self.exponential(matrix),
        };
        self.apply_factor();
    }

    /// The logarithm of the spectral radius. `None` if an entry is not finite.
    pub fn log_radius(&self) -> Option<f64> {
        let radius = match self.entries[..] {
            [only] => only.abs(),
            [a, b, c, d] if a.min(b).min(c).min(d) >= 0.0 => 0.5 * (a + d + ((a - d) * (a - d) + 4.0 * b * c).sqrt()),
            _ => radius(&DMatrix::from_row_slice(self.size, self.size, &self.entries))?,
        };
        (radius.is_finite() && self.scale.is_finite()).then(|| self.scale + radius.ln())
    }

    fn apply_factor(&mut self) {
        multiply(self.size, &self.factor, &self.entries, &mut self.spare);
        std::mem::swap(&mut self.entries, &mut self.spare);
        self.scale += rescale(&mut self.entries);
    }

    /// From the two eigenvalues, in a form that subtracts nothing. Gives the factor's scale.
    fn exponential_of_two(&mut self, [a, b, c, d]: [f64; 4]) -> f64 {
        let half = 0.5 * (a - d).abs();
        let gap = (half * half + b * c).sqrt();
        let (lift, weight) =
            if gap > 0.0 { (b * c / (gap + half), -0.5 * (-2.0 * gap).exp_m1() / gap) } else { (0.0, 1.0) };
        let (larger, smaller) = (1.0 - weight * lift, (-2.0 * gap).exp() + weight * lift);
        let (first, last) = if a >= d { (larger, smaller) } else { (smaller, larger) };
        self.factor.copy_from_slice(&[first, weight * b, weight * c, last]);
        a.max(d) + lift
    }

    /// By scaling and squaring. Gives the factor's scale.
    fn exponential(&mut self, matrix: &mut [f64]) -> f64 {
        let size = self.size;
        let shift = matrix.iter().step_by(size + 1).fold(f64::NEG_INFINITY, |most, entry| entry.max(most));
        matrix.iter_mut().step_by(size + 1).for_each(|entry| *entry -= shift);
        let norm = matrix.chunks(size).map(|row| row.iter().map(|entry| entry.abs()).sum()).fold(0.0, f64::max);
        let halvings = (norm / SMALL_NORM).log2().ceil().clamp(0.0, 1000.0) as i32;
        let shrink = 0.5f64.powi(halvings);
        matrix.iter_mut().for_each(|entry| *entry *= shrink);

        // Horner's rule, for the exponential less the identity.
        self.factor.iter_mut().zip(&*matrix).for_each(|(entry, own)| *entry = own / TERMS as f64);
        for term in (1..TERMS).rev() {
            multiply(size, matrix, &self.factor, &mut self.spare);
            let share = 1.0 / term as f64;
            for ((entry, own), higher) in self.factor.iter_mut().zip(&*matrix).zip(&self.spare) {
                *entry = share * (own + higher);
            }
        }
        for (entry, excess) in self.factor.iter_mut().step_by(size + 1).zip(&mut self.excess) {
            *excess = *entry;
            *entry += 1.0;
        }
        shift + (0..halvings).fold(0.0, |scale, _| 2.0 * scale + self.square(scale == 0.0))
    }

    /// Gives the logarithm of what it then divided the factor by.
    fn square(&mut self, is_unscaled: bool) -> f64 {
        let (size, factor) = (self.size, &self.factor);
        multiply(size, factor, factor, &mut self.spare);
        for (i, excess) in self.excess.iter_mut().enumerate().filter(|(_, excess)| is_unscaled && excess.abs() < 0.25) {
            let returns: f64 = (0..size).filter(|&j| j != i).map(|j| factor[i * size + j] * factor[j * size + i]).sum();
            *excess = *excess * (2.0 + *excess) + returns;
            self.spare[i * size + i] = 1.0 + *excess;
        }
        std::mem::swap(&mut self.factor, &mut self.spare);
        rescale(&mut self.factor)
    }
}

#[inline]
fn multiply(size: usize, left: &[f64], right: &[f64], product: &mut [f64]) {
    match size {
        2 => multiply_small::<2>(left, right, product),
        3 => multiply_small::<3>(left, right, product),
        4 => multiply_small::<4>(left, right, product),
        _ => {
            product.fill(0.0);
            for (row, weights) in product.chunks_mut(size).zip(left.chunks(size)) {
                for (weight, other) in weights.iter().zip(right.chunks(size)).filter(|(weight, _)| **weight != 0.0) {
                    row.iter_mut().zip(other).for_each(|(entry, term)| *entry += weight * term);
                }
            }
        }
    }
}

/// With the size known, the loops are unrolled.
#[inline]
fn multiply_small<const SIZE: usize>(left: &[f64], right: &[f64], product: &mut [f64]) {
    let right = &right.as_chunks::<SIZE>().0[..SIZE];
    for (row, weights) in product.as_chunks_mut::<SIZE>().0.iter_mut().zip(left.as_chunks::<SIZE>().0) {
        *row = std::array::from_fn(|column| (0..SIZE).map(|inner| weights[inner] * right[inner][column]).sum());
    }
}

/// Divides by the largest entry if that is far from 1, and gives its logarithm.
fn rescale(entries: &mut [f64]) -> f64 {
    let largest = entries.iter().fold(0.0, |most, entry| if entry.abs() > most { entry.abs() } else { most });
    if largest == 0.0 || (1e-30..1e30).contains(&largest) {
        return 0.0;
    }
    entries.iter_mut().for_each(|entry| *entry /= largest);
    largest.ln()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linear::abscissa;

    /// The radius of exp(A) is the exponential of A's leading eigenvalue.
    #[test]
    fn a_slow_root_keeps_its_digits_and_a_fast_one_does_not_overflow() {
        for size in 1..=6 {
            for (fast, gain, length) in [(1.0, 3.0, 1.0), (1e9, 1.5, 1.0), (50.0, 1800.0, 365.0), (2.0, 1e-3, 5000.0)] {
                let rate = |i: usize| if i % 2 == 1 { fast } else { 0.5 };
                let entry = |i: usize, j: usize| {
                    let onward = if i == 0 { gain } else { 1.0 } * f64::from(i == (j + 1) % size);
                    length * rate(j) * (onward - f64::from(i == j))
                };
                let (matrix, mut product) = (DMatrix::from_fn(size, size, entry), Product::new(size));
                product.apply_exponential(matrix.transpose().as_mut_slice());
                let ratio = product.log_radius().unwrap() / abscissa(&matrix).unwrap();
                assert!((ratio - 1.0).abs() < 1e-11, "{size} classes, {fast}, {gain}: {ratio}");
            }
        }
    }
}
