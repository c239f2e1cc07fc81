//! The likelihood of all the data.

use std::cell::OnceCell;

use nalgebra::{DMatrix, DVector};
use rnought_api::Error;
use rnought_api::error::FitError;
use rnought_api::protocol::{self, DEVIATION, DISPERSION, DISPERSIONS};
use rnought_api::scenario::Loss;

use super::Objective;
use super::objective::Point;
use super::observation::{LEAST_EXPECTED, Observation, Pull};
use crate::analysis::least_between;
use crate::simulate::Tangents;

/// A normal error lies between these shares of the size of its data.
const DEVIATIONS: (f64, f64) = (1e-8, 1e3);
/// So many golden sections find k to about eight digits.
const SECTIONS: usize = 42;

/// The k of one series, or the σ of those that share a loss.
pub struct Scatter {
    pub name: String,
    pub range: (f64, f64),
    /// `None` for the σ that the series with no loss of their own share.
    series: Option<usize>,
    is_dispersion: bool,
}

pub struct Likelihood<'o> {
    pub objective: &'o Objective<'o>,
    pub scatters: Vec<Scatter>,
    /// For each point, with the place of its scatter if it has one.
    pub observations: Vec<(Observation, Option<usize>)>,
    tangents: OnceCell<Option<Tangents>>,
}

/// The cost, which is −2 times the log-likelihood, around some values. The scatters are the best for those.
pub struct Local {
    pub cost: f64,
    pub gradient: DVector<f64>,
    pub curvature: DMatrix<f64>,
    /// A row for each point. Its transpose times itself is Fisher's information.
    pub information_root: DMatrix<f64>,
}

impl<'o> Likelihood<'o> {
    pub fn new(objective: &'o Objective<'o>) -> Result<Self, FitError> {
        let (data, mut scatters, mut observations) = (&objective.evidence.data, Vec::<Scatter>::new(), Vec::new());
        for &point in &objective.points {
            let observation = Observation::new(point, data[point.series].unit);
            let (series, time) = (|| data[point.series].label.clone(), point.period.0);
            match point.loss {
                Loss::Binomial if point.datum.tested.is_none() => return Err(FitError::NobodyTested(series())),
                Loss::Binomial if observation.seen > observation.tested() => {
                    return Err(FitError::MorePositiveThanTested { series: series(), time });
                }
                loss if loss.is_for_counts() && observation.seen < 0.0 => {
                    return Err(FitError::NegativeCount { series: series(), time });
                }
                _ => {}
            }
            let is_dispersion = point.loss == Loss::NegativeBinomial;
            let series = (is_dispersion || data[point.series].loss.is_some()).then_some(point.series);
            let place = (is_dispersion || !point.loss.is_for_counts()).then(|| {
                scatters.iter().position(|known| known.series == series).unwrap_or_else(|| {
                    scatters.push(Scatter::new(objective, series, is_dispersion));
                    scatters.len() - 1
                })
            });
            observations.push((observation, place));
        }
        Ok(Self { objective, scatters, observations, tangents: OnceCell::new() })
    }

    pub fn log(&self, expected: &[f64], scatters: &[f64]) -> f64 {
        let term = |((seen, place), expected): (&(Observation, Option<usize>), &f64)| {
            seen.log_chance(*expected, place.map_or(0.0, |place| scatters[place]))
        };
        self.observations.iter().zip(expected).map(term).sum()
    }

    pub fn best_scatters(&self, expected: &[f64]) -> Vec<f64> {
        let best = |(place, Scatter { range: (low, high), is_dispersion, .. }): (usize, &Scatter)| {
            let own = || self.observations.iter().zip(expected).filter(move |((_, own), _)| *own == Some(place));
            if !is_dispersion {
                let squares: f64 = own().map(|((seen, _), expected)| seen.point.difference(*expected).1.powi(2)).sum();
                let count = own().filter(|((seen, _), _)| seen.point.datum.value.is_some()).count().max(1);
                return (squares / count as f64).sqrt().clamp(*low, *high);
            }
            let cost =
                |log: f64| -own().map(|((seen, _), expected)| seen.log_chance(*expected, log.exp())).sum::<f64>();
            let best = least_between(low.ln(), high.ln(), SECTIONS, cost).exp();
            [*low, *high].into_iter().find(|end| (best / end - 1.0).abs() < 1e-3).unwrap_or(best)
        };
        self.scatters.iter().enumerate().map(best).collect()
    }

    pub fn cost(&self, values: &[f64]) -> Result<f64, Error> {
        let expected = self.objective.predict(values, &self.objective.readings())?;
        Ok(-2.0 * self.log(&expected, &self.best_scatters(&expected)))
    }

