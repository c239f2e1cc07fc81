//! How the number infected fares over a run.

use rnought_api::SeriesId;
use rnought_api::protocol::{Course, Level, Shape};
use rnought_model::{Accumulator, Compiled};
use rnought_numerics::simulate::{Observed, Run};

/// A swing smaller than this share of the peak would not show on a chart.
const VISIBLE: f64 = 0.02;
/// A rise has levelled off if it does not show in this last share of the run.
const LATE: f64 = 0.25;

/// `None` if the run stopped early, or the model has no infected class.
pub fn course(model: &Compiled, run: &Run, observed: &Observed) -> Option<Course> {
    let last = run.times.len().checked_sub(1).filter(|_| run.stopped.is_none() && !model.infected().is_empty())?;
    let infected = run.series(model, SeriesId::AllInfected);
    let level = |row: usize| Level {
        time: run.times[row],
        infected: infected[row],
        share: observed.prevalence[row],
        population: observed.population[row],
    };
    let peak = (0..=last).fold(0, |peak, row| if infected[row] > infected[peak] { row } else { peak });
    let trough = (0..=last).fold(0, |trough, row| if infected[row] < infected[trough] { row } else { trough });
    let visible = VISIBLE * infected[peak];
    let late = run.times.partition_point(|time| *time < run.times[last] - LATE * (run.times[last] - run.times[0]));
    let shape = match swings(&infected, visible)[..] {
        _ if infected[peak] <= 0.0 => Shape::Absent,
        [] => Shape::Flat,
        [true] => Shape::Rises { levels_off: infected[late..].iter().all(|x| (x - infected[last]).abs() < visible) },
        [false] => Shape::Falls,
        [true, false] => Shape::Peaks,
        [false, true] => Shape::Dips,
        _ => Shape::Waves,
    };
    Some(Course {
        shape,
        start: level(0),
        peak: level(peak),
        trough: level(trough),
        end: level(last),
        infections: run.total(Accumulator::NewInfections),
    })
}

/// For each swing of more than `least`, whether it goes up.
fn swings(values: &[f64], least: f64) -> Vec<bool> {
    let (mut swings, mut low, mut high) = (Vec::new(), values[0], values[0]);
    for &value in values {
        (low, high) = (low.min(value), high.max(value));
        let turn = match swings.last() {
            None | Some(false) if value - low > least => true,
            None | Some(true) if high - value > least => false,
            _ => continue,
        };
        swings.push(turn);
        (low, high) = (value, value);
    }
    swings
}
