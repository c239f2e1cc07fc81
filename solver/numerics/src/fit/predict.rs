//! What the model expects of each reading, in the unit of the data.

use nalgebra::{DMatrix, DVector};
use rnought_api::error::FitError;
use rnought_api::{Error, SeriesId};
use rnought_model::Setup;

use super::free::Role;
use super::objective::{Objective, Reading};
use crate::simulate::{self, Moved, Options, Run, Tangents, run_each};

/// Tight, because predictions may be differenced.
const TOLERANCE: f64 = 1e-10;
/// For many at once. Its error in a log-likelihood is far below what a draw could show.
const ROUGH_TOLERANCE: f64 = 1e-6;
const MOST_STEPS: usize = 20_000;
/// Of a difference, against the value.
const STEP: f64 = 1e-4;

/// Some readings, with the times that a run must give for them.
pub struct Agenda {
    readings: Vec<Reading>,
    /// From the start of the span.
    times: Vec<f64>,
    /// For each reading, the rows of its start and its end.
    rows: Vec<[usize; 2]>,
}

impl<'o> Objective<'o> {
    pub fn setup_at(&self, values: &[f64]) -> Setup<'o> {
        let mut setup = self.setup.clone();
        for (free, &value) in self.free.iter().zip(values) {
            match free.role {
                Role::InModel(Moved::Parameter(parameter)) => setup.parameters[parameter] = value,
                Role::InModel(Moved::Start(class)) => setup.fixed_starts[class] = Some(value),
                Role::Reported(_) => {}
            }
        }
        setup
    }

    pub fn agenda(&self, readings: &[Reading]) -> Agenda {
        let (start, end) = self.setup.span;
        let mut times: Vec<f64> = readings.iter().flat_map(|(_, (from, to))| [*from, *to]).chain([start]).collect();
        times.sort_by(f64::total_cmp);
        times.dedup();
        times.extend((times.len() == 1).then_some(end));
        let row = |time: f64| times.partition_point(|known| *known < time);
        Agenda {
            rows: readings.iter().map(|(_, (from, to))| [row(*from), row(*to)]).collect(),
            readings: readings.into(),
            times,
        }
    }

    fn setup_for(&self, values: &[f64], agenda: &Agenda) -> Setup<'o> {
        Setup { span: (agenda.times[0], agenda.times[agenda.times.len() - 1]), ..self.setup_at(values) }
    }

    /// For each series, what 1 in the data is in the model.
    fn scales(&self, values: &[f64]) -> Vec<f64> {
        let mut scales: Vec<f64> = self.evidence.data.iter().map(|series| series.scale()).collect();
        for (free, share) in self.free.iter().zip(values) {
            if let Role::Reported(series) = free.role {
                scales[series] = self.evidence.data[series].unit / share;
            }
        }
        scales
    }

    fn read(&self, values: &[f64], agenda: &Agenda, run: &Run) -> Result<Vec<f64>, Error> {
        if let Some(stop) = &run.stopped {
            return Err(stop.clone().into());
        }
        let column =
            |target: &Option<SeriesId>| target.map(|series| run.series(self.setup.model, series)).unwrap_or_default();
        let (columns, scales): (Vec<Vec<f64>>, _) = (self.targets.iter().map(column).collect(), self.scales(values));
        let value = |(&(series, _), &rows): (&Reading, &[usize; 2])| {
            Some(over(rows, |row| columns[series][row]) / scales[series]).filter(|value| value.is_finite())
        };
        agenda
            .readings
            .iter()
            .zip(&agenda.rows)
            .map(value)
            .collect::<Option<_>>()
            .ok_or_else(|| FitError::NoFiniteValue.into())
    }

    fn run(&self, setup: &Setup, agenda: &Agenda) -> Result<Run, Error> {
        Ok(simulate::run(
            setup,
            &agenda.times,
            Options { tolerance: TOLERANCE, most_steps: MOST_STEPS, ..Options::default() },
        )?)
    }

    pub fn predict(&self, values: &[f64], readings: &[Reading]) -> Result<Vec<f64>, Error> {
        let agenda = self.agenda(readings);
        self.read(values, &agenda, &self.run(&self.setup_for(values, &agenda), &agenda)?)
    }

    /// For many sets of values at once. It is `None` for one that cannot be run.
    pub fn predict_each(&self, sets: &[&[f64]], agenda: &Agenda) -> Vec<Option<Vec<f64>>> {
        let setups: Vec<Setup> = sets.iter().map(|values| self.setup_for(values, agenda)).collect();
        let runs = run_each(&setups, &agenda.times, ROUGH_TOLERANCE);
        sets.iter().zip(runs).map(|(values, run)| self.read(values, agenda, &run.ok()?).ok()).collect()
    }

    /// For [`Self::predict_with_slopes`].
    pub fn tangents(&self) -> Option<Tangents> {
        let moved =
            self.free.iter().filter_map(|free| if let Role::InModel(moved) = free.role { Some(moved) } else { None });
        let series: Vec<SeriesId> =
            self.targets.iter().map(|target| target.unwrap_or(SeriesId::NewInfections)).collect();
        Tangents::new(self.setup.model, &moved.collect::<Vec<_>>(), &series)
    }

    /// Each point, with its derivative by each value. Those are exact where the `tangents` can be followed.
    pub fn predict_with_slopes(
        &self,
        values: &[f64],
        tangents: Option<&Tangents>,
    ) -> Result<(Vec<f64>, DMatrix<f64>), Error> {
        let agenda = self.agenda(&self.readings());
        let setup = self.setup_for(values, &agenda);
        let run = self.run(&setup, &agenda)?;
        let (predicted, scales) = (self.read(values, &agenda, &run)?, self.scales(values));
        let in_model = self.free.iter().zip(values).filter(|(free, _)| matches!(free.role, Role::InModel(_)));
        let sizes: Vec<f64> = in_model.map(|(free, value)| free.size(*value)).collect();
        let Some(rows) = tangents.and_then(|tangents| tangents.follow(&setup, &run, &sizes)) else {
            return Ok((predicted, self.differences_of(values, |values| self.predict(values, &agenda.readings))?));
        };
        let slopes = DMatrix::from_fn(predicted.len(), values.len(), |point, value| {
            let series = self.points[point].series;
            match self.free[value].role {
                Role::InModel(_) => {
                    over(agenda.rows[point], |row| rows[row][value * scales.len() + series]) / scales[series]
                }
                Role::Reported(own) => f64::from(own == series) * predicted[point] / values[value],
            }
        });
        Ok((predicted, slopes))
    }

    /// The Jacobian by second-order differences that stay inside the ranges.
    pub fn differences_of(
        &self,
        values: &[f64],
        of: impl Fn(&[f64]) -> Result<Vec<f64>, Error>,
    ) -> Result<DMatrix<f64>, Error> {
        let column = |index: usize| {
            let (free, value) = (&self.free[index], values[index]);
            let step = (STEP * free.size(value)).min(0.25 * free.width());
            let stencil: &[(f64, f64)] = match (value - step < free.range.0, value + step > free.range.1) {
                (true, _) => &[(0.0, -1.5), (1.0, 2.0), (2.0, -0.5)],
                (_, true) => &[(0.0, 1.5), (-1.0, -2.0), (-2.0, 0.5)],
                _ => &[(-1.0, -0.5), (1.0, 0.5)],
            };
            let term = |&(steps, weight): &(f64, f64)| {
                let mut moved = values.to_vec();
                moved[index] += steps * step;
                of(&moved).map(|found| DVector::from_vec(found) * (weight / step))
            };
            stencil[1..].iter().try_fold(term(&stencil[0])?, |sum, next| Ok::<_, Error>(sum + term(next)?))
        };
        let matrix = DMatrix::from_columns(&(0..values.len()).map(column).collect::<Result<Vec<_>, Error>>()?);
        if matrix.iter().all(|derivative| derivative.abs() < 1e150) {
            Ok(matrix)
        } else {
            Err(FitError::TooSteep.into())
        }
    }
}

/// The rise between two rows or, if they are one, the value there.
fn over([from, to]: [usize; 2], at: impl Fn(usize) -> f64) -> f64 {
    if to > from { at(to) - at(from) } else { at(from) }
}
