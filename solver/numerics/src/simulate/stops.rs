//! The times at which a step must end, because a term in time acts there.

use rnought_expr::Timetable;
use rnought_model::{Compiled, Setup};

/// Where the classes move a term in time, it is sought again at least so often in a span.
const FRESH_LOOKS: f64 = 200.0;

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
