//! How far a model lies from data, as residuals.

use rnought_api::error::{Analysis, FitError};
use rnought_api::protocol::{Evidence, Misfit};
use rnought_api::scenario::{Datum, Loss};
use rnought_api::times::round_times;
use rnought_api::{Error, SeriesId};
use rnought_model::Setup;

use super::free::{self, Free};

/// A range in the data is taken to hold 95%, which is so many standard deviations.
const RANGE_IN_DEVIATIONS: f64 = 3.92;
/// A series that has fewer of the times that all share gets times of its own.
const FEWEST_CURVE_POINTS: usize = 20;
/// A count that is only known to be below a larger number than this says too little to be worth the sum.
const HIGHEST_BOUND: f64 = 1000.0;

/// A series, and a period in the model's time. Only new infections and totals are counted over it; the rest are read at
/// its start.
pub type Reading = (usize, (f64, f64));

#[derive(Clone, Copy)]
pub struct Point {
    pub series: usize,
    pub datum: Datum,
    pub period: (f64, f64),
    pub loss: Loss,
    pub weight: f64,
}

pub struct Objective<'o> {
    pub setup: &'o Setup<'o>,
    pub evidence: &'o Evidence,
    /// What each series measures. One that no run gives, as R(t), is left out.
    pub targets: Vec<Option<SeriesId>>,
    pub free: Vec<Free>,
    pub points: Vec<Point>,
    pub held_back: Vec<Point>,
}

impl<'o> Objective<'o> {
    pub fn new(setup: &'o Setup<'o>, evidence: &'o Evidence, names: &[String]) -> Result<Self, Error> {
        if !names.is_empty() {
            Analysis::Fit.check(setup.model.classes.len())?;
        }
        let free = free::named(setup, evidence, names)?;
        let mut points = Vec::new();
        let targets: Vec<Option<SeriesId>> =
            evidence.data.iter().map(|series| setup.model.series_named(&series.target)).collect();
        for (index, series) in evidence.data.iter().enumerate() {
            let (Some(target), loss) = (targets[index], evidence.loss_of(series)) else { continue };
            let sizes = || {
                series
                    .points
                    .iter()
                    .filter_map(|datum| datum.value.or(datum.upper))
                    .map(f64::abs)
                    .filter(|size| *size > 0.0)
            };
            let widths = series
                .points
                .iter()
                .filter_map(|datum| Some((datum.upper? - datum.lower?) / datum.value?.abs()))
                .filter(|width| width.is_normal());
            let widest = widths.reduce(f64::max);
            let least = sizes().reduce(f64::min).unwrap_or(1.0);
            let usual = Some((sizes().map(|size| size * size).sum::<f64>() / sizes().count() as f64).sqrt())
                .filter(|size| size.is_normal());
            for (&datum, (from, to)) in series.points.iter().zip(evidence.clock.periods(series)) {
                let size = datum.value.or(datum.upper).or(datum.lower).unwrap_or(0.0);
                let deviation = match (datum.lower.zip(datum.upper).filter(|(low, high)| high > low), widest) {
                    _ if loss == Loss::Balanced => usual.unwrap_or(1.0),
                    _ if loss != Loss::Weighted => 1.0,
                    (Some((low, high)), _) => (high - low) / RANGE_IN_DEVIATIONS,
                    (None, Some(widest)) => widest * size.abs().max(least) / RANGE_IN_DEVIATIONS,
                    // As for counts, whose variance is their mean.
                    (None, None) => size.abs().max(least).sqrt(),
                };
                let is_usable = match loss {
                    Loss::Log => size > 0.0,
                    Loss::Poisson | Loss::NegativeBinomial => {
                        datum.value.is_some() || datum.upper.is_some_and(|upper| upper > 0.0 && upper <= HIGHEST_BOUND)
                    }
                    Loss::Binomial => datum.value.is_some(),
                    _ => true,
                };
                if from >= setup.span.0 && is_usable {
                    points.push(Point {
                        series: index,
                        datum,
                        period: (from, if setup.model.accumulates(target) { to } else { from }),
                        loss,
                        weight: 1.0 / deviation,
                    });
                }
            }
        }
        let held_from = evidence.held_from();
        let (held_back, points): (Vec<Point>, Vec<Point>) =
            points.into_iter().partition(|point| point.period.0 >= held_from);
        if points.is_empty() {
            return Err(FitError::NoUsablePoint.into());
        }
        Ok(Self { setup, evidence, targets, free, held_back, points })
    }

