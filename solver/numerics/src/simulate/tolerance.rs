//! Absolute tolerances that follow each class down.
//!
//! A fixed one would turn an infection that falls to 10⁻¹¹⁰ into noise, and so invent early waves.
//! None at all cannot start a class from zero. So each class has a size below which its error is
//! held absolutely, and when it falls to that size the integrator restarts with a smaller one.
//!
//! Infected classes that feed one another in a cycle go down together. The last stage of a long chain may be far
//! smaller than the first, but it cannot start a wave of its own.

use rnought_api::ClassId;
use rnought_model::Compiled;

use super::{Dynamics, Places};
use crate::linear::{among, blocks};

/// How far a class may fall between restarts.
const HEADROOM: f64 = 1e-6;
/// Leaves room for the relative tolerance above the least normal `f64`.
const SMALLEST: f64 = 1e-290;
/// Uninfected classes are followed down to this share of the population.
const UNINFECTED_FLOOR: f64 = 1e-12;
/// A cycle whose sum is further than this below its size was never resolved, and its slope is rounding.
const RESOLVED: f64 = 1e-4;

pub struct Sizes<'m> {
    model: &'m Compiled,
    /// For each part of the state.
    sizes: Vec<f64>,
    /// Every class is in one, most on their own.
    cycles: Vec<Vec<ClassId>>,
}

impl<'m> Sizes<'m> {
    pub fn new(dynamics: &mut Dynamics<'m>, time: f64, state: &[f64], slopes: &[f64], duration: f64) -> Self {
        let model = dynamics.model;
        let mut sizes = Self { model, sizes: Vec::new(), cycles: cycles(dynamics, time, state) };
        let population = sizes.population(state);
        let sum = |cycle: &Vec<ClassId>| cycle.iter().map(|&class| state[class]).sum::<f64>();
        let infected = sizes.cycles.iter().filter(|cycle| model.classes[cycle[0]].infected).map(sum);
        let fewest_infected = infected.filter(|sum| *sum > 0.0).fold(population, f64::min);
        let size = |place: usize, amount: f64| {
            let present = if amount == 0.0 { fewest_infected } else { amount.abs() };
            let arriving = HEADROOM * duration * slopes[place];
            (HEADROOM * present.max(arriving)).max(sizes.floor(place, population))
        };
        let mut all: Vec<f64> = state.iter().enumerate().map(|(place, &amount)| size(place, amount)).collect();
        // A total has a unit of its own, so only an empty one that is not yet rising is measured by the classes.
        for place in model.layout().totals().filter(|&place| state[place] != 0.0 || slopes[place] != 0.0) {
            all[place] = (HEADROOM * state[place].abs().max(1e-3 * duration * slopes[place].abs())).max(SMALLEST);
        }
        for cycle in sizes.cycles.iter().filter(|cycle| cycle.len() > 1 && sum(cycle) > 0.0) {
            cycle.iter().for_each(|&class| all[class] = (HEADROOM * sum(cycle)).max(SMALLEST));
        }
        sizes.sizes = all;
        sizes
    }

    pub fn all(&self) -> Vec<f64> {
        self.sizes.clone()
    }

    /// Lowers the sizes if a falling cycle has reached its own. Says whether it did.
    #[inline]
    pub fn follow(&mut self, state: &[f64], slopes: &[f64]) -> bool {
        let sum = |cycle: &[ClassId], values: &[f64]| cycle.iter().map(|&class| values[class]).sum::<f64>();
        let reached = |cycle: &&Vec<ClassId>| {
            let (amount, size) = (sum(cycle, state), self.sizes[cycle[0]]);
            amount < size && amount > RESOLVED * size && sum(cycle, slopes) < 0.0
        };
        if !self.cycles.iter().any(|cycle| reached(&cycle)) {
            return false;
        }
        let population = self.population(state);
        if !self
            .cycles
            .iter()
            .filter(reached)
            .any(|cycle| self.sizes[cycle[0]] > 100.0 * self.floor(cycle[0].0, population))
        {
            return false;
        }
        for cycle in self.cycles.iter().filter(|cycle| sum(cycle, slopes) < 0.0) {
            let old = self.sizes[cycle[0]];
            let size =
                old.min(HEADROOM * sum(cycle, state).max(RESOLVED * old)).max(self.floor(cycle[0].0, population));
            cycle.iter().for_each(|&class| self.sizes[class] = size);
        }
        true
    }

    /// Gives up relative accuracy in tiny classes, to get past one that empties or fills abruptly.
    pub fn loosen(&mut self, state: &[f64]) {
        let least = HEADROOM * self.population(state);
        self.sizes.iter_mut().for_each(|size| *size = size.max(least));
    }

    fn population(&self, state: &[f64]) -> f64 {
        let total: f64 = self.model.layout().classes(state).iter().map(|x| x.abs()).sum();
        if total > 0.0 { total } else { 1.0 }
    }

    fn floor(&self, index: usize, population: f64) -> f64 {
        let infected = self.model.classes.get(index).is_none_or(|class| class.infected);
        if infected { SMALLEST } else { (UNINFECTED_FLOOR * population).max(SMALLEST) }
    }
}

/// The infected classes that lead to one another, by the slopes that they have when nobody is infected.
fn cycles(dynamics: &mut Dynamics, time: f64, state: &[f64]) -> Vec<Vec<ClassId>> {
    let (classes, infected) = (&dynamics.model.classes, dynamics.model.infected());
    let mut cycles: Vec<Vec<ClassId>> =
        dynamics.model.class_ids().filter(|&class| !classes[class].infected).map(|class| vec![class]).collect();
    let mut free = state.to_vec();
    infected.iter().for_each(|&class| free[class] = 0.0);
    // A later stage goes with those before it even while there is no transmission to close the cycle.
    let (model, is_entered) = (dynamics.model, dynamics.model.is_entered());
    let is_later_stage = |to: ClassId| model.infectious.binary_search(&to).is_ok() && !is_entered[to];
    let stages = model.flows.iter().filter_map(|flow| flow.from.zip(flow.to)).filter(|(_, to)| is_later_stage(*to));
    let blocks = if model.is_large {
        let places = Places::new(model, &infected);
        let mut entries = dynamics.flow_slopes(time, &free).jacobian_entries(&places);
        let leads = places.matrix(&entries);
        let stages = stages.filter_map(|(from, to)| places.of[from].zip(places.of[to]));
        entries.extend(stages.filter(|&(from, to)| leads.get(to, from) != 0.0).map(|(from, to)| (from, to, 1.0)));
        places.matrix(&entries).blocks()
    } else {
        let mut leads = dynamics.jacobian(time, &free);
        for (from, to) in stages {
            if leads[(to.0, from.0)] != 0.0 {
                leads[(from.0, to.0)] = 1.0;
            }
        }
        blocks(&among(&leads, &infected))
    };
    cycles
        .extend(blocks.into_iter().map(|rows| rows.into_iter().filter_map(|row| infected.get(row).copied()).collect()));
    cycles
}