    /// The best scatters move with the values, but that adds nothing to the gradient, since they are at an optimum.
    pub fn around(&self, values: &[f64]) -> Result<Local, Error> {
        let tangents = self.tangents.get_or_init(|| self.objective.tangents());
        let (expected, slopes) = self.objective.predict_with_slopes(values, tangents.as_ref())?;
        let scatters = self.best_scatters(&expected);
        let pull = |((seen, place), expected): (&(Observation, Option<usize>), &f64)| {
            seen.pull(*expected, place.map_or(0.0, |place| scatters[place]))
        };
        let pulls: Vec<Pull> = self.observations.iter().zip(&expected).map(pull).collect();
        let weighted = |weight: fn(&Pull) -> f64| {
            DMatrix::from_fn(slopes.nrows(), slopes.ncols(), |point, value| {
                weight(&pulls[point]) * slopes[(point, value)]
            })
        };
        Ok(Local {
            cost: -2.0 * self.log(&expected, &scatters),
            gradient: -2.0 * weighted(|pull| pull.slope).row_sum().transpose(),
            curvature: 2.0 * slopes.tr_mul(&weighted(|pull| pull.curvature)),
            information_root: weighted(|pull| pull.information.sqrt()),
        })
    }

    /// Pearson's χ² for each degree of freedom, if chance would reach it less than once in 1,000 (by Wilson and
    /// Hilferty's cube root). Where almost nothing is expected, one case would outweigh all the rest.
    fn excess(&self, expected: &[f64]) -> Option<f64> {
        let square = |((own, _), &expected): (&(Observation, Option<usize>), &f64)| {
            let (mean, variance) = match own.point.loss {
                Loss::Poisson => (expected, expected),
                Loss::Binomial => {
                    let share = own.share(expected);
                    (own.tested() * share, own.tested() * share * (1.0 - share))
                }
                _ => return None,
            };
            (variance > 1.0 && own.point.datum.value.is_some()).then(|| (own.seen - mean).powi(2) / variance)
        };
        let squares: Vec<f64> = self.observations.iter().zip(expected).filter_map(square).collect();
        let freedom = squares.len().checked_sub(self.objective.free.len()).filter(|freedom| *freedom > 0)? as f64;
        let (ratio, spread) = (squares.iter().sum::<f64>() / freedom, 2.0 / (9.0 * freedom));
        (ratio.cbrt() > 1.0 - spread + 3.09 * spread.sqrt()).then_some(ratio)
    }

    /// Of a best fit. It fails if that cannot explain some count at all.
    pub fn summary(&self, values: &[f64]) -> Result<protocol::Likelihood, Error> {
        let (data, expected) =
            (&self.objective.evidence.data, self.objective.predict(values, &self.objective.readings())?);
        let counts = || {
            self.observations
                .iter()
                .map(|(seen, _)| seen)
                .zip(&expected)
                .filter(|(seen, _)| seen.point.loss.is_for_counts())
        };
        if let Some((Observation { point, seen, .. }, _)) =
            counts().find(|(count, expected)| count.seen > 0.0 && **expected <= LEAST_EXPECTED)
        {
            return Err(FitError::ExpectsNone {
                series: data[point.series].label.clone(),
                time: point.period.0,
                seen: *seen,
            }
            .into());
        }
        let scatters = self.best_scatters(&expected);
        let log = self.log(&expected, &scatters);
        let dispersion = |series: usize| {
            self.scatters
                .iter()
                .position(|own| own.is_dispersion && own.series == Some(series))
                .map(|place| scatters[place])
        };
        Ok(protocol::Likelihood {
            excess: self.excess(&expected),
            log,
            aic: 2.0 * (values.len() + scatters.len()) as f64 - 2.0 * log,
            dispersions: (0..data.len()).map(dispersion).collect(),
            fractional: counts().filter(|(count, _)| count.seen.fract() != 0.0).count(),
        })
    }
}

impl Scatter {
    /// With several series, a name has the number of its own, after a hyphen.
    fn new(objective: &Objective, series: Option<usize>, is_dispersion: bool) -> Self {
        let data = &objective.evidence.data;
        let is_own = |point: &&Point| series.map_or(data[point.series].loss.is_none(), |series| series == point.series);
        let size = |point: &Point| {
            if point.loss == Loss::Log { 1.0 } else { point.weight * point.datum.value.unwrap_or(0.0).abs() }
        };
        let size =
            objective.points.iter().filter(is_own).map(size).reduce(f64::max).filter(|size| *size > 0.0).unwrap_or(1.0);
        let (name, range) = if is_dispersion {
            (DISPERSION, DISPERSIONS)
        } else {
            (DEVIATION, (DEVIATIONS.0 * size, DEVIATIONS.1 * size))
        };
        let number = series.filter(|_| data.len() > 1).map(|series| format!("-{}", series + 1)).unwrap_or_default();
        Self { name: format!("{name}{number}"), range, series, is_dispersion }
    }
}
