//! Absolute tolerances that follow each class down.
//!
//! A fixed one would turn an infection that falls to 10⁻¹¹⁰ into noise, and so invent early waves.
//! None at all cannot start a class from zero. So each class has a size below which its error is
//! held absolutely, and when it falls to that size the integrator restarts with a smaller one.

use crate::model::Compiled;

/// How far a class may fall between restarts.
const HEADROOM: f64 = 1e-6;
/// Leaves room for the relative tolerance above the least normal `f64`.
const SMALLEST: f64 = 1e-290;
/// Uninfected classes are followed down to this share of the population.
const UNINFECTED_FLOOR: f64 = 1e-12;

pub struct Sizes<'m> {
    model: &'m Compiled,
    /// One for each class, then one for the count of new infections.
    sizes: Vec<f64>,
}

impl<'m> Sizes<'m> {
    pub fn new(model: &'m Compiled, state: &[f64], slopes: &[f64], duration: f64) -> Self {
        let mut sizes = Self { model, sizes: Vec::new() };
        let population = sizes.population(state);
        let infected = model.classes.iter().zip(state).filter(|(class, x)| class.infected && **x > 0.0);
        let fewest_infected = infected.map(|(_, x)| *x).fold(population, f64::min);
        sizes.sizes = (0..state.len())
            .map(|i| {
                let present = if state[i] == 0.0 { fewest_infected } else { state[i].abs() };
                let arriving = HEADROOM * duration * slopes[i];
                (HEADROOM * present.max(arriving)).max(sizes.floor(i, population))
            })
            .collect();
        sizes
    }

    pub fn tolerances(&self, relative: f64) -> Vec<f64> {
        self.sizes.iter().map(|size| size * relative).collect()
    }

    /// Lowers the sizes if a falling class has reached its own. Says whether it did.
    #[inline]
    pub fn follow(&mut self, state: &[f64], slopes: &[f64]) -> bool {
        let classes = 0..self.model.classes.len();
        let reached = |i: usize| slopes[i] < 0.0 && state[i] > 0.0 && state[i] < self.sizes[i];
        if !classes.clone().any(reached) {
            return false;
        }
        let population = self.population(state);
        if !classes.clone().any(|i| reached(i) && self.sizes[i] > 100.0 * self.floor(i, population)) {
            return false;
        }
        for i in classes.filter(|&i| slopes[i] < 0.0) {
            self.sizes[i] = self.sizes[i].min(HEADROOM * state[i].abs()).max(self.floor(i, population));
        }
        true
    }

    /// Gives up relative accuracy in tiny classes, to get past one that empties or fills abruptly.
    pub fn loosen(&mut self, state: &[f64]) {
        let least = HEADROOM * self.population(state);
        self.sizes.iter_mut().for_each(|size| *size = size.max(least));
    }

    fn population(&self, state: &[f64]) -> f64 {
        let total: f64 = state[..self.model.classes.len()].iter().map(|x| x.abs()).sum();
        if total > 0.0 { total } else { 1.0 }
    }

    fn floor(&self, index: usize, population: f64) -> f64 {
        let infected = self.model.classes.get(index).is_none_or(|class| class.infected);
        if infected { SMALLEST } else { (UNINFECTED_FLOOR * population).max(SMALLEST) }
    }
}
