//! The leading eigenvalue of a [`Linked`] matrix, block by block.
//!
//! The method is that of [`perron`](super::perron), but a factorisation costs far more than a solve here. So plain
//! products close the bounds while they can, and each factorisation is used until it gains little.

use super::{Linked, LinkedLu, abscissa};

/// The bounds have met when they differ by this share of the root or, near zero, of the slowest rate.
const MET: f64 = 1e-14;
/// Enough to halve the widest bracket down to rounding.
const MOST_FACTORISATIONS: usize = 4400;
/// Products or solves go on while each leaves less than this share of the bracket.
const WORTHWHILE: f64 = 0.85;
/// A block with a negative entry off its diagonal needs all its eigenvalues, which cost the cube of its size.
const LARGEST_DENSE_BLOCK: usize = 400;

impl Linked {
    /// The largest real part. H must be minus an M-matrix. `None` if an entry is not finite, or a large block has a
    /// negative one off its diagonal.
    pub fn abscissa(&self) -> Option<f64> {
        if !self.entries().all(|entry| entry.2.is_finite()) {
            return None;
        }
        self.blocks().into_iter().try_fold(f64::NEG_INFINITY, |most, rows| {
            if let [row] = rows[..] {
                return Some(self.get(row, row).max(most));
            }
            let block = self.among(&rows);
            let root = if block.size() > 2 && block.entries().all(|(row, column, value)| value >= 0.0 || row == column)
            {
                perron_root(&block, most)
            } else if block.visible == 1 && block.size() == 2 {
                Some(block.get(0, 0) - block.get(0, 1) * block.get(1, 0) / block.get(1, 1))
            } else {
                (block.visible <= LARGEST_DENSE_BLOCK).then(|| abscissa(&block.dense()))?
            };
            Some(root.filter(|root| root.is_finite())?.max(most))
        })
    }
}

/// Collatz and Wielandt's bounds on the root, and the vector that is closing them.
struct Bracket {
    low: f64,
    high: f64,
    vector: Vec<f64>,
    /// Near zero, the root is a difference of rates that are at least this large.
    slowest: f64,
}

impl Bracket {
    fn width(&self) -> f64 {
        self.high - self.low
    }

    fn tolerance(&self) -> f64 {
        MET * self.high.abs().max(self.slowest)
    }

    fn has_met(&self) -> bool {
        self.width().is_finite() && self.width() <= self.tolerance()
    }

    /// Moves the vector on by `step` for as long as that pays. `root` gives the eigenvalue of the matrix for one of the
    /// step's, and rises with it.
    fn iterate(&mut self, step: impl Fn(&[f64]) -> Vec<f64>, root: impl Fn(f64) -> f64) {
        while !self.has_met() {
            let (image, width) = (step(&self.vector), self.width());
            let ratios = || image.iter().zip(&self.vector).map(|(new, old)| new / old);
            if !ratios().all(f64::is_finite) {
                return;
            }
            self.high = root(ratios().fold(f64::NEG_INFINITY, f64::max)).min(self.high).max(self.low);
            self.low = root(ratios().fold(f64::INFINITY, f64::min)).max(self.low).min(self.high);
            let largest = image.iter().copied().fold(0.0, f64::max);
            if largest == 0.0 || image.iter().any(|entry| *entry < 0.0) {
                return;
            }
            self.vector = image.iter().map(|entry| (entry / largest).max(1e-250)).collect();
            if self.width() > WORTHWHILE * width {
                return;
            }
        }
    }
}

