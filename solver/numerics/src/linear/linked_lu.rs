//! Gaussian elimination of a [`Linked`] matrix, in time that is in line with the entries of its factors.
//!
//! It goes row by row, in the order of [`Linked::order`]. So the sums come last, and mostly only they fill in.

use super::Linked;

/// Where columns may be exchanged, a pivot below this share of the largest entry in its row is passed over. That is
/// lax, since each exchange spoils the order, and Newton's method makes up for a few lost digits.
const WEAKEST_PIVOT: f64 = 1e-6;

pub struct LinkedLu {
    visible: usize,
    /// For each step of the elimination: its row, its column and its pivot.
    steps: Vec<(usize, usize, f64)>,
    /// Its entries are by earlier step, and those of `upper` by column.
    lower: Rows,
    upper: Rows,
}

struct Rows {
    starts: Vec<usize>,
    entries: Vec<(usize, f64)>,
}

impl Rows {
    fn new() -> Self {
        Self { starts: vec![0], entries: Vec::new() }
    }

    fn row(&self, step: usize) -> &[(usize, f64)] {
        &self.entries[self.starts[step]..self.starts[step + 1]]
    }

    fn dot(&self, step: usize, values: &[f64]) -> f64 {
        self.row(step).iter().map(|&(place, entry)| entry * values[place]).sum()
    }
}

/// The row that is being eliminated.
struct WorkingRow {
    /// By column.
    values: Vec<f64>,
    /// The column of each step, and the step of each column.
    columns: Vec<usize>,
    steps: Vec<usize>,
    /// A bit for each step whose column has a value.
    in_use: Vec<u64>,
}

impl WorkingRow {
    fn new(order: &[usize]) -> Self {
        let (size, mut steps) = (order.len(), vec![0; order.len()]);
        order.iter().enumerate().for_each(|(step, &column)| steps[column] = step);
        Self { values: vec![0.0; size], columns: order.to_vec(), steps, in_use: vec![0; size.div_ceil(64)] }
    }

    #[inline(always)]
    fn subtract(&mut self, column: usize, value: f64) {
        if self.values[column] == 0.0 {
            let step = self.steps[column];
            self.in_use[step / 64] |= 1 << (step % 64);
        }
        self.values[column] -= value;
    }

    /// Takes out the entry of the earliest step. None is before `word`, which moves on.
    fn take_first(&mut self, word: &mut usize) -> Option<(usize, f64)> {
        while *self.in_use.get(*word)? == 0 {
            *word += 1;
        }
        let step = 64 * *word + self.in_use[*word].trailing_zeros() as usize;
        self.in_use[*word] &= self.in_use[*word] - 1;
        Some((step, std::mem::take(&mut self.values[self.columns[step]])))
    }

    fn bring_forward(&mut self, column: usize, step: usize) {
        let (displaced, later) = (self.columns[step], self.steps[column]);
        self.columns.swap(step, later);
        self.steps.swap(column, displaced);
    }
}

impl LinkedLu {
    /// Of `shift`·I less what `matrix` stands for, with every pivot on the diagonal, as in [`Lu`](super::Lu). `None` if
    /// one is zero or not finite.
    pub fn shifted(shift: f64, matrix: &Linked) -> Option<Self> {
        Self::new(shift, matrix, 0.0)
    }

    /// Of minus what `matrix` stands for, whatever its diagonal.
    pub fn with_exchanges(matrix: &Linked) -> Option<Self> {
        Self::new(0.0, matrix, WEAKEST_PIVOT)
    }

    fn new(shift: f64, matrix: &Linked, weakest_pivot: f64) -> Option<Self> {
        let mut lu = Self { visible: matrix.visible, steps: Vec::new(), lower: Rows::new(), upper: Rows::new() };
        let mut working = WorkingRow::new(matrix.order());
        for (own, &row) in matrix.order().iter().enumerate() {
            matrix.row(row).iter().for_each(|&(column, value)| working.subtract(column, value));
            if row < matrix.visible {
                working.subtract(row, -shift);
            }
            let (mut pivot, mut word) = ((working.columns[own], 0.0), 0);
            while let Some((step, value)) = working.take_first(&mut word) {
                if step == own {
                    pivot.1 = value;
                } else if step > own && value != 0.0 {
                    lu.upper.entries.push((working.columns[step], value));
                } else if value != 0.0 {
                    let factor = value / lu.steps[step].2;
                    lu.upper.row(step).iter().for_each(|&(column, entry)| working.subtract(column, factor * entry));
                    lu.lower.entries.push((step, factor));
                }
            }
            let rest = lu.upper.entries[lu.upper.starts[own]..].iter_mut();
            let rivals = rest.filter(|entry| weakest_pivot * entry.1.abs() > pivot.1.abs());
            if let Some(largest) = rivals.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())) {
                std::mem::swap(largest, &mut pivot);
                working.bring_forward(pivot.0, own);
            }
            lu.steps.push((row, pivot.0, Some(pivot.1).filter(|pivot| *pivot != 0.0 && pivot.is_finite())?));
            lu.lower.starts.push(lu.lower.entries.len());
            lu.upper.starts.push(lu.upper.entries.len());
        }
        Some(lu)
    }

    /// With no positive entry off the diagonal, this is so exactly for a non-singular M-matrix.
    pub fn has_positive_pivots(&self) -> bool {
        self.steps.iter().all(|step| step.2 > 0.0)
    }

    /// Replaces the right side, which has a value for each visible variable, with the solution.
    pub fn solve(&self, values: &mut [f64]) {
        let (mut by_step, mut solution) = (vec![0.0; self.steps.len()], vec![0.0; self.steps.len()]);
        for (step, &(row, ..)) in self.steps.iter().enumerate() {
            by_step[step] = if row < self.visible { values[row] } else { 0.0 } - self.lower.dot(step, &by_step);
        }
        for (step, &(_, column, pivot)) in self.steps.iter().enumerate().rev() {
            solution[column] = (by_step[step] - self.upper.dot(step, &solution)) / pivot;
        }
        values.copy_from_slice(&solution[..self.visible]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exchanges_solve_a_matrix_with_nothing_on_its_diagonal() {
        let size = 100;
        let row = |row: usize| [(row, (row + 1) % size, 3.0), (row, (row + 7) % size, -1.0)];
        let matrix = Linked::new(size, size, &(0..size).flat_map(row).collect::<Vec<_>>());
        assert!(LinkedLu::shifted(0.0, &matrix).is_none());
        let wanted: Vec<f64> = (0..size).map(|place| (place as f64).sin()).collect();
        let mut values = matrix.times(&wanted);
        LinkedLu::with_exchanges(&matrix).unwrap().solve(&mut values);
        assert!(values.iter().zip(wanted).all(|(found, wanted)| (found + wanted).abs() < 1e-7));
    }

    /// Eliminating all of one ring first would join every place of the other to every other.
    #[test]
    fn two_joined_rings_stay_sparse() {
        let size = 1000;
        let links = |a: usize| [(a, (a + 1) % size), (size + a, size + (a + 1) % size), (a, size + a)];
        let entries = (0..size).flat_map(links).flat_map(|(a, b)| [(a, b, 1.0), (b, a, 1.0)]);
        let lu = LinkedLu::shifted(4.0, &Linked::new(2 * size, 2 * size, &entries.collect::<Vec<_>>())).unwrap();
        assert!(lu.lower.entries.len() + lu.upper.entries.len() < 20 * size);
    }
}
