//! The greatest likelihood, by Fisher's scoring with Levenberg and Marquardt's damping, within the ranges.
//!
//! A positive value moves on a log scale, unless it is all but zero: from there it could neither leave nor arrive.

use nalgebra::DVector;
use rnought_api::Error;
use rnought_api::protocol::Attempt;

use super::free::Free;
use super::likelihood::{Likelihood, Local};

/// A search has settled when a full step would lower the cost by less than this.
const SETTLED: f64 = 1e-13;
/// Where the run's own error stops it sooner, this is near enough.
const NEARLY_SETTLED: f64 = 1e-3;
/// No step changes a value by more than about this factor's logarithm, or this share of its range.
const LONGEST: (f64, f64) = (1.5, 0.5);
/// Of a range.
const ALL_BUT_ZERO: f64 = 1e-9;
const DAMPINGS: (f64, f64) = (1e-10, 1e8);

/// From some `values`, of which one may be `held`.
pub fn climb(
    likelihood: &Likelihood,
    mut values: Vec<f64>,
    held: Option<usize>,
    iterations: usize,
) -> Result<Attempt, Error> {
    let all = &likelihood.objective.free;
    let (mut damping, mut cost) = (1e-3, f64::NAN);
    for _ in 0..iterations {
        let here = likelihood.around(&values)?;
        let can_move = |&index: &usize| {
            let ((low, high), slope) = (all[index].range, here.gradient[index]);
            let is_stuck = (values[index] <= low && slope > 0.0) || (values[index] >= high && slope < 0.0);
            // A value whose whole range would hardly change the cost has no direction but rounding.
            Some(index) != held && !is_stuck && here.curvature[(index, index)] * all[index].width().powi(2) > 1e-12
        };
        let moving: Vec<usize> = (0..values.len()).filter(can_move).collect();
        let gain = newton(&here, &moving, 1e-8)
            .map_or(f64::INFINITY, |step| -0.5 * step.dot(&here.gradient.select_rows(&moving)));
        cost = here.cost;
        let better = loop {
            if gain < SETTLED || damping > DAMPINGS.1 {
                return Ok(Attempt { values, cost, converged: gain < NEARLY_SETTLED || is_flat(&moving, &here) });
            }
            let trial = newton(&here, &moving, damping).map(|step| moved(all, &values, &moving, &step));
            match trial.and_then(|trial| Some((likelihood.cost(&trial).ok().filter(|new| *new < cost)?, trial))) {
                Some(better) => break better,
                None if gain < 1e-7 => damping = f64::INFINITY,
                None => damping = (10.0 * damping).max(1e-6),
            }
        };
        (cost, values) = better;
        damping = (0.2 * damping).max(DAMPINGS.0);
    }
    Ok(Attempt { values, cost, converged: false })
}

/// Along a ridge Newton's step would leave the ranges, and promises more than any move within them can give.
fn is_flat(moving: &[usize], here: &Local) -> bool {
    moving.iter().all(|&index| here.gradient[index].powi(2) < NEARLY_SETTLED * here.curvature[(index, index)])
}

/// The damped step of the values that are `moving`, in their own units.
fn newton(here: &Local, moving: &[usize], damping: f64) -> Option<DVector<f64>> {
    let mut matrix = here.curvature.select_rows(moving).select_columns(moving);
    (0..moving.len()).for_each(|place| matrix[(place, place)] *= 1.0 + damping);
    Some(-matrix.cholesky()?.solve(&here.gradient.select_rows(moving)))
        .filter(|step| step.iter().all(|part| part.is_finite()))
}

fn moved(all: &[Free], values: &[f64], moving: &[usize], step: &DVector<f64>) -> Vec<f64> {
    let is_logged = |index: usize| all[index].range.0 >= 0.0 && values[index] > ALL_BUT_ZERO * all[index].width();
    let longest =
        |index: usize| if is_logged(index) { LONGEST.0 * values[index] } else { LONGEST.1 * all[index].width() };
    let mut moved = values.to_vec();
    // A value on its way to zero does not hold the others back.
    let share = moving.iter().zip(step).filter(|(index, change)| !is_logged(**index) || **change > 0.0);
    let share = share.map(|(&index, change)| longest(index) / change.abs()).fold(1.0, f64::min).max(1e-2);
    for (&index, change) in moving.iter().zip(step) {
        let (change, (low, high)) = ((share * change).min(longest(index)), all[index].range);
        let new = if is_logged(index) {
            values[index] * (change / values[index]).max(-3.0 * LONGEST.0).exp()
        } else {
            values[index] + change
        };
        moved[index] = new.clamp(low, high);
    }
    moved
}
