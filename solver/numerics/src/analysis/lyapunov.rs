//! The top Lyapunov exponent of dx = A·x dt + Σ G·x dW, the infected classes near the disease-free state.
//!
//! It is the time average, over the direction s of x, of s·A·s + Σ (½|G·s|² − (s·G·s)²) (Khasminskii, 1967).
//! That has far less noise than the growth of x itself.

use nalgebra::{DMatrix, DVector};
use rnought_api::Error;
use rnought_api::error::{Analysis, AnalysisError};
use rnought_api::tally::student;
use rnought_expr::Id;
use rnought_model::Setup;

use super::{Calculus, Linearizer, check_steady};
use crate::random::Random;

/// The spread between these gives the error. One more is run first, and left out.
const BATCHES: usize = 20;
/// A step, as a share of the fastest time in the system.
const STEP: f64 = 0.05;
const MOST_WORK: usize = 60_000_000;

/// The exponent, and the half-width of its 95% interval.
pub fn lyapunov_exponent(setup: &Setup, seed: u64, steps: usize) -> Result<(f64, f64), Error> {
    check_steady(setup.model)?;
    Analysis::Exponent.check(setup.model.classes.len())?;
    let near = Linearizer::new(setup).at(&setup.parameters)?;
    if let Some(reason) = near.meaningless {
        return Err(reason.into());
    }
    let (model, size, drift) = (setup.model, near.infected.len(), &near.f - &near.v);
    let (mut calculus, intensities) =
        (Calculus::new(setup, &near.state), model.noises.iter().map(|noise| noise.rate).collect::<Vec<Id>>());
    if calculus.derivative(&intensities, &[]).iter().any(|intensity| *intensity != 0.0) {
        return Err(AnalysisError::ConstantNoise.into());
    }
    let mut noises = vec![DMatrix::<f64>::zeros(size, size); intensities.len()];
    for (column, &class) in near.infected.iter().enumerate() {
        let unit: Vec<f64> = model.class_ids().map(|other| f64::from(other == class)).collect();
        for ((matrix, noise), derivative) in
            noises.iter_mut().zip(&model.noises).zip(calculus.derivative(&intensities, &[(&unit, None)]))
        {
            let rows = noise
                .ends()
                .filter_map(|(end, sign)| Some((near.infected.iter().position(|&class| class == end)?, sign)));
            rows.for_each(|(row, sign)| matrix[(row, column)] += sign * derivative);
        }
    }
    if !noises.iter().flatten().all(|derivative| derivative.is_finite()) {
        return Err(AnalysisError::NoiseNotProportional.into());
    }
    let variance: f64 = noises.iter().map(DMatrix::norm_squared).sum();
    if variance == 0.0 {
        return Ok((near.growth_rate()?, 0.0));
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
