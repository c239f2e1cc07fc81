//! The implicit method of a large model: the numerical differentiation formulas of orders 1 to 5, which are backward
//! differences with a longer step (Shampine and Reichelt, 1997, SIAM J. Sci. Comput. 18, section 2).
//!
//! diffsol's BDF needs the Jacobian entry by entry, and a sum that every flow reads makes that dense.

use rnought_model::Accumulator;

use super::flow_slopes::Places;
use super::stepper::{Start, Stepper};
use crate::linear::{Linked, LinkedLu};

const HIGHEST_ORDER: usize = 5;
/// For each order from 0, how far its formula is from the backward difference, and 1 + ½ + … + 1/order.
const KAPPA: [f64; 6] = [0.0, -0.185, -1.0 / 9.0, -0.0823, -0.0415, 0.0];
const GAMMA: [f64; 6] = [0.0, 1.0, 1.5, 11.0 / 6.0, 25.0 / 12.0, 137.0 / 60.0];
/// Its global error is several times the explicit method's at one tolerance.
const STRICTNESS: f64 = 0.1;
const NEWTON_ITERATIONS: usize = 4;
/// Of the error that is allowed in a step.
const NEWTON_TOLERANCE: f64 = 0.03;
const MOST_REFUSALS: usize = 60;
/// A change of length costs a factorisation, so a step is not lengthened by less.
const LEAST_LENGTHENING: f64 = 1.2;

pub fn ndf(start: Start, follow: &mut dyn FnMut(&mut dyn Stepper)) {
    follow(&mut Ndf::new(start));
}

struct Ndf<'a, 'm> {
    /// Its time and state move on with each step.
    now: Start<'a, 'm>,
    slopes: Vec<f64>,
    /// The state, and its backward differences over steps of `length`.
    differences: [Vec<f64>; HIGHEST_ORDER + 3],
    length: f64,
    order: usize,
    equal_steps: usize,
    jacobian: Linked,
    /// Whether the Jacobian is that of the present state.
    is_fresh: bool,
    /// With their shift.
    factors: Option<(f64, LinkedLu)>,
}

fn error_constant(order: usize) -> f64 {
    KAPPA[order] * GAMMA[order] + 1.0 / (order + 1) as f64
}

/// Of the classes and the new infections. Newton's method needs none for the totals, since nothing depends on them.
fn jacobian(now: &Start) -> Linked {
    let mut dynamics = now.dynamics.borrow_mut();
    let (model, slopes) = (dynamics.model, dynamics.flow_slopes(now.held.unwrap_or(now.time), &now.state));
    let places = Places::with_room(model, &model.class_ids().collect::<Vec<_>>(), now.state.len());
    let (mut entries, count) = (slopes.jacobian_entries(&places), model.layout().place(Accumulator::NewInfections));
    let infections = slopes.of_flows.iter().filter(|entry| model.flows[entry.0].new_infection);
    entries.extend(infections.filter_map(|&(_, by, slope)| Some((count, places.of[by]?, slope))));
    places.matrix(&entries)
}

impl<'a, 'm> Ndf<'a, 'm> {
    fn new(now: Start<'a, 'm>) -> Self {
        let mut slopes = vec![0.0; now.state.len()];
        now.dynamics.borrow_mut().slopes(now.held.unwrap_or(now.time), &now.state, &mut slopes);
        let paces =
            slopes.iter().zip(&now.state).zip(&now.sizes).map(|((slope, x), size)| slope.abs() / (x.abs() + size));
        let length = (now.relative.sqrt() / paces.fold(0.0, f64::max)).min(1e-4 * now.time_left);
        let length = length.max(1e-14 * now.time_left).max(100.0 * f64::EPSILON * now.time.abs());
        let mut differences: [Vec<f64>; HIGHEST_ORDER + 3] = std::array::from_fn(|_| vec![0.0; slopes.len()]);
        differences[0].clone_from(&now.state);
        differences[1] = slopes.iter().map(|slope| length * slope).collect();
        let jacobian = jacobian(&now);
        Self { now, slopes, differences, length, order: 1, equal_steps: 0, jacobian, is_fresh: true, factors: None }
    }

    /// Σ weight(j)·∇ʲ, up to the order.
    fn combined(&self, weight: impl Fn(usize) -> f64) -> Vec<f64> {
        let mut sum = vec![0.0; self.slopes.len()];
        for (degree, difference) in self.differences[..=self.order].iter().enumerate().rev() {
            let weight = weight(degree);
            sum.iter_mut().zip(difference).for_each(|(sum, part)| *sum += weight * part);
        }
        sum
    }

    /// The weight of each difference in the state so many steps ahead, by Newton's backward formula.
    fn weight(degree: usize, steps: f64) -> f64 {
        (0..degree).map(|term| (steps + term as f64) / (term + 1) as f64).product()
    }

    /// Takes the differences of the same polynomial over steps of another length.
    fn resize(&mut self, length: f64) {
        let ratio = length / self.length;
        let new = |own: usize| {
            let share = |degree: usize| (0..=own).map(move |back| (back as f64, degree));
            let term = |(back, degree): (f64, usize)| {
                Self::weight(back as usize, -(own as f64)) * Self::weight(degree, -ratio * back)
            };
            // A lower difference has no part in a higher one, though rounding would give it one.
            self.combined(|degree| if degree < own { 0.0 } else { share(degree).map(term).sum() })
        };
        let resized: Vec<Vec<f64>> = (1..=self.order).map(new).collect();
        self.differences[1..].iter_mut().zip(resized).for_each(|(old, new)| *old = new);
        (self.length, self.equal_steps) = (length, 0);
    }

