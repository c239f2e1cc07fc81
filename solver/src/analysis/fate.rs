//! All equilibria of a setup, and which of them its own run is bound for.

use super::stability::disease_free_equilibrium;
use super::{Linearizer, Steady};
use crate::protocol::{Equilibrium, Fate, Stability, SteadyStates};
use crate::simulate::{self, Options};
use crate::text::words;
use crate::{R0Error, Setup};

/// How many time spans the run is followed for, at least.
const SPANS: f64 = 100.0;

pub fn steady_states(setup: &Setup, most_starts: usize) -> SteadyStates {
    let free = Linearizer::new(setup).disease_free(&setup.parameters);
    let mut steady = Steady::new(setup, &setup.parameters);
    let late = late_states(setup);
    let starts = steady.affordable(most_starts);
    let mut found = steady.search(free.as_deref().ok(), late.as_ref().map(|[_, last]| last.as_slice()), starts);
    found.retain(|state| !free.as_ref().is_ok_and(|free| steady.is_near(free, state, 1e-9)));
    let endemic: Vec<Equilibrium> = found.into_iter().filter_map(|state| steady.endemic(state)).collect();
    SteadyStates {
        disease_free: free
            .and_then(|state| disease_free_equilibrium(setup, state).ok_or(R0Error::Overflow))
            .map_err(words),
        fate: late.map_or(Fate::Unknown, |late| fate(&steady, &endemic, late)),
        counters: setup.model.counters(),
        endemic,
        starts,
    }
}

/// The state half way through a long run with no interventions, and at its end or wherever it stopped.
fn late_states(setup: &Setup) -> Option<[Vec<f64>; 2]> {
    let long = Setup { span: (setup.span.0, setup.span.0 + SPANS * (setup.span.1 - setup.span.0)), ..setup.clone() };
    let options = Options { tolerance: 1e-5, keep_steps: true, most_steps: 1500, intervene: false };
    let run = simulate::run(&long, &[], options).ok()?;
    let last = run.times.len().checked_sub(1)?;
    let middle = run.times.partition_point(|time| time - setup.span.0 < 0.5 * (run.times[last] - setup.span.0));
    Some([middle.min(last.saturating_sub(1)), last].map(|row| run.state(row)[..setup.model.classes.len()].to_vec()))
}

fn fate(steady: &Steady, endemic: &[Equilibrium], [middle, last]: [Vec<f64>; 2]) -> Fate {
    let reached = |e: &Equilibrium| e.stability == Stability::Stable && steady.is_near(&e.state, &last, 0.05);
    let [first, middle, end] = [&steady.setup.starts(), &middle, &last].map(|state| steady.population(state));
    match endemic.iter().position(reached) {
        Some(index) => Fate::Settles(index),
        None if endemic.iter().any(|e| e.stability == Stability::Stable) => Fate::Unknown,
        None if end > 100.0 * first && end > 1.5 * middle => Fate::Unbounded,
        None if end < 0.01 * first && end < 0.5 * middle => Fate::Dwindles,
        None => Fate::Unknown,
    }
}
