//! The times at which a step must end, because a term in time acts there.

use super::{Options, Stretch, run};
use crate::Setup;
use crate::expr::Timetable;
use crate::model::Compiled;

/// Where the classes move a term in time, it is sought again at least so often in a span.
const FRESH_LOOKS: f64 = 200.0;
/// A fixed step is short enough if the shortest pulse has so many.
const STEPS_IN_A_PULSE: f64 = 4.0;
/// Where it is not, the steps beside a stop are cut until it has so many.
const FINE_STEPS_IN_A_PULSE: f64 = 24.0;

/// The stops in `span`, seen from `state`.
pub fn timetable(model: &Compiled, span: (f64, f64), state: &[f64], parameters: &[f64]) -> Timetable {
    let Some(terms) = &model.time_terms else { return Timetable::default() };
    // An empty class would hide the terms that it multiplies.
    let few = 1e-3 * state.iter().sum::<f64>().max(1.0);
    let held: Vec<f64> = state.iter().map(|&x| if x > 0.0 { x } else { few }).collect();
    terms.timetable(span, &held, parameters)
}

/// The stops that can be relied on from the start of `span`. They end with its end, or with the time at which to look
/// again.
pub fn stops_ahead(setup: &Setup, (now, end): (f64, f64), state: &[f64], parameters: &[f64]) -> Timetable {
    let follows_state = setup.model.time_follows_state();
    let look = (setup.span.1 - setup.span.0) / FRESH_LOOKS;
    let horizon = if follows_state && now + 1.5 * look < end { now + look } else { end };
    let mut ahead = timetable(setup.model, (now, horizon), state, parameters);
    ahead.stops.push(horizon);
    if follows_state {
        // Such a stop recedes as it is approached, so one that is very near is passed.
        let near = ahead.stops.partition_point(|stop| *stop < now + 1e-3 * look).min(ahead.stops.len() - 1);
        ahead.stops.truncate(near + 1);
    }
    ahead
}

/// The stops of a whole span, for methods that cannot look for them as they go.
pub fn whole_timetable(setup: &Setup, stretches: &[Stretch]) -> Timetable {
    if setup.model.time_follows_state() {
        return run(setup, &[], Options { tolerance: 1e-6, ..Options::default() })
            .map(|run| run.timetable)
            .unwrap_or_default();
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
