//! The stops and instants of a whole span, for methods with fixed steps.

use rnought_api::error::BadValue;
use rnought_expr::Timetable;
use rnought_model::{Setup, Stretch};

use super::stops::timetable;
use super::{Driver, Options, run};

/// A fixed step is short enough if the shortest pulse has so many.
const STEPS_IN_A_PULSE: f64 = 4.0;
/// Where it is not, the steps beside a stop are cut until it has so many.
const FINE_STEPS_IN_A_PULSE: f64 = 24.0;

/// What a method with fixed steps must know of a run before it starts.
pub struct Outline {
    /// Those of the run with no chance. They are those of any run only if the model has a fixed schedule.
    pub stretches: Vec<Stretch>,
    /// The times at which the clock calls for something, or that run switches. Ascending.
    pub instants: Vec<f64>,
    pub timetable: Timetable,
}

impl Outline {
    pub fn new(setup: &Setup) -> Result<Self, BadValue> {
        let (model, mut driver) = (setup.model, Driver::new(setup)?);
        let mut instants = driver.planned_times();
        if !model.has_fixed_schedule() || model.time_follows_state() {
            let run = run(setup, &[], Options::frozen(1e-6))?;
            if !model.has_fixed_schedule() {
                instants.extend(run.stretches.iter().map(|stretch| stretch.start));
                instants.sort_by(f64::total_cmp);
                instants.dedup();
                return Ok(Self { stretches: run.stretches, instants, timetable: run.timetable });
            }
            return Ok(Self { stretches: scheduled(setup, &mut driver), instants, timetable: run.timetable });
        }
        let (stretches, start, mut whole) = (scheduled(setup, &mut driver), setup.starts(), Timetable::default());
        for stretch in &stretches {
            whole.append(&timetable(model, (stretch.start, stretch.end), &start, stretch));
        }
        Ok(Self { stretches, instants, timetable: whole })
    }

    /// The times at which to cut steps of a fixed length: the instants, and more if those steps would miss a pulse.
    pub fn cuts(&self, span: (f64, f64), step: f64) -> Vec<f64> {
        [&self.instants[..], &cuts_for_pulses(&self.timetable, span, step)].concat()
    }
}

/// The stretches of a model with a fixed schedule, in which nothing can fail or read the state.
pub(super) fn scheduled(setup: &Setup, driver: &mut Driver) -> Vec<Stretch> {
    for time in [setup.span.0].into_iter().chain(driver.planned_times()) {
        _ = driver.act(time, &mut []);
    }
    std::mem::take(&mut driver.history.stretches)
}

fn cuts_for_pulses(&Timetable { ref stops, shortest_pulse, .. }: &Timetable, span: (f64, f64), step: f64) -> Vec<f64> {
    if shortest_pulse >= STEPS_IN_A_PULSE * step {
        return Vec::new();
    }
    let ends = [&[span.0], &stops[..], &[span.1]].concat();
    let mut cuts = Vec::new();
    for &[from, to] in ends.array_windows() {
        // A pulse's tail reaches into the quiet time beside it, so steps lengthen gradually from each stop.
        let mut reach = shortest_pulse.max(1e-9 * step) / FINE_STEPS_IN_A_PULSE;
        let mut offset = 0.0;
        while reach < step && 2.0 * offset < to - from {
            cuts.extend([from + offset, to - offset]);
            offset += reach;
            reach *= 1.1;
        }
    }
    cuts
}
