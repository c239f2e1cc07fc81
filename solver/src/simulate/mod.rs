//! Trajectories: the equations, their integration and what is read off them.

mod dynamics;
mod incidence;
mod integrate;
mod lanes;
mod many;
mod newton;
mod record;
mod schedule;
mod timing;
mod tolerance;
mod trajectory;

pub(crate) use dynamics::Dynamics;
pub(crate) use incidence::incidence;
pub(crate) use integrate::{Options, Run, run};
pub(crate) use lanes::{LANES, Lanes, PAIRS, Pair};
pub(crate) use many::run_many;
pub(crate) use schedule::{Leg, Stretch, interventions, legs, stretches};
pub(crate) use timing::{cuts_for_pulses, whole_timetable};
pub(crate) use trajectory::Observed;
pub use trajectory::Trajectory;

/// `points` values from one end to the other, both included.
pub(crate) fn evenly((low, high): (f64, f64), points: usize) -> Vec<f64> {
    let last = points - 1;
    // Multiplying first keeps round values round, unless it overflows.
    let offset = |i: f64| Some((high - low) * i / last as f64).filter(|x| x.is_finite());
    let at = |i: f64| low + offset(i).unwrap_or((high - low) / last as f64 * i);
    (0..last).map(|i| at(i as f64).min(high)).chain([high]).collect()
}
