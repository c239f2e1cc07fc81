//! Equilibria with infection in them, stable or not, by Newton's method from many starts.
//!
//! The infected classes' equations are divided by the number infected. That removes the disease-free
//! state as a root, which would otherwise draw in most starts.

mod sparse;

use nalgebra::{DMatrix, DVector};
use rnought_api::ClassId;
use rnought_api::error::Analysis;
use rnought_model::{Compiled, Setup};

use super::Totals;
use crate::random::Random;
use crate::simulate::Dynamics;

const MOST_ITERATIONS: usize = 60;
/// More than this many are a continuum, of which there is no point in listing more.
const MOST_FOUND: usize = 12;
/// An infection below this share of the population is none.
const LEAST_INFECTED: f64 = 1e-10;

pub struct Steady<'s, 'm> {
    pub setup: &'s Setup<'m>,
    pub dynamics: Dynamics<'m>,
    /// Over all classes but the counters.
    pub totals: Totals,
    /// It fixes the totals.
    pub(super) start: Vec<f64>,
    infected: Vec<ClassId>,
}

/// The equations at one state, each divided by the size of its terms.
pub struct System<M = DMatrix<f64>> {
    pub residual: DVector<f64>,
    pub matrix: M,
    pub sizes: DVector<f64>,
}

/// A system's matrix, in the form that is quickest to solve.
pub(super) enum Solvable {
    Dense(DMatrix<f64>),
    Sparse(sparse::Equations),
}

impl Solvable {
    /// With a `border`, the matrix has that last column and that last row, which meet in a zero.
    pub fn solve(self, border: Option<[&DVector<f64>; 2]>, right: &DVector<f64>) -> Option<DVector<f64>> {
        match (self, border) {
            (Self::Sparse(equations), _) => equations.solve(border, right),
            (Self::Dense(matrix), None) => matrix.lu().solve(right),
            (Self::Dense(matrix), Some([column, row])) => {
                let last = matrix.nrows();
                let mut matrix = matrix.insert_column(last, 0.0).insert_row(last, 0.0);
                (0..last)
                    .for_each(|other| (matrix[(other, last)], matrix[(last, other)]) = (column[other], row[other]));
                matrix.lu().solve(right)
            }
        }
    }
}

impl<'s, 'm> Steady<'s, 'm> {
    /// Totals and eigenvalues cost the cube of a model's size. Where they are beyond reach, a search finds nothing.
    pub fn can_search(model: &Compiled) -> bool {
        Analysis::Matrices.check(model.classes.len()).is_ok()
    }

    pub fn new(setup: &'s Setup<'m>, parameters: &[f64]) -> Self {
        let (model, start) = (setup.model, setup.starts_at(parameters));
        let mut dynamics = Dynamics::new(model, parameters);
        let counters = model.counters();
        let moving = model.class_ids().filter(|class| !counters.contains(class)).collect();
        let totals = if Self::can_search(model) {
            Totals::new(&mut dynamics, setup.span.0, moving, &start)
        } else {
            Totals { moving, sums: Vec::new() }
        };
        let infected = model.infected().into_iter().filter(|class| !counters.contains(class)).collect();
        Self { setup, dynamics, totals, start, infected }
    }

    pub fn set_parameters(&mut self, parameters: &[f64]) {
        self.dynamics.set_parameters(parameters);
        self.start = self.setup.starts_at(parameters);
    }

    pub fn infected(&self, state: &[f64]) -> f64 {
        self.infected.iter().map(|&class| state[class]).sum()
    }

    pub fn population(&self, state: &[f64]) -> f64 {
        self.totals.moving.iter().map(|&class| state[class].abs()).sum()
    }

    /// With each counter empty that is still being filled. It has no size at an equilibrium, so no share can count it.
    pub fn without_sinks(&mut self, mut state: Vec<f64>) -> Vec<f64> {
        let counters = self.setup.model.counters();
        if !counters.is_empty() {
            let balance = self.dynamics.balance(self.setup.span.0, &state);
            counters.into_iter().filter(|&class| balance[class].0 != 0.0).for_each(|class| state[class] = 0.0);
        }
        state
    }

    pub fn jacobian(&mut self, state: &[f64]) -> DMatrix<f64> {
        self.dynamics.jacobian(self.setup.span.0, state)
    }

    pub fn system(&mut self, state: &[f64]) -> System {
        let (balance, jacobian) = (self.dynamics.balance(self.setup.span.0, state), self.jacobian(state));
        let (values, moving) = (self.totals.pick(state), &self.totals.moving);
        let mut matrix = self.totals.bordered(&jacobian);
        let mut residual = DVector::from_fn(moving.len(), |row, _| balance[moving[row]].0);
        let mut sizes = matrix.abs() * values.abs() + DVector::from_fn(moving.len(), |row, _| balance[moving[row]].1);
        let is_infected = |place: &usize| self.setup.model.classes[moving[*place]].infected;
        let (places, infected): (Vec<usize>, f64) =
            ((0..moving.len()).filter(is_infected).collect(), self.infected(state));
        for &row in &places {
            places.iter().for_each(|&column| matrix[(row, column)] -= residual[row] / infected);
        }
        for (row, weights) in &self.totals.sums {
            residual[*row] = weights.dot(&(&values - self.totals.pick(&self.start)));
            sizes[*row] = weights.abs().dot(&values.abs());
            matrix.set_row(*row, &weights.transpose());
        }
        sizes.apply(|size| *size = if *size > 0.0 { *size } else { 1.0 });
        matrix.row_iter_mut().zip(&sizes).for_each(|(mut row, size)| row /= *size);
        System { residual: residual.component_div(&sizes), matrix, sizes }
    }