/// Of an irreducible matrix. If it is below `known`, so is the result, but that may be all that is true of it.
fn perron_root(matrix: &Linked, known: f64) -> Option<f64> {
    let visible = matrix.visible;
    let mut bracket = Bracket {
        low: matrix.diagonal().fold(f64::NEG_INFINITY, f64::max),
        high: f64::INFINITY,
        vector: vec![1.0; visible],
        slowest: matrix.diagonal().map(f64::abs).fold(f64::INFINITY, f64::min),
    };
    let mut hidden = matrix.among(&(visible..matrix.size()).collect::<Vec<usize>>());
    hidden.visible = hidden.size();
    let hidden = LinkedLu::shifted(0.0, &hidden)?;
    let product = |vector: &[f64]| {
        let mut values = vector.to_vec();
        values.resize(matrix.size(), 0.0);
        let mut fed: Vec<f64> = (visible..matrix.size()).map(|row| matrix.dot(row, &values)).collect();
        hidden.solve(&mut fed);
        values[visible..].copy_from_slice(&fed);
        (0..visible).map(|row| matrix.dot(row, &values)).collect()
    };
    bracket.iterate(product, |ratio| ratio);

    let (mut shift, mut last_fall) = (bracket.high, f64::INFINITY);
    for _ in 0..MOST_FACTORISATIONS {
        if bracket.has_met() || bracket.high <= known || !bracket.width().is_finite() {
            let root = 0.5 * (bracket.low + bracket.high);
            return Some(if root.abs() <= bracket.tolerance() { 0.0 } else { root });
        }
        let (width, high) = (bracket.width(), bracket.high);
        match LinkedLu::shifted(shift, matrix).filter(LinkedLu::has_positive_pivots) {
            None => bracket.low = shift,
            Some(lu) => {
                bracket.high = shift;
                let solve = |vector: &[f64]| {
                    let mut image = vector.to_vec();
                    lu.solve(&mut image);
                    image
                };
                bracket.iterate(solve, |ratio| shift - 1.0 / ratio);
            }
        }
        if shift != high {
            shift = bracket.high;
            continue;
        }
        // Where the vector all but vanishes far from its peak, the upper bound arrives long before the lower one. A
        // pivot that is not positive, just below it, then shows that it has.
        let (fall, halfway) = (high - bracket.high, bracket.low + 0.5 * bracket.width());
        let earlier_fall = std::mem::replace(&mut last_fall, fall);
        shift = match [earlier_fall, fall].map(|fall| fall <= bracket.tolerance()) {
            [false, true] => bracket.high - 0.9 * bracket.tolerance(),
            [_, false] if bracket.width() < 0.5 * width || fall < 0.25 * earlier_fall => bracket.high,
            _ => halfway,
        };
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    /// A few entries in each row, and sums that read a third of the variables and are read by as many.
    fn scattered(visible: usize, sums: usize, random: &mut Random) -> Linked {
        let mut entries = Vec::new();
        for row in 0..visible {
            entries.push((row, row, -10f64.powf(3.0 * random.uniform() - 2.0)));
            entries.push((row, (random.uniform() * visible as f64) as usize, random.uniform()));
        }
        for sum in visible..visible + sums {
            entries.push((sum, sum, -1.0));
            for other in 0..sum {
                entries.extend((random.uniform() < 0.3).then(|| (sum, other, random.uniform())));
                entries
                    .extend((other < visible && random.uniform() < 0.3).then(|| (other, sum, 0.01 * random.uniform())));
            }
        }
        Linked::new(visible, visible + sums, &entries)
    }

    #[test]
    fn roots_and_solutions_are_those_of_the_dense_matrix() {
        let mut random = Random::new(1, 0);
        for (visible, sums) in (1..70).map(|visible| (visible, visible % 4)) {
            let matrix = scattered(visible, sums, &mut random);
            let values = crate::linear::eigenvalues(&matrix.dense()).unwrap();
            let leading = values.iter().map(|value| value.re).fold(f64::NEG_INFINITY, f64::max);
            assert!((matrix.abscissa().unwrap() - leading).abs() < 1e-11, "{visible}");

            let mut solution = vec![1.0; visible];
            LinkedLu::shifted(leading + 1.0, &matrix).unwrap().solve(&mut solution);
            let back = matrix.times(&solution).into_iter().zip(&solution).map(|(image, x)| (leading + 1.0) * x - image);
            assert!(back.into_iter().all(|one| (one - 1.0).abs() < 1e-10), "{visible}");
        }
    }

    /// Its vector falls by 10⁶ from each place to the next, and so out of the range of numbers.
    #[test]
    fn a_long_ring_with_one_high_place_has_its_root() {
        let (size, link) = (2000, 1e-6);
        let row = |row: usize| {
            [(row, row, f64::from(row == 700) - 2.0), (row, (row + 1) % size, link), ((row + 1) % size, row, link)]
        };
        let ring = Linked::new(size, size, &(0..size).flat_map(row).collect::<Vec<_>>());
        assert!((ring.abscissa().unwrap() - (f64::sqrt(1.0 + 4.0 * link * link) - 2.0)).abs() < 2e-14);
    }
}
