//! Gaussian elimination that passes over zeros and exchanges no rows.
//!
//! It is for matrices such as s·I − J, whose diagonal outweighs the rest. Classes with few neighbours are eliminated
//! first, so a chain of stages costs in line with its length, even with a force of infection that reads them all.

use nalgebra::DMatrix;

/// The entries that are not zero, each with its column.
type Row = Vec<(usize, f64)>;

pub struct Lu {
    /// In the order of elimination: the row, its pivot, and its entries in L and in U.
    steps: Vec<(usize, f64, Row, Row)>,
}

impl Lu {
    /// Of `shift`·I − `matrix`. `None` if a pivot is zero or not finite.
    pub fn shifted(shift: f64, matrix: &DMatrix<f64>) -> Option<Self> {
        let size = matrix.nrows();
        let mut neighbours = vec![0; size];
        for (column, entries) in matrix.as_slice().chunks(size.max(1)).enumerate() {
            for (row, _) in entries.iter().enumerate().filter(|(_, entry)| **entry != 0.0) {
                neighbours[row] += 1;
                neighbours[column] += 1;
            }
        }
        let mut order: Vec<usize> = (0..size).collect();
        tiny_sort::stable::sort_by_key(&mut order, |&row| neighbours[row]);

        let (mut lu, mut entries) = (Self { steps: Vec::with_capacity(size) }, vec![0.0; size]);
        for (place, &row) in order.iter().enumerate() {
            entries.iter_mut().enumerate().for_each(|(column, entry)| *entry = -matrix[(row, column)]);
            entries[row] += shift;
            let mut lower = Row::new();
            for (earlier, pivot, _, upper) in &lu.steps {
                if entries[*earlier] != 0.0 {
                    let factor = entries[*earlier] / pivot;
                    upper.iter().for_each(|&(column, value)| entries[column] -= factor * value);
                    lower.push((*earlier, factor));
                }
            }
            let pivot = Some(entries[row]).filter(|pivot| *pivot != 0.0 && pivot.is_finite())?;
            let upper = order[place + 1..].iter().map(|&column| (column, entries[column]));
            lu.steps.push((row, pivot, lower, upper.filter(|entry| entry.1 != 0.0).collect()));
        }
        Some(lu)
    }

    /// With no positive entry off the diagonal, this is so exactly for a non-singular M-matrix.
    pub fn has_positive_pivots(&self) -> bool {
        self.steps.iter().all(|step| step.1 > 0.0)
    }

    /// Replaces the right side with the solution.
    pub fn solve(&self, values: &mut [f64]) {
        let dot = |row: &Row, values: &[f64]| row.iter().map(|&(column, entry)| entry * values[column]).sum::<f64>();
        for (row, _, lower, _) in &self.steps {
            values[*row] -= dot(lower, values);
        }
        for (row, pivot, _, upper) in self.steps.iter().rev() {
            values[*row] = (values[*row] - dot(upper, values)) / pivot;
        }
    }
}