    pub(super) fn solvable_system(&mut self, state: &[f64]) -> System<Solvable> {
        if self.setup.model.is_large {
            let (residual, equations, sizes) = self.sparse_system(state);
            return System { residual, matrix: Solvable::Sparse(equations), sizes };
        }
        let System { residual, matrix, sizes } = self.system(state);
        System { residual, matrix: Solvable::Dense(matrix), sizes }
    }

    pub fn newton(&mut self, mut state: Vec<f64>) -> Option<Vec<f64>> {
        let scale = self.population(&state);
        for _ in 0..MOST_ITERATIONS {
            let population = self.population(&state);
            let has_infection = self.infected.is_empty() || self.infected(&state) > LEAST_INFECTED * population;
            if !(has_infection && (1e-12 * scale..1e12 * scale).contains(&population)) {
                return None;
            }
            let System { residual, matrix, .. } = self.solvable_system(&state);
            if residual.iter().all(|part| part.abs() < 1e-13) {
                return Some(state);
            }
            let step = matrix.solve(None, &residual)?;
            for (&class, step) in self.totals.moving.iter().zip(&step) {
                let next = state[class] - step;
                // A step that lands on zero but for rounding may empty a class. Any other leaves a tenth.
                let empties = next.abs() < 1e-9 * state[class] || next.abs() < 1e-20 * population;
                state[class] = if empties { 0.0 } else { next.clamp(0.1 * state[class], 10.0 * population) };
            }
        }
        None
    }

    /// How many starts a model of this size can afford, since each step costs the cube of that.
    pub fn affordable(&self, most: usize) -> usize {
        let starts = (4_000_000 / self.totals.moving.len().saturating_pow(3).max(1)).clamp(2, most);
        if Self::can_search(self.setup.model) { starts } else { 0 }
    }

    /// Starts all over the states with infection in them, from much to little. `free` is the disease-free state.
    pub fn scattered_guesses(&self, free: Option<&[f64]>, count: usize) -> Vec<Vec<f64>> {
        let base = free.filter(|state| self.population(state) > 0.0).unwrap_or(&self.start);
        let population = Some(self.population(base)).filter(|all| *all > 0.0).unwrap_or(1.0);
        let mut random = Random::new(0, 0);
        let guess = |attempt: usize| {
            let share = 10f64.powf(-5.0 * (attempt as f64 / count as f64).powi(2));
            let mut guess = self.start.clone();
            for &class in &self.totals.moving {
                let usual = match self.setup.model.classes[class].infected {
                    true => share * population / self.infected.len() as f64,
                    false => base[class].max(0.1 * share * population),
                };
                guess[class] = usual * 10f64.powf(-1.5 * random.uniform());
            }
            guess
        };
        (0..count).map(guess).collect()
    }

    /// Each guess without each disease, and with each disease alone. For up to three, that is every set.
    pub fn with_some_absent(&self, guesses: &[Vec<f64>]) -> Vec<Vec<f64>> {
        let (diseases, count) = (&self.setup.model.diseases, self.setup.model.diseases.len());
        let one = (0..count).map(|disease| vec![disease]).filter(|_| count > 1);
        let all_but_one =
            (0..count).map(|kept| (0..count).filter(|&other| other != kept).collect()).filter(|_| count > 2);
        let without = |absent: &Vec<usize>, guess: &Vec<f64>| {
            let mut state = guess.clone();
            absent.iter().flat_map(|&disease| &diseases[disease].classes).for_each(|&class| state[class] = 0.0);
            state
        };
        one.chain(all_but_one).flat_map(|absent| guesses.iter().map(move |guess| without(&absent, guess))).collect()
    }

    /// The distinct equilibria that the guesses lead to, most infected first.
    pub fn search(&mut self, guesses: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
        let mut found = Vec::<Vec<f64>>::new();
        if self.totals.moving.is_empty() || !Self::can_search(self.setup.model) {
            return found;
        }
        for guess in guesses {
            let new = self.newton(guess).filter(|state| !found.iter().any(|known| self.is_near(known, state, 1e-6)));
            found.extend(new.filter(|_| found.len() < MOST_FOUND));
        }
        found.sort_by(|a, b| self.infected(b).total_cmp(&self.infected(a)));
        found
    }

    pub fn is_near(&self, a: &[f64], b: &[f64], tolerance: f64) -> bool {
        self.totals.moving.iter().all(|&class| (a[class] - b[class]).abs() <= tolerance * self.size(a, class))
    }

    /// What a change in a class is measured against: itself or, if it is nearly empty, its neighbours.
    pub fn size(&self, state: &[f64], class: ClassId) -> f64 {
        let floor = if self.setup.model.classes[class].infected {
            0.01 * self.infected(state)
        } else {
            1e-3 * self.population(state)
        };
        state[class].abs().max(floor)
    }
}
