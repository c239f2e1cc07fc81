//! All equilibria of a setup, and which of them its own run is bound for.

use rnought_api::protocol::{Equilibrium, Fate, Stability, SteadyStates};
use rnought_model::Setup;

use super::stability::disease_free_equilibrium;
use super::{Linearizer, Steady, check_steady};
use crate::simulate::{self, Options};

/// How many time spans the run is followed for, at least.
const SPANS: f64 = 100.0;
/// Of the long run, for each start of the search.
const STEPS_FOR_A_START: usize = 125;

/// Searches where the run settles, along the branch from the threshold, and from up to `most_starts` other states.
/// A periodic model is not searched.
pub fn steady_states(setup: &Setup, most_starts: usize) -> SteadyStates {
    if let Err(reason) = check_steady(setup.model) {
        let (disease_free, counters) = (Err(reason), setup.model.counters());
        return SteadyStates { disease_free, endemic: Vec::new(), fate: Fate::Unknown, counters, starts: 0 };
    }
    let mut linearizer = Linearizer::new(setup);
    let free = linearizer.disease_free(&setup.parameters);
    let mut steady = Steady::new(setup, &setup.parameters);
    let late = late_states(setup, STEPS_FOR_A_START * most_starts);
    let starts = steady.affordable(most_starts);

    let mut guesses = Vec::from_iter(late.as_ref().map(|[_, last]| last.clone()));
    if let Ok(near) = linearizer.at(&setup.parameters) {
        guesses.extend(steady.guesses_on_branch(&near));
    }
    guesses.extend(steady.scattered_guesses(free.as_deref().ok(), starts));
    let mut found = steady.search(guesses);
    found.retain(|state| !free.as_ref().is_ok_and(|free| steady.is_near(free, state, 1e-9)));
    let endemic: Vec<Equilibrium> = found.into_iter().map(|state| steady.endemic(state)).collect();
    SteadyStates {
        disease_free: free.map(|state| disease_free_equilibrium(setup, state)),
        fate: late.map_or(Fate::Unknown, |late| fate(&steady, &endemic, late)),
        counters: setup.model.counters(),
        endemic,
        starts,
    }
}

/// The state half way through a long run with no interventions, and at its end or wherever it stopped. `None` if it
/// did not get through the first span.
fn late_states(setup: &Setup, most_steps: usize) -> Option<[Vec<f64>; 2]> {
    let long = Setup { span: (setup.span.0, setup.span.0 + SPANS * (setup.span.1 - setup.span.0)), ..setup.clone() };
    let options = Options { tolerance: 1e-5, keep_steps: true, most_steps, follow_time: false, ..Options::default() };
    let run = simulate::run(&long, &[], options).ok()?;
    let last = run.times.len().checked_sub(1).filter(|&last| run.times[last] >= setup.span.1)?;
    let middle = run.times.partition_point(|time| time - setup.span.0 < 0.5 * (run.times[last] - setup.span.0));
    Some([middle.min(last.saturating_sub(1)), last].map(|row| run.classes(row).to_vec()))
}

fn fate(steady: &Steady, endemic: &[Equilibrium], [middle, last]: [Vec<f64>; 2]) -> Fate {
    let reached = |e: &Equilibrium| e.stability == Stability::Stable && steady.is_near(&e.state, &last, 0.05);
    let people = steady.setup.model.people();
    let [first, middle, end] =
        [&steady.setup.starts(), &middle, &last].map(|state| people.iter().map(|&class| state[class]).sum::<f64>());
    let is_clearing = steady.infected(&last) <= 1e-9 * end;
    match endemic.iter().position(reached) {
        Some(index) => Fate::Settles(index),
        None if endemic.iter().any(|e| e.stability == Stability::Stable) => Fate::Unknown,
        None if end > 100.0 * first && end > 1.5 * middle => Fate::Unbounded,
        None if end < 0.01 * first && end < 0.5 * middle => Fate::Dwindles,
        None if endemic.is_empty() && is_clearing => Fate::Clears,
        None => Fate::Unknown,
    }
}