    pub fn count(&self) -> usize {
        self.points.len()
    }

    /// The points that have a value, and not just a bound.
    pub fn measured(&self) -> usize {
        self.points.iter().filter(|point| point.datum.value.is_some()).count()
    }

    /// One for each point.
    pub fn readings(&self) -> Vec<Reading> {
        self.points.iter().map(|point| (point.series, point.period)).collect()
    }

    /// For each point, the data less the model: as they stand, and as the loss counts it.
    fn differences(&self, values: &[f64]) -> Result<Vec<(f64, f64)>, Error> {
        let predicted = self.predict(values, &self.readings())?;
        Ok(self.points.iter().zip(predicted).map(|(point, model)| point.difference(model)).collect())
    }

    pub fn residuals(&self, values: &[f64]) -> Result<Vec<f64>, Error> {
        Ok(self.differences(values)?.into_iter().map(|(_, counted)| counted).collect())
    }

    pub fn misfit(&self, values: &[f64]) -> Result<Misfit, Error> {
        let (differences, mut residuals) = (self.differences(values)?, vec![Vec::new(); self.evidence.data.len()]);
        self.points
            .iter()
            .zip(&differences)
            .for_each(|(point, (plain, _))| residuals[point.series].push((point.datum.time, *plain)));
        let sum_of_squares: f64 = differences.iter().map(|(_, counted)| counted * counted).sum();
        let matched = self.evidence.data.iter().zip(&self.targets).filter(|(_, target)| target.is_some());
        let left_out =
            matched.map(|(series, _)| series.points.len()).sum::<usize>() - self.count() - self.held_back.len();
        let root_mean_square = |own: &Vec<(f64, f64)>| {
            (!own.is_empty())
                .then(|| (own.iter().map(|point| point.1 * point.1).sum::<f64>() / own.len() as f64).sqrt())
        };
        let of_each = residuals.iter().map(root_mean_square).collect();
        Ok(Misfit {
            of_each,
            typical: (sum_of_squares / self.count() as f64).sqrt(),
            sum_of_squares,
            residuals,
            left_out,
        })
    }

    pub fn curves(&self, values: &[f64]) -> Result<Vec<Vec<(f64, f64)>>, Error> {
        let starts = || self.points.iter().map(|point| point.period.0);
        let shared = round_times((starts().fold(f64::INFINITY, f64::min), starts().fold(f64::NEG_INFINITY, f64::max)));
        let curve = |series: usize| {
            let own: Vec<(f64, f64)> =
                self.points.iter().filter(|point| point.series == series).map(|point| point.period).collect();
            let periods = match own[..] {
                [] => return Ok(Vec::new()),
                [(first, end), .., (last, _)] if first == end => {
                    let times: Vec<f64> = shared.iter().copied().filter(|time| (first..=last).contains(time)).collect();
                    let times = if times.len() < FEWEST_CURVE_POINTS { round_times((first, last)) } else { times };
                    times.into_iter().map(|time| (time, time)).collect()
                }
                _ => own,
            };
            let predicted =
                self.predict(values, &periods.iter().map(|period| (series, *period)).collect::<Vec<_>>())?;
            Ok(periods.iter().map(|period| period.0).zip(predicted).collect())
        };
        (0..self.evidence.data.len()).map(curve).collect()
    }
}

impl Point {
    /// The data less the model: as they stand, and as least squares counts it.
    pub fn difference(&self, model: f64) -> (f64, f64) {
        let Datum { value, lower, upper, .. } = self.datum;
        // A bound asks only that the model keep to its side of it.
        let observed = value.unwrap_or_else(|| model.max(lower.unwrap_or(model)).min(upper.unwrap_or(model)));
        let log = |value: f64| value.max(1e-100).ln();
        (
            observed - model,
            if self.loss == Loss::Log { log(observed) - log(model) } else { self.weight * (observed - model) },
        )
    }
}