    /// The root mean square against the tolerance.
    fn norm(&self, values: &[f64], state: &[f64]) -> f64 {
        let shares = values.iter().zip(state).zip(&self.now.sizes).map(|((value, x), size)| value / (size + x.abs()));
        (shares.map(|share| share * share).sum::<f64>() / values.len() as f64).sqrt() / (STRICTNESS * self.now.relative)
    }

    /// The state at the end of the step, and how far it is from the one predicted. `None` if Newton's method stalls.
    fn correct(&mut self, end: f64) -> Option<(Vec<f64>, Vec<f64>)> {
        let shift = (1.0 - KAPPA[self.order]) * GAMMA[self.order] / self.length;
        if self.factors.as_ref().is_none_or(|factors| factors.0 != shift) {
            self.factors = LinkedLu::shifted(shift, &self.jacobian).map(|factors| (shift, factors));
        }
        let (mut state, pull) = (self.combined(|_| 1.0), self.combined(|degree| GAMMA[degree] / self.length));
        let (mut correction, mut change, mut last) = (vec![0.0; state.len()], vec![0.0; state.len()], f64::INFINITY);
        for iteration in 0..NEWTON_ITERATIONS {
            self.now.dynamics.borrow_mut().slopes(self.now.held.unwrap_or(end), &state, &mut change);
            (0..change.len()).for_each(|part| change[part] -= pull[part] + shift * correction[part]);
            self.factors.as_ref()?.1.solve(&mut change);
            for total in [&mut state, &mut correction] {
                total.iter_mut().zip(&change).for_each(|(total, change)| *total += change);
            }
            let size = self.norm(&change, &state);
            let rate = Some(size / last).filter(|rate| *rate < 0.9 || size < NEWTON_TOLERANCE)?;
            if size < NEWTON_TOLERANCE || (iteration > 0 && rate / (1.0 - rate) * size < NEWTON_TOLERANCE) {
                return Some((state, correction));
            }
            last = size;
        }
        None
    }

    fn accept(&mut self, end: f64, correction: Vec<f64>, error: f64) {
        let order = self.order;
        self.differences[order + 2] =
            correction.iter().zip(&self.differences[order + 1]).map(|(new, old)| new - old).collect();
        self.differences[order + 1] = correction;
        for degree in (0..=order).rev() {
            let (lower, higher) = self.differences.split_at_mut(degree + 1);
            lower[degree].iter_mut().zip(&higher[0]).for_each(|(part, next)| *part += next);
        }
        self.now.state.clone_from(&self.differences[0]);
        self.slopes = self.combined(|degree| if degree == 0 { 0.0 } else { 1.0 / (degree as f64 * self.length) });
        (self.now.time, self.is_fresh, self.equal_steps) = (end, false, self.equal_steps + 1);
        if self.equal_steps <= order {
            return;
        }
        let lengthening = |other: usize| {
            let of_other = || error_constant(other) * self.norm(&self.differences[other + 1], &self.now.state);
            (other, 0.85 * if other == order { error } else { of_other() }.powf(-1.0 / (other + 1) as f64))
        };
        let choices = ((order - 1).max(1)..=(order + 1).min(HIGHEST_ORDER)).map(lengthening);
        if let Some((best, factor)) =
            choices.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|best| best.1 >= LEAST_LENGTHENING)
        {
            self.order = best;
            self.resize(self.length * factor.min(10.0));
        }
    }
}

impl Stepper for Ndf<'_, '_> {
    fn step(&mut self, stop: f64) -> Option<bool> {
        let time = self.now.time;
        for _ in 0..MOST_REFUSALS {
            let arrives = time + 1.001 * self.length >= stop;
            if arrives {
                self.resize(stop - time);
            }
            let end = Some(if arrives { stop } else { time + self.length });
            let end = end.filter(|end| end - time > 4.0 * f64::EPSILON * time.abs())?;
            match self.correct(end) {
                None if self.is_fresh => self.resize(0.3 * self.length),
                None => (self.jacobian, self.is_fresh, self.factors) = (jacobian(&self.now), true, None),
                Some((state, correction)) => {
                    let error = error_constant(self.order) * self.norm(&correction, &state);
                    if error <= 1.0 {
                        self.accept(end, correction, error);
                        return Some(arrives);
                    }
                    self.resize(self.length * (0.8 * error.powf(-1.0 / (self.order + 1) as f64)).max(0.2));
                }
            }
        }
        None
    }

    fn now(&self) -> (f64, &[f64], &[f64]) {
        (self.now.time, &self.now.state, &self.slopes)
    }

    fn interpolate(&mut self, times: &[f64], states: &mut [f64]) -> Option<()> {
        for (time, state) in times.iter().zip(states.chunks_mut(self.slopes.len())) {
            state.copy_from_slice(&self.combined(|degree| Self::weight(degree, (time - self.now.time) / self.length)));
        }
        Some(())
    }
}
