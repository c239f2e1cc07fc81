//! The value of one parameter at which a series has a given value at a given time.
//!
//! The range is tried on a grid, and each crossing is closed in on by Brent's method. With no crossing, the search goes
//! on around the nearest miss, where two may lie close together.

use rnought_api::error::{AnalysisError, BadValue};
use rnought_api::number::evenly;
use rnought_api::protocol::Met;
use rnought_api::{Error, ParameterId, SeriesId};
use rnought_model::Setup;

use super::root::{least_between, root_between};
use crate::simulate::{self, Options, Run, run_many};

const GRID: usize = 45;
/// A target is met to this share of the values that the series takes.
const MET: f64 = 1e-7;
/// Each crossing costs some runs.
const MOST_CROSSINGS: usize = 6;

pub struct Search<'m> {
    /// Its span ends at the target's time, unless that is its start.
    pub setup: Setup<'m>,
    pub parameter: ParameterId,
    pub range: (f64, f64),
    pub series: SeriesId,
    pub at: f64,
}

impl Search<'_> {
    /// NaN if the run did not get there.
    fn read(&self, run: Result<Run, BadValue>) -> f64 {
        let row = usize::from(self.at > self.setup.span.0);
        run.ok().and_then(|run| run.series(self.setup.model, self.series).get(row).copied()).unwrap_or(f64::NAN)
    }

    fn with(&self, value: f64) -> Vec<f64> {
        let mut parameters = self.setup.parameters.clone();
        parameters[self.parameter] = value;
        parameters
    }

    pub fn reached(&self, value: f64) -> f64 {
        let setup = Setup { parameters: self.with(value), ..self.setup.clone() };
        self.read(simulate::run(&setup, &setup.times(2), Options { tolerance: 1e-10, ..Options::default() }))
    }

    /// `present` is the series as things stand.
    pub fn meet(&self, wanted: f64, present: f64) -> Result<Met, Error> {
        let ((low, high), own) = (self.range, self.setup.parameters[self.parameter]);
        // Rates often matter most near zero.
        let mut values = evenly(self.range, GRID);
        values.splice(1..1, [1e-4, 1e-3, 1e-2].map(|share| low + share * (high - low)));
        let (sets, times): (Vec<_>, _) = (values.iter().map(|&value| self.with(value)).collect(), self.setup.times(2));
        let runs = run_many(&self.setup, &sets, &times, 1e-9);
        let mut misses: Vec<(f64, f64)> = values.into_iter().zip(runs.map(|run| self.read(run) - wanted)).collect();
        misses.retain(|(_, miss)| miss.is_finite());
        let nearest = (0..misses.len()).min_by(|&a, &b| misses[a].1.abs().total_cmp(&misses[b].1.abs()));
        let nearest = nearest.ok_or(AnalysisError::TargetUndefined)?;
        let size = misses.iter().fold(wanted.abs(), |size, (_, miss)| size.max((wanted + miss).abs()));
        let is_flat = misses.iter().all(|(_, miss)| (miss - misses[0].1).abs() <= MET * size);

        let mut best = if is_flat { own.clamp(low, high) } else { misses[nearest].0 };
        if !is_flat && misses.iter().all(|(_, miss)| miss * misses[0].1 > 0.0) {
            let [left, right] =
                [nearest.saturating_sub(1), (nearest + 1).min(misses.len() - 1)].map(|place| misses[place].0);
            let short =
                |value: f64| Some((self.reached(value) - wanted) * misses[0].1.signum()).filter(|miss| !miss.is_nan());
            let turn = least_between(left, right, 30, |value| short(value).unwrap_or(f64::INFINITY));
            if short(turn).zip(short(best)).is_some_and(|(there, here)| there < here - 1e-9 * size) {
                misses.insert(misses.partition_point(|(value, _)| *value < turn), (turn, self.reached(turn) - wanted));
                best = turn;
            }
        }
        let roots = if is_flat { Vec::new() } else { self.roots(&misses, wanted) };
        let parameter = roots.first().copied().unwrap_or(best);
        let reached = self.reached(parameter);
        let is_met = !roots.is_empty() || (reached - wanted).abs() <= MET * wanted.abs();
        Ok(Met {
            parameter,
            reached,
            present,
            is_met,
            others: roots.len().saturating_sub(1),
            range: self.range,
            is_flat,
        })
    }

    /// The nearest to the parameter's own value comes first.
    fn roots(&self, misses: &[(f64, f64)], wanted: f64) -> Vec<f64> {
        let distance = |value: f64| (value - self.setup.parameters[self.parameter]).abs();
        let mut crossings: Vec<[f64; 2]> =
            misses.array_windows().filter(|[a, b]| (a.1 < 0.0) != (b.1 < 0.0)).map(|[a, b]| [a.0, b.0]).collect();
        crossings.sort_by(|a, b| distance(a[0]).total_cmp(&distance(b[0])));
        let miss = |value: f64| self.reached(value) - wanted;
        let root = |&[a, b]: &[f64; 2]| root_between((a, miss(a)), (b, miss(b)), miss);
        let mut roots: Vec<f64> = crossings.iter().take(MOST_CROSSINGS).filter_map(root).collect();
        roots.sort_by(|a, b| distance(*a).total_cmp(&distance(*b)));
        roots.dedup();
        roots
    }
}
