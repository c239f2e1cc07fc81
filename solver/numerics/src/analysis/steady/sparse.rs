//! The equations of [`Steady::system`] for a large model.

use nalgebra::DVector;

use super::Steady;
use crate::analysis::large::add_rounding;
use crate::linear::{Entry, Linked, LinkedLu};
use crate::simulate::Places;

/// Its visible variables are the moving classes, and then one that is kept for a border.
pub struct Equations {
    entries: Vec<Entry>,
    classes: usize,
    size: usize,
}

impl Equations {
    /// With a `border`, the matrix has that last column and that last row, which meet in a zero.
    pub fn solve(mut self, border: Option<[&DVector<f64>; 2]>, right: &DVector<f64>) -> Option<DVector<f64>> {
        let last = self.classes;
        match border {
            Some([column, row]) => {
                self.entries
                    .extend((0..last).flat_map(|other| [(other, last, column[other]), (last, other, row[other])]));
            }
            None => self.entries.push((last, last, 1.0)),
        }
        // The factors are those of minus the matrix.
        let mut solution = -right.clone().resize_vertically(last + 1, 0.0);
        LinkedLu::with_exchanges(&Linked::new(last + 1, self.size, &self.entries))?.solve(solution.as_mut_slice());
        Some(solution.resize_vertically(right.len(), 0.0))
    }
}

impl Steady<'_, '_> {
    /// The residual, the matrix and the sizes.
    pub(super) fn sparse_system(&mut self, state: &[f64]) -> (DVector<f64>, Equations, DVector<f64>) {
        let (model, time, moving) = (self.setup.model, self.setup.span.0, &self.totals.moving);
        let (balance, slopes) = (self.dynamics.balance(time, state), self.dynamics.flow_slopes(time, state));
        let (classes, places) = (moving.len(), Places::with_room(model, moving, moving.len() + 1));
        let mut residual = DVector::from_fn(classes, |row, _| balance[moving[row]].0);
        let mut sizes = DVector::from_fn(classes, |row, _| balance[moving[row]].1);
        add_rounding(&mut sizes, &slopes, self.setup, &places, state);

        // The number infected, by which their equations are divided, is one more sum.
        let (mut entries, sum, infected) = (slopes.jacobian_entries(&places), places.size, self.infected(state));
        entries.push((sum, sum, -1.0));
        for row in (0..classes).filter(|&row| model.classes[moving[row]].infected) {
            entries.extend([(sum, row, 1.0), (row, sum, -residual[row] / infected)]);
        }
        let mut is_replaced = vec![false; sum + 1];
        self.totals.sums.iter().for_each(|(row, _)| is_replaced[*row] = true);
        entries.retain(|entry| !is_replaced[entry.0]);
        let (values, start) = (self.totals.pick(state), self.totals.pick(&self.start));
        for (row, weights) in &self.totals.sums {
            (residual[*row], sizes[*row]) = (0.0, 0.0);
            for (column, &weight) in weights.as_slice().iter().enumerate().filter(|(_, weight)| **weight != 0.0) {
                residual[*row] += weight * (values[column] - start[column]);
                sizes[*row] += (weight * values[column]).abs();
                entries.push((*row, column, weight));
            }
        }
        sizes.apply(|size| *size = if *size > 0.0 { *size } else { 1.0 });
        entries.iter_mut().filter(|entry| entry.0 < classes).for_each(|entry| entry.2 /= sizes[entry.0]);
        (residual.component_div(&sizes), Equations { entries, classes, size: sum + 1 }, sizes)
    }
}
