//! The stops of a whole span, for methods with fixed steps.

use rnought_expr::Timetable;
use rnought_model::{Setup, Stretch};

use super::stops::timetable;
use super::{Options, run};

/// A fixed step is short enough if the shortest pulse has so many.
const STEPS_IN_A_PULSE: f64 = 4.0;
/// Where it is not, the steps beside a stop are cut until it has so many.
const FINE_STEPS_IN_A_PULSE: f64 = 24.0;

/// The stops of a whole span, for methods that cannot look for them as they go.
pub fn whole_timetable(setup: &Setup, stretches: &[Stretch]) -> Timetable {
    if setup.model.time_follows_state() {
        return run(setup, &[], Options::frozen(1e-6)).map(|run| run.timetable).unwrap_or_default();
    }
    let (start, mut whole) = (setup.starts(), Timetable::default());
    for stretch in stretches {
        whole.append(&timetable(setup.model, (stretch.start, stretch.end), &start, &stretch.parameters));
    }
    whole
}

/// The times at which to cut steps of a fixed length. There are none if those already follow every pulse.
pub fn cuts_for_pulses(setup: &Setup, stretches: &[Stretch], step: f64) -> Vec<f64> {
    let Timetable { stops, shortest_pulse, .. } = whole_timetable(setup, stretches);
    if shortest_pulse >= STEPS_IN_A_PULSE * step {
        return Vec::new();
    }
    let ends = [&[setup.span.0], &stops[..], &[setup.span.1]].concat();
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
    cuts.sort_by(f64::total_cmp);
    cuts.dedup();
    cuts
}
