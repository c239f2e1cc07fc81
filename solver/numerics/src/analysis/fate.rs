//! All equilibria of a setup, and which of them its own run is bound for.

use std::sync::Mutex;

use rnought_api::ClassId;
use rnought_api::error::NoR0;
use rnought_api::protocol::{Equilibrium, Fate, Stability, SteadyStates};
use rnought_model::Setup;

use super::stability::{disease_free_equilibrium, without_eigenvalues};
use super::{Linearizer, Steady, check_steady, large};
use crate::simulate::{self, Options};

/// How many time spans the run is followed for, at least.
const SPANS: f64 = 100.0;
/// A run has reached an equilibrium when it is within this share of it.
const NEAR: f64 = 0.05;
/// Of the long run, for each start of the search.
const STEPS_FOR_A_START: usize = 125;
/// Of the long run of a model that is too large for a search.
const STEPS_WITH_NO_SEARCH: usize = 1000;

/// A large model is searched in one way whatever is asked for, since it can afford few starts.
const STARTS_IF_LARGE: usize = 24;

/// The parameters, starts and span of a large model's last search, and what it found. The verdict, the equilibria and
/// the indices each ask for it.
type LastSearch = Mutex<Option<((Vec<f64>, Vec<Option<f64>>, (f64, f64)), SteadyStates)>>;

/// Searches where the run settles, along the branch from the threshold, and from up to `most_starts` other states.
/// A periodic model is not searched, and of a very large one only the run is followed.
pub fn steady_states(setup: &Setup, most_starts: usize) -> SteadyStates {
    if let Err(reason) = check_steady(setup.model) {
        let (disease_free, counters) = (Err(reason), setup.model.counters());
        return SteadyStates { disease_free, endemic: Vec::new(), fate: Fate::Unknown, counters, starts: 0 };
    }
    let last = setup.model.is_large.then(|| setup.model.disease_free.derived(LastSearch::default)?.lock().ok());
    let Some(mut last) = last.flatten() else { return search(setup, most_starts) };
    let values = (setup.parameters.clone(), setup.fixed_starts.clone(), setup.span);
    last.take_if(|last| last.0 != values);
    last.get_or_insert_with(|| (values, search(setup, STARTS_IF_LARGE))).1.clone()
}

fn search(setup: &Setup, most_starts: usize) -> SteadyStates {
    let mut linearizer = Linearizer::new(setup);
    let free = linearizer.disease_free(&setup.parameters);
    if !Steady::can_search(setup.model) {
        return where_the_run_rests(setup, free);
    }
    let mut steady = Steady::new(setup, &setup.parameters);
    let late = late_states(setup, STEPS_FOR_A_START * most_starts);
    let starts = steady.affordable(most_starts);

    let mut guesses = Vec::from_iter(late.as_ref().map(|[_, last]| last.clone()));
    let near = linearizer.at(&setup.parameters);
    if let Ok(near) = &near {
        guesses.extend(steady.guesses_on_branch(near));
    }
    guesses.extend(steady.scattered_guesses(free.as_deref().ok(), starts));
    let mut found = steady.search(guesses);
    found.retain(|state| !free.as_ref().is_ok_and(|free| steady.is_near(free, state, 1e-9)));
    let endemic: Vec<Equilibrium> = found.into_iter().map(|state| steady.endemic(state)).collect();
    SteadyStates {
        disease_free: free.map(|state| match near {
            Err(NoR0::NoSlope(_)) => without_eigenvalues(setup, state),
            // The infected and the uninfected cannot be taken apart.
            Err(NoR0::Carrier(_)) => steady.endemic(state),
            _ => disease_free_equilibrium(setup, state),
        }),
        fate: late.map_or(Fate::Unknown, |late| fate(&steady, &endemic, late)),
        counters: setup.model.counters(),
        endemic,
        starts,
    }
}

/// With no eigenvalues, which would cost the cube of the model's size.
fn where_the_run_rests(setup: &Setup, free: Result<Vec<f64>, NoR0>) -> SteadyStates {
    let (model, late) = (setup.model, late_states(setup, STEPS_WITH_NO_SEARCH));
    let (moving, people) = (large::moving(setup), model.people());
    let infected: Vec<_> = moving.iter().copied().filter(|&class| model.classes[class].infected).collect();
    let sum = |classes: &[_], state: &[f64]| classes.iter().map(|&class: &ClassId| state[class]).sum::<f64>();
    let (mut endemic, mut fate) = (Vec::new(), Fate::Unknown);
    if let Some([middle, last]) = late {
        let has_infection = |state: &[f64]| sum(&infected, state) > 1e-9 * sum(&people, state);
        let rest = has_infection(&last).then(|| large::rest_after(setup, last.clone())).flatten();
        let rest = rest.filter(|rest| has_infection(rest));
        let is_near = |rest: &Vec<f64>, state: &[f64]| {
            let gap =
                |classes: &[ClassId]| classes.iter().map(|&class| (rest[class] - state[class]).abs()).sum::<f64>();
            [&infected, &moving].into_iter().all(|classes| gap(classes) <= NEAR * sum(classes, rest))
        };
        fate = match &rest {
            // With no eigenvalue to say that it is stable, the run must have stayed there.
            Some(rest) if is_near(rest, &middle) && is_near(rest, &last) => Fate::Settles(0),
            Some(_) => Fate::Unknown,
            None => drift([&setup.starts(), &middle, &last].map(|state| sum(&people, state)), !has_infection(&last)),
        };
        endemic.extend(rest.map(|state| without_eigenvalues(setup, state)));
    }
    // The growth rate of a few cases is one of its eigenvalues.
    let grows =
        Linearizer::new(setup).at(&setup.parameters).is_ok_and(|near| near.growth_rate().is_ok_and(|rate| rate > 0.0));
    let stability = if grows { Stability::Unstable } else { Stability::Unknown };
    let disease_free = free.map(|state| Equilibrium { stability, ..without_eigenvalues(setup, state) });
    SteadyStates { disease_free, endemic, fate, counters: model.counters(), starts: 0 }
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
    let reached = |e: &Equilibrium| e.stability == Stability::Stable && steady.is_near(&e.state, &last, NEAR);
    let people = steady.setup.model.people();
    let [first, middle, end] =
        [&steady.setup.starts(), &middle, &last].map(|state| people.iter().map(|&class| state[class]).sum::<f64>());
    let is_clearing = steady.infected(&last) <= 1e-9 * end;
    match endemic.iter().position(reached) {
        Some(index) => Fate::Settles(index),
        None if endemic.iter().any(|e| e.stability == Stability::Stable) => Fate::Unknown,
        None => drift([first, middle, end], endemic.is_empty() && is_clearing),
    }
}

/// For a run that reaches no equilibrium, from its population at the start, half way and at the end.
fn drift([first, middle, end]: [f64; 3], is_clearing: bool) -> Fate {
    if end > 100.0 * first && end > 1.5 * middle {
        Fate::Unbounded
    } else if end < 0.01 * first && end < 0.5 * middle {
        Fate::Dwindles
    } else if is_clearing {
        Fate::Clears
    } else {
        Fate::Unknown
    }
}
