//! How far a model lies from data, as residuals.

use rnought_api::error::FitError;
use rnought_api::name::same;
use rnought_api::number::evenly;
use rnought_api::protocol::{Evidence, Misfit};
use rnought_api::scenario::{Datum, Loss};
use rnought_api::{Error, SeriesId, limits};
use rnought_model::Setup;

use crate::simulate::{self, Options};

/// Tight, because residuals are differenced.
const TOLERANCE: f64 = 1e-10;
const MOST_STEPS: usize = 20_000;
/// A range in the data is taken to hold 95%, which is so many standard deviations.
const RANGE_IN_DEVIATIONS: f64 = 3.92;
const CURVE_POINTS: usize = 160;

/// A parameter or a start that the fit may move.
pub struct Free {
    pub name: String,
    pub value: f64,
    pub range: (f64, f64),
}

struct Point {
    series: usize,
    datum: Datum,
    /// In the model's time. Only new infections and totals are counted over it; the rest are read at its start.
    period: (f64, f64),
    weight: f64,
}

pub struct Objective<'o> {
    setup: &'o Setup<'o>,
    evidence: &'o Evidence,
    /// What each series measures. One that no run gives, as R(t), is left out.
    targets: Vec<Option<SeriesId>>,
    pub free: Vec<Free>,
    points: Vec<Point>,
}

impl<'o> Objective<'o> {
    pub fn new(setup: &'o Setup<'o>, evidence: &'o Evidence, names: &[String]) -> Result<Self, Error> {
        if names.len() > limits::FREE {
            return Err(FitError::TooManyFree.into());
        }
        let free = |(place, name): (usize, &String)| {
            let (value, (low, high)) = match setup.model.class_named(name) {
                _ if names[..place].iter().any(|earlier| same(earlier, name)) => {
                    return Err(Error::from(FitError::NamedTwice(name.clone())));
                }
                Some(class) => (setup.starts()[class], setup.start_ranges()[class]),
                None => setup.parameter(name).map(|index| (setup.parameters[index], setup.reach(index)))?,
            };
            Ok(Free { name: name.clone(), value, range: (low.min(value), high.max(value)) })
        };
        let mut points = Vec::new();
        let targets: Vec<Option<SeriesId>> =
            evidence.data.iter().map(|series| setup.model.series_named(&series.target)).collect();
        for (index, series) in evidence.data.iter().enumerate() {
            let Some(target) = targets[index] else { continue };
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
                    _ if evidence.loss == Loss::Balanced => usual.unwrap_or(1.0),
                    _ if evidence.loss != Loss::Weighted => 1.0,
                    (Some((low, high)), _) => (high - low) / RANGE_IN_DEVIATIONS,
                    (None, Some(widest)) => widest * size.abs().max(least) / RANGE_IN_DEVIATIONS,
                    // As for counts, whose variance is their mean.
                    (None, None) => size.abs().max(least).sqrt(),
                };
                if from >= setup.span.0 && (evidence.loss != Loss::Log || size > 0.0) {
                    points.push(Point {
                        series: index,
                        datum,
                        period: (from, if setup.model.accumulates(target) { to } else { from }),
                        weight: 1.0 / deviation,
                    });
                }
            }
        }
        if points.is_empty() {
            return Err(FitError::NoUsablePoint.into());
        }
        Ok(Self {
            setup,
            evidence,
            targets,
            free: names.iter().enumerate().map(free).collect::<Result<_, _>>()?,
            points,
        })
    }

    pub fn count(&self) -> usize {
        self.points.len()
    }

    /// The points that have a value, and not just a bound.
    pub fn measured(&self) -> usize {
        self.points.iter().filter(|point| point.datum.value.is_some()).count()
    }

    pub fn setup_at(&self, values: &[f64]) -> Result<Setup<'o>, Error> {
        let mut setup = self.setup.clone();
        self.free.iter().zip(values).try_for_each(|(free, value)| setup.set(&free.name, *value))?;
        Ok(setup)
    }

    /// For each series and period, the model in the unit of the data.
    fn predict(&self, values: &[f64], wanted: &[(usize, (f64, f64))]) -> Result<Vec<f64>, Error> {
        let mut setup = self.setup_at(values)?;
        let mut times: Vec<f64> = wanted.iter().flat_map(|(_, (from, to))| [*from, *to]).collect();
        times.sort_by(f64::total_cmp);
        times.dedup();
        setup.span.1 = times.last().copied().filter(|last| *last > setup.span.0).unwrap_or(setup.span.1);
        let run = simulate::run(
            &setup,
            &times,
            Options { tolerance: TOLERANCE, most_steps: MOST_STEPS, ..Options::default() },
        )?;
        if let Some(stop) = run.stopped {
            return Err(stop.into());
        }
        let column =
            |target: &Option<SeriesId>| target.map(|series| run.series(setup.model, series)).unwrap_or_default();
        let columns: Vec<Vec<f64>> = self.targets.iter().map(column).collect();
        let value = |&(series, (from, to)): &(usize, (f64, f64))| {
            let [before, after] = [from, to].map(|time| columns[series][times.partition_point(|known| *known < time)]);
            Some(if to > from { after - before } else { before } / self.evidence.data[series].unit)
                .filter(|value| value.is_finite())
        };
        wanted.iter().map(value).collect::<Option<_>>().ok_or_else(|| FitError::NoFiniteValue.into())
    }

    /// For each point, the data less the model: as they stand, and as the loss counts it.
    fn differences(&self, values: &[f64]) -> Result<Vec<(f64, f64)>, Error> {
        let predicted =
            self.predict(values, &self.points.iter().map(|point| (point.series, point.period)).collect::<Vec<_>>())?;
        let difference = |(Point { datum, weight, .. }, model): (&Point, f64)| {
            // A bound asks only that the model keep to its side of it.
            let observed = datum
                .value
                .unwrap_or_else(|| model.max(datum.lower.unwrap_or(model)).min(datum.upper.unwrap_or(model)));
            let log = |value: f64| value.max(1e-100).ln();
            (
                observed - model,
                if self.evidence.loss == Loss::Log { log(observed) - log(model) } else { weight * (observed - model) },
            )
        };
        Ok(self.points.iter().zip(predicted).map(difference).collect())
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
        let left_out = matched.map(|(series, _)| series.points.len()).sum::<usize>() - self.count();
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
        let curve = |series: usize| {
            let own: Vec<(f64, f64)> =
                self.points.iter().filter(|point| point.series == series).map(|point| point.period).collect();
            let periods = match own[..] {
                [] => return Ok(Vec::new()),
                [(first, end), .., (last, _)] if first == end => {
                    evenly((first, last), CURVE_POINTS).into_iter().map(|time| (time, time)).collect()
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
