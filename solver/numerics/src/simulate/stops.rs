//! The times at which a step must end, because a term in time acts there.

use rnought_expr::Timetable;
use rnought_model::{Compiled, Setup, Stretch};

use super::Driver;

/// Where the classes move a term in time, it is sought again at least so often in a span.
const FRESH_LOOKS: f64 = 200.0;

/// The stops in `span`, which is within the stretch, seen from `state`.
pub fn timetable(model: &Compiled, span: (f64, f64), state: &[f64], stretch: &Stretch) -> Timetable {
    let Some(terms) = &model.drive.time_terms else { return Timetable::default() };
    // An empty class would hide the terms that it multiplies.
    let few = 1e-3 * state.iter().sum::<f64>().max(1.0);
    let held: Vec<f64> = state.iter().map(|&x| if x > 0.0 { x } else { few }).collect();
    terms.timetable(span, &held, &model.drive.inputs(stretch))
}

/// The stops that can be relied on from `now`. They end with the end of the stretch, or with the time at which to look
/// again.
pub fn stops_ahead(setup: &Setup, now: f64, state: &[f64], driver: &Driver) -> Timetable {
    let (follows_state, stretch) = (setup.model.time_follows_state(), driver.stretch());
    let mut look = (setup.span.1 - setup.span.0) / FRESH_LOOKS;
    // The next switch may come soon, and what was found beyond it would be lost.
    let is_wary = driver.has_switched_by_itself() && setup.model.drive.time_terms.is_some();
    if is_wary && !follows_state {
        look = look.max(3.0 * (now - stretch.start));
    }
    let horizon = if (follows_state || is_wary) && now + 1.5 * look < stretch.end { now + look } else { stretch.end };
    let mut ahead = timetable(setup.model, (now, horizon), state, stretch);
    ahead.stops.push(horizon);
    if follows_state {
        // Such a stop recedes as it is approached, so one that is very near is passed.
        let near = ahead.stops.partition_point(|stop| *stop < now + 1e-3 * look).min(ahead.stops.len() - 1);
        ahead.stops.truncate(near + 1);
    }
    ahead
}
