//! The top Lyapunov exponent of dx = A·x dt + Σ G·x dW, the infected classes near the disease-free state.
//!
//! It is the time average, over the direction s of x, of s·A·s + Σ (½|G·s|² − (s·G·s)²) (Khasminskii, 1967).
//! That has far less noise than the growth of x itself.

use nalgebra::{DMatrix, DVector};

use super::{Calculus, Linearizer};
use crate::Setup;
use crate::expr::Id;
use crate::random::Random;
use crate::tally::student;
use crate::text::words;

/// The spread between these gives the error. One more is run first, and left out.
const BATCHES: usize = 20;
/// A step, as a share of the fastest time in the system.
const STEP: f64 = 0.05;
const MOST_WORK: usize = 60_000_000;

/// The exponent, and the half-width of its 95% interval.
pub fn lyapunov_exponent(setup: &Setup, seed: u64, steps: usize) -> Result<(f64, f64), String> {
    let near = Linearizer::new(setup).at(&setup.parameters).map_err(words)?;
    near.meaningless.as_ref().map_or(Ok(()), |error| Err(words(error)))?;
    let (model, size, drift) = (setup.model, near.infected.len(), &near.f - &near.v);
    let (mut calculus, intensities) =
        (Calculus::new(setup, &near.state), model.noises.iter().map(|noise| noise.rate).collect::<Vec<Id>>());
    if calculus.derivative(&intensities, &[]).iter().any(|intensity| *intensity != 0.0) {
        return Err(
            "The noise goes on when nobody is infected, so there is no resting state to measure an exponent at.".into(),
        );
    }
    let mut noises = vec![DMatrix::<f64>::zeros(size, size); intensities.len()];
    for (column, &class) in near.infected.iter().enumerate() {
        let unit: Vec<f64> = (0..near.state.len()).map(|other| f64::from(other == class)).collect();
        for ((matrix, noise), slope) in
            noises.iter_mut().zip(&model.noises).zip(calculus.derivative(&intensities, &[(&unit, None)]))
        {
            let rows = noise
                .ends()
                .filter_map(|(end, sign)| Some((near.infected.iter().position(|&class| class == end)?, sign)));
            rows.for_each(|(row, sign)| matrix[(row, column)] += sign * slope);
        }
    }
    if !noises.iter().flatten().all(|slope| slope.is_finite()) {
        return Err("The noise is not in proportion to the infected when they are few (a square root, perhaps), so it has no exponent.".into());
    }
    let variance: f64 = noises.iter().map(DMatrix::norm_squared).sum();
    if variance == 0.0 {
        return Ok((near.growth_rate().map_err(words)?, 0.0));
    }
    let step = STEP / drift.amax().max(2.0 * variance);
    let identity = DMatrix::identity(size, size);
    let flow = [4.0, 3.0, 2.0, 1.0].iter().fold(identity.clone(), |sum, order| &identity + step / order * &drift * sum);
    let steps = (steps.min(MOST_WORK / (size * size * (2 + 2 * noises.len()))) / BATCHES).max(1);
    let (mut random, mut direction) = (Random::new(seed, 0), DVector::repeat(size, 1.0).normalize());
    let (mut next, mut image) = (direction.clone(), direction.clone());
    let mut batch = || {
        let mut sum = 0.0;
        for _ in 0..steps {
            image.gemv(1.0, &drift, &direction, 0.0);
            sum += image.dot(&direction);
            next.copy_from(&direction);
            for noise in &noises {
                image.gemv(1.0, noise, &direction, 0.0);
                sum += 0.5 * image.norm_squared() - image.dot(&direction).powi(2);
                // Milstein's step.
                let shock = step.sqrt() * random.normal();
                next.axpy(shock, &image, 1.0);
                next.gemv(0.5 * (shock * shock - step), noise, &image, 1.0);
            }
            direction.gemv(1.0 / next.norm(), &flow, &next, 0.0);
            direction.normalize_mut();
        }
        sum / steps as f64
    };
    batch();
    let means = DVector::from_fn(BATCHES, |_, _| batch());
    Ok((means.mean(), student(BATCHES - 1) * (means.variance() / (BATCHES - 1) as f64).sqrt()))
}
