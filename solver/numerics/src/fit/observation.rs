//! The chance of what was observed at one point, given what the model expects there.
//!
//! The negative binomial has variance m + m²/k. Least squares is a normal error of unknown size σ. Either is the point's
//! *scatter*. A count that is not whole goes through the gamma function like any other.

use std::f64::consts::TAU;

use libm::lgamma;
use rnought_api::number::rounded;
use rnought_api::scenario::Loss;

use super::objective::Point;
use crate::random::Random;

/// The model is taken to expect at least this, so that a search has a slope to follow where it expects none.
pub const LEAST_EXPECTED: f64 = 1e-12;

#[derive(Clone, Copy)]
pub struct Observation {
    pub point: Point,
    /// The count, or the value.
    pub seen: f64,
    /// For the binomial, what turns the data's unit into a share.
    unit: f64,
    /// The part of the log of its chance that no value moves.
    constant: f64,
}

/// How the log of the chance answers to what the model expects.
pub struct Pull {
    pub slope: f64,
    /// Fisher's.
    pub information: f64,
    /// The same near a fit. Far from one it is such that Newton's step in the logarithm lands on the data.
    pub curvature: f64,
}

impl Observation {
    pub fn new(point: Point, unit: f64) -> Self {
        let (value, tested) = (point.datum.value.unwrap_or(0.0), point.datum.tested.unwrap_or(0.0));
        let seen = if point.loss == Loss::Binomial { rounded(value * unit * tested, 12) } else { value };
        let constant = match point.loss {
            Loss::Poisson | Loss::NegativeBinomial => -lgamma(seen + 1.0),
            Loss::Binomial => lgamma(tested + 1.0) - lgamma(seen + 1.0) - lgamma(tested - seen + 1.0),
            _ if point.datum.value.is_none() => 0.0,
            Loss::Log => -0.5 * TAU.ln() - value.ln(),
            _ => -0.5 * TAU.ln() + point.weight.ln(),
        };
        Self { point, seen, unit, constant }
    }

    pub fn tested(&self) -> f64 {
        self.point.datum.tested.unwrap_or(0.0)
    }

    pub fn share(&self, expected: f64) -> f64 {
        (expected * self.unit).clamp(LEAST_EXPECTED, 1.0 - LEAST_EXPECTED)
    }

    /// The counts that a bound such as `<5` allows, each with its chance.
    fn allowed(&self, mean: f64, k: f64) -> impl Iterator<Item = (f64, f64)> {
        let (lower, upper) = (self.point.datum.lower, self.point.datum.upper.unwrap_or(0.0));
        let (first, last) = lower.map_or((0.0, upper.ceil() - 1.0), |lower| (lower.max(0.0).ceil(), upper.floor()));
        let loss = self.point.loss;
        (first as u32..=last.max(first) as u32)
            .map(f64::from)
            .map(move |count| (count, of_count(loss, count, mean, k) - lgamma(count + 1.0)))
    }

    pub fn log_chance(&self, expected: f64, scatter: f64) -> f64 {
        let (seen, mean) = (self.seen, expected.max(LEAST_EXPECTED));
        match (self.point.loss, self.point.datum.value) {
            (Loss::Poisson | Loss::NegativeBinomial, Some(_)) => {
                self.constant + of_count(self.point.loss, seen, mean, scatter)
            }
            (Loss::Poisson | Loss::NegativeBinomial, None) => {
                let most = self.allowed(mean, scatter).fold(f64::NEG_INFINITY, |most, (_, log)| log.max(most));
                most + self.allowed(mean, scatter).map(|(_, log)| (log - most).exp()).sum::<f64>().ln()
            }
            (Loss::Binomial, _) => {
                let share = self.share(expected);
                self.constant + seen * share.ln() + (self.tested() - seen) * (-share).ln_1p()
            }
            (_, value) => {
                self.constant
                    - 0.5 * (self.point.difference(expected).1 / scatter).powi(2)
                    - value.map_or(0.0, |_| scatter.ln())
            }
        }
    }

    pub fn pull(&self, expected: f64, scatter: f64) -> Pull {
        let mean = expected.max(LEAST_EXPECTED);
        let (seen, mean, variance, unit) = match self.point.loss {
            Loss::Poisson | Loss::NegativeBinomial => {
                // Under a bound, the slope is that at the mean of the counts that it allows.
                let seen = self.point.datum.value.unwrap_or_else(|| {
                    let all = self.log_chance(expected, scatter);
                    self.allowed(mean, scatter).map(|(count, log)| count * (log - all).exp()).sum()
                });
                (seen, mean, if self.point.loss == Loss::Poisson { mean } else { mean + mean * mean / scatter }, 1.0)
            }
            Loss::Binomial => {
                let (share, tested) = (self.share(expected), self.tested());
                (self.seen, tested * share, tested * share * (1.0 - share), tested * self.unit)
            }
            loss => {
                let steepness =
                    if loss == Loss::Log { 1.0 / expected.max(1e-100) } else { self.point.weight } / scatter;
                let residual = self.point.difference(expected).1 / scatter;
                let information =
                    if self.point.datum.value.is_none() && residual == 0.0 { 0.0 } else { steepness * steepness };
                return Pull { slope: steepness * residual, information, curvature: information };
            }
        };
        let (information, ratio) = (unit * unit / variance, seen / mean);
        let secant = if ratio > 1.001 { (ratio - 1.0) / ratio.ln() } else { 1.0 };
        Pull { slope: unit * (seen - mean) / variance, information, curvature: information * secant }
    }

    /// What might be observed, in the data's unit.
    pub fn draw(&self, expected: f64, scatter: f64, random: &mut Random) -> f64 {
        let mean = expected.max(0.0);
        match self.point.loss {
            Loss::Poisson => random.poisson(mean),
            Loss::NegativeBinomial => {
                let mean = mean * random.gamma(scatter);
                random.poisson(mean)
            }
            Loss::Binomial => random.binomial(self.tested(), self.share(expected)) / self.tested() / self.unit,
            Loss::Log => mean * (scatter * random.normal()).exp(),
            _ => expected + scatter * random.normal() / self.point.weight,
        }
    }
}

/// Without the count's factorial.
fn of_count(loss: Loss, count: f64, mean: f64, k: f64) -> f64 {
    match loss {
        Loss::Poisson => count * mean.ln() - mean,
        _ => lgamma(count + k) - lgamma(k) - k * (mean / k).ln_1p() - count * (k / mean).ln_1p(),
    }
}
