//! Conserved totals, found from the flows and never from an eigenvalue's size.
//!
//! A weighted sum of classes is conserved if its slope is zero at every state. So the slopes are
//! taken at more arbitrary states than there are classes, and elimination finds the rows that cancel.

use nalgebra::{DMatrix, DVector};
use rnought_api::ClassId;

use crate::linear::among;
use crate::random::Random;
use crate::simulate::Dynamics;

/// A slope that cancels to this share of its flows is zero.
const CANCELLED: f64 = 1e-12;
/// In the states that are tried, no class has much more than this many times the turnover of another.
const UNEQUAL: f64 = 1e5;

/// Some classes of a model, and the totals that they conserve while the others are held.
#[derive(Debug, Clone)]
pub struct Totals {
    pub moving: Vec<ClassId>,
    /// For each total, the place in `moving` of the class that it determines, and the weight of every
    /// moving class. That class's own weight is 1, and it has none in any other total.
    pub sums: Vec<(usize, DVector<f64>)>,
}

impl Totals {
    /// The classes that are not `moving` keep their values in `held`.
    pub fn new(dynamics: &mut Dynamics, time: f64, moving: Vec<ClassId>, held: &[f64]) -> Self {
        let (size, samples) = (moving.len(), moving.len() + 4);
        let population = Some(held.iter().sum::<f64>()).filter(|all| *all > 0.0).unwrap_or(1.0);
        let (mut slopes, mut turnover) = (DMatrix::zeros(samples, size), vec![0.0f64; size]);
        let (mut state, mut random) = (held.to_vec(), Random::new(0, 0));
        let sizes = balanced_sizes(dynamics, time, &moving, held, population / size as f64);
        for sample in 0..samples {
            moving.iter().zip(&sizes).for_each(|(&class, size)| state[class] = size * random.uniform());
            let balance = dynamics.balance(time, &state);
            for (place, &class) in moving.iter().enumerate() {
                slopes[(sample, place)] = balance[class].0;
                turnover[place] = turnover[place].max(balance[class].1);
            }
        }
        let mut independent: Vec<(DVector<f64>, f64, DVector<f64>)> = Vec::new();
        let mut sums = Vec::new();
        // Backwards, so that a total determines the class declared first, which is mostly the largest.
        for place in (0..size).rev() {
            let mut rest = slopes.column(place).into_owned();
            let mut weights = DVector::from_fn(size, |other, _| f64::from(other == place));
            for (row, square, its_weights) in independent.iter().chain(&independent) {
                let share = row.dot(&rest) / square;
                rest.axpy(-share, row, 1.0);
                weights.axpy(-share, its_weights, 1.0);
            }
            let flows: f64 = weights.iter().zip(&turnover).map(|(weight, flow)| weight.abs() * flow).sum();
            if rest.amax() <= CANCELLED * flows {
                sums.push((place, weights.map(|weight| (weight * 1e9).round() / 1e9)));
            } else {
                let square = rest.norm_squared();
                independent.push((rest, square, weights));
            }
        }
        Self { moving, sums }
    }

    pub fn pick(&self, state: &[f64]) -> DVector<f64> {
        DVector::from_iterator(self.moving.len(), self.moving.iter().map(|&class| state[class]))
    }

    /// The Jacobian of the moving classes, with each total in place of the equation that it makes redundant.
    pub fn bordered(&self, jacobian: &DMatrix<f64>) -> DMatrix<f64> {
        let mut matrix = among(jacobian, &self.moving);
        self.sums.iter().for_each(|(place, weights)| matrix.set_row(*place, &weights.transpose()));
        matrix
    }

    /// The Jacobian of the motion that keeps every total. It lacks only the zero eigenvalue of each.
    pub fn reduced(&self, jacobian: &DMatrix<f64>) -> DMatrix<f64> {
        let whole = among(jacobian, &self.moving);
        let mut matrix = whole.clone();
        for (place, weights) in &self.sums {
            for (column, &weight) in weights.iter().enumerate().filter(|(_, weight)| **weight != 0.0) {
                matrix.column_mut(column).axpy(-weight, &whole.column(*place), 1.0);
            }
        }
        let is_free = |place: &usize| self.sums.iter().all(|(determined, _)| determined != place);
        let free: Vec<usize> = (0..self.moving.len()).filter(is_free).collect();
        matrix.select_rows(&free).select_columns(&free)
    }

    /// How an equilibrium moves as its slopes are pushed, by the implicit function theorem. `shift` moves the
    /// classes that are held and, through the others, the totals.
    pub fn response(&self, jacobian: &DMatrix<f64>, push: &[f64], shift: &[f64]) -> Option<Vec<f64>> {
        let mut moved = DVector::from_column_slice(shift);
        self.moving.iter().for_each(|&class| moved[class.0] = 0.0);
        if !self.moving.is_empty() {
            let mut wanted = -self.pick(push) - self.pick((jacobian * &moved).as_slice());
            self.sums.iter().for_each(|(place, weights)| wanted[*place] = weights.dot(&self.pick(shift)));
            let change = self.bordered(jacobian).lu().solve(&wanted)?;
            self.moving.iter().zip(&change).for_each(|(&class, &value)| moved[class.0] = value);
        }
        Some(moved.data.into())
    }
}

/// A class that people leave very quickly is made small, or its flows would hide a slow leak from the total.
fn balanced_sizes(dynamics: &mut Dynamics, time: f64, moving: &[ClassId], held: &[f64], usual: f64) -> Vec<f64> {
    let mut state = held.to_vec();
    moving.iter().for_each(|&class| state[class] = usual);
    let jacobian = dynamics.jacobian(time, &state);
    let rates = || moving.iter().map(|&class| jacobian[(class.0, class.0)].abs());
    let slowest = rates().filter(|rate| *rate > 0.0).fold(f64::INFINITY, f64::min);
    rates().map(|rate| usual * (UNEQUAL * slowest / rate).min(1.0)).collect()
}
