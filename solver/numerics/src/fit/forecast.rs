//! The bands for what the model expects and for what would be observed, over the data and beyond them.

use rnought_api::protocol::{Forecast, SHARES};
use rnought_api::tally::{quantile, sorted};

use super::Likelihood;
use super::objective::{Point, Reading};
use super::observation::Observation;
use crate::random::Random;

/// So many draws are run, and each is observed so many times.
const RUNS: usize = 1024;
const OBSERVATIONS: usize = 4;
/// A forecast goes to the end of the time span, and at least this share of the data's length past their end.
const LEAST_AHEAD: f64 = 0.25;
const MOST_PERIODS_AHEAD: usize = 200;

pub fn forecasts(likelihood: &Likelihood, draws: &[Vec<f64>], seed: u64) -> Vec<Forecast> {
    (0..likelihood.objective.evidence.data.len())
        .map(|series| forecast(likelihood, series, draws, seed).unwrap_or_default())
        .collect()
}

/// `None` for a series with no point in the fit.
fn forecast(likelihood: &Likelihood, series: usize, draws: &[Vec<f64>], seed: u64) -> Option<Forecast> {
    let objective = likelihood.objective;
    let scatter = likelihood.observations.iter().find(|(seen, _)| seen.point.series == series)?.1;
    let own = |all: &[Point]| all.iter().copied().filter(|point| point.series == series).collect::<Vec<Point>>();
    let (fitted, held_back) = (own(&objective.points), own(&objective.held_back));
    let points = onward([&fitted[..], &held_back].concat(), objective.setup.span);

    let readings: Vec<Reading> = points.iter().map(|point| (series, point.period)).collect();
    let sets: Vec<&[f64]> = draws.iter().take(RUNS).map(|draw| &draw[..objective.free.len()]).collect();
    let expected = objective.predict_each(&sets, &objective.agenda(&readings));
    let scatters = draws.iter().map(|draw| scatter.map_or(0.0, |place| draw[objective.free.len() + place]));
    let runs: Vec<(Vec<f64>, f64)> =
        expected.into_iter().zip(scatters).filter_map(|(run, scatter)| Some((run?, scatter))).collect();
    let band = |values: Vec<f64>| SHARES.map(|share| quantile(&values, share));
    let observed =
        |(row, &point): (usize, &Point)| {
            let observation = Observation::new(point, objective.evidence.data[series].unit);
            let all = runs.iter().flat_map(|run| [run; OBSERVATIONS]).enumerate();
            // Each has the same random numbers at every time, which keeps the band smooth.
            band(sorted(all.map(|(turn, (run, scatter))| {
                observation.draw(run[row], *scatter, &mut Random::new(!seed, turn as u64))
            })))
        };
    let held =
        held_back.iter().enumerate().filter_map(|(place, point)| Some((fitted.len() + place, point.datum.value?)));
    Some(Forecast {
        times: points.iter().map(|point| point.period.0).collect(),
        model: (0..points.len()).map(|row| band(sorted(runs.iter().map(|(run, _)| run[row])))).collect(),
        observed: points.iter().enumerate().map(observed).collect(),
        held_back: held.collect(),
        failed: 1.0 - runs.len() as f64 / sets.len() as f64,
    })
}

/// With more points like the last, at the step that the data end with.
fn onward(mut points: Vec<Point>, (start, end): (f64, f64)) -> Vec<Point> {
    let last = points[points.len() - 1];
    let (from, to) = last.period;
    let step = match points[..] {
        _ if to > from => to - from,
        [.., before, _] => from - before.period.0,
        _ => 0.05 * (end - start),
    };
    let ahead = (end - to).max(LEAST_AHEAD * (to - points[0].period.0));
    let count = ((ahead / step).round().max(1.0) as usize).min(MOST_PERIODS_AHEAD);
    points.extend(
        (1..=count).map(|turn| turn as f64 * step).map(|later| Point { period: (from + later, to + later), ..last }),
    );
    points
}
