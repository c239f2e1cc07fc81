//! Endemic equilibria along the branch that leaves the disease-free state at the threshold.
//!
//! With every new infection multiplied by a factor, the branch starts where that factor is 1/R₀. It is followed by
//! rising prevalence, which goes round the fold of a backward bifurcation. Wherever the factor passes 1, the model
//! itself has an equilibrium.

use nalgebra::DVector;
use rnought_api::ClassId;

use super::steady::System;
use super::{Linearized, Steady};

const FIRST_PREVALENCE: f64 = 1e-9;
const MOST_STEPS: usize = 200;
/// Past this many times the threshold's factor, and the model's own, the branch is taken not to return.
const FAR: f64 = 20.0;

#[derive(Clone)]
struct Point {
    state: Vec<f64>,
    factor: f64,
    prevalence: f64,
}

impl Steady<'_, '_> {
    /// States from which Newton's method has a short way to go.
    pub fn guesses_on_branch(&mut self, near: &Linearized) -> Vec<Vec<f64>> {
        let points = self.branch(near).unwrap_or_default();
        self.dynamics.transmission = 1.0;
        let mut guesses = Vec::new();
        for [a, b] in points.array_windows() {
            let share = (1.0 - a.factor) / (b.factor - a.factor);
            if (0.0..=1.0).contains(&share) {
                guesses.push(a.state.iter().zip(&b.state).map(|(a, b)| a + share * (b - a)).collect());
            }
        }
        // Two equilibria can lie within one step of a fold.
        for [a, b, c] in points.array_windows() {
            if (b.factor - a.factor) * (c.factor - b.factor) < 0.0 && (b.factor - 1.0).abs() < 0.1 {
                guesses.extend([a.state.clone(), c.state.clone()]);
            }
        }
        guesses
    }

    fn branch(&mut self, near: &Linearized) -> Option<Vec<Point>> {
        let r0 = near.r0().ok().filter(|r0| *r0 > 0.0 && Self::can_search(self.setup.model))?;
        let (_, cases) = near.null_vectors(r0)?;
        let (mut state, scale) =
            (near.state.clone(), FIRST_PREVALENCE * self.population(&near.state) / cases.lp_norm(1));
        near.infected.iter().zip(&cases).for_each(|(&class, share)| state[class] = scale * share.abs());
        let mut points = vec![self.correct(Point { state, factor: 1.0 / r0, prevalence: FIRST_PREVALENCE })?];
        // The logarithm of the rise in prevalence.
        let mut step: f64 = 2.0;
        for _ in 0..MOST_STEPS {
            let last = &points[points.len() - 1];
            if step < 1e-7 || last.factor > FAR * (1.0 / r0).max(1.0) {
                break;
            }
            let mut guess = Point { prevalence: last.prevalence * step.exp(), ..last.clone() };
            near.infected.iter().for_each(|&class| guess.state[class] *= step.exp());
            let change = |next: &Point| (next.factor / last.factor).ln().abs();
            match self.correct(guess).filter(|next| change(next) < 0.7) {
                Some(next) => {
                    step = (1.5 * step).min(if change(&next) < 1e-3 && next.prevalence < 1e-3 { 2.0 } else { 0.5 });
                    points.push(next);
                }
                None => step *= 0.4,
            }
        }
        Some(points)
    }

    /// Newton's method for the state and the factor, at the point's prevalence.
    fn correct(&mut self, mut point: Point) -> Option<Point> {
        let (model, moving) = (self.setup.model, self.totals.moving.clone());
        let last = moving.len();
        let weight = |class: ClassId| f64::from(model.classes[class].infected) - point.prevalence;
        let weights = DVector::from_iterator(last, moving.iter().map(|&class| weight(class)));
        for _ in 0..8 {
            self.dynamics.transmission = 0.0;
            let without = self.dynamics.balance(self.setup.span.0, &point.state);
            self.dynamics.transmission = point.factor;
            let System { residual, matrix, sizes } = self.solvable_system(&point.state);
            let infected = self.infected(&point.state);
            let residual = residual.insert_row(last, weights.dot(&self.totals.pick(&point.state)) / infected);
            if residual.iter().all(|part| part.abs() < 1e-9) {
                return Some(point);
            }
            let mut by_factor =
                DVector::from_fn(last, |row, _| (residual[row] - without[moving[row]].0 / sizes[row]) / point.factor);
            self.totals.sums.iter().for_each(|(determined, _)| by_factor[*determined] = 0.0);
            let change = matrix.solve(Some([&by_factor, &(&weights / infected)]), &residual)?;
            point.factor -= change[last];
            moving.iter().zip(&change).for_each(|(&class, change)| point.state[class] -= change);
            if point.factor <= 0.0 || moving.iter().any(|&class| point.state[class] < -1e-6 * infected) {
                return None;
            }
            point.state.iter_mut().for_each(|x| *x = x.max(0.0));
        }
        None
    }
}
