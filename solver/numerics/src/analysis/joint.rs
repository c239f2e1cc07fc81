//! The smallest change of several levers together that ends the epidemic.
//!
//! It minimises the sum of squared relative changes, within the ranges, with the growth rate at zero. At the
//! optimum the changes are a multiple of the gradient, cut off at the ranges. So the search goes along such
//! a path to the threshold, takes the gradient there, and goes again.

use rnought_api::ParameterId;
use rnought_api::number::rounded;
use rnought_api::protocol::Regime;
use rnought_model::Setup;

use super::root::edge;
use super::{Linearizer, Sample};

const ROUNDS: usize = 60;
/// A periodic model gets so many operations, and at least one round. A round costs about as much as 25 values of R₀.
const MOST_WORK: usize = 1_000_000_000;
/// A large model gets so many flows and derivatives, over all its rounds.
const MOST_EXTENT: usize = 40_000;

/// The levers' new values, rounded to the safe side. `None` if no change within their ranges was found to do it.
pub fn joint_change(setup: &Setup, levers: &[ParameterId]) -> Option<Vec<f64>> {
    let mut linearizer = Linearizer::new(setup);
    let present: Vec<f64> = levers.iter().map(|&lever| setup.parameters[lever]).collect();
    // A periodic growth rate is not smooth to the last digit.
    let (rounds, nudge) = match linearizer.at(&setup.parameters).ok().and_then(|near| near.work()) {
        Some(work) => ((MOST_WORK / 25 / work).clamp(1, ROUNDS / 3), 1e-4),
        None if setup.model.is_large => ((MOST_EXTENT / setup.model.extent().max(1)).clamp(1, ROUNDS), 1e-5),
        None => (ROUNDS, 1e-7),
    };
    let mut near = |values: &[f64]| {
        let mut parameters = setup.parameters.clone();
        levers.iter().zip(values).for_each(|(&lever, &value)| parameters[lever] = value);
        linearizer.at(&parameters)
    };
    let mut sample = |values: &[f64]| Sample::without_r0(0.0, &near(values));
    let along = |direction: &[f64], length: f64| -> Vec<f64> {
        let moved = |(place, &lever): (usize, &ParameterId)| {
            let (low, high) = setup.reach(lever);
            (present[place] + present[place].abs() * length * direction[place]).clamp(low, high)
        };
        levers.iter().enumerate().map(moved).collect()
    };
    let size = |values: &[f64]| {
        values.iter().zip(&present).filter(|(_, p)| **p != 0.0).map(|(v, p)| (v / p - 1.0).powi(2)).sum::<f64>()
    };
    let (mut at, mut direction) = (present.clone(), vec![0.0; levers.len()]);
    let mut best: Option<(Vec<f64>, f64)> = None;
    for _ in 0..rounds {
        let here = sample(&at).growth;
        let mut fall = |place: usize| {
            let mut nudged = at.clone();
            nudged[place] += nudge * present[place].abs();
            Some(here - sample(&nudged).growth).filter(|fall| fall.abs() > 1e-14 * here.abs()).unwrap_or(0.0)
        };
        let downhill: Vec<f64> = (0..levers.len()).map(&mut fall).collect();
        let steepest = downhill.iter().fold(f64::MIN_POSITIVE, |most, fall| fall.abs().max(most));
        direction.iter_mut().zip(downhill).for_each(|(old, new)| *old += 0.3 * (new / steepest - *old));
        let mut ends = |length: f64| sample(&along(&direction, length)).regime == Regime::DiesOut;
        let Some(enough) = (-8..24).map(|power| 2f64.powi(power)).find(|&length| ends(length)) else {
            at = along(&direction, 1e9);
            continue;
        };
        let length = edge(enough, 0.0, ends);
        at = along(&direction, length);
        if best.as_ref().is_none_or(|(direction, length)| size(&at) < size(&along(direction, *length))) {
            best = Some((direction.clone(), length));
        }
    }
    let (direction, length) = best?;
    let tidy = |extra: f64| {
        along(&direction, length * (1.0 + extra)).into_iter().map(|value| rounded(value, 4)).collect::<Vec<_>>()
    };
    let safe =
        [1e-4, 3e-4, 1e-3, 3e-3, 1e-2].map(tidy).into_iter().find(|values| Sample::of(0.0, &near(values)).r0 < 0.99995);
    safe.or_else(|| Some(along(&direction, length)))
}
