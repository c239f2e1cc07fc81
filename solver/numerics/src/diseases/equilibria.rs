//! The equilibria of a model with several diseases. Newton's method seldom empties a class, so it also starts from states
//! in which some diseases are absent.

use std::collections::BTreeSet;

use rnought_api::protocol::{DiseaseSet, Fate, Stability, SteadyStates};
use rnought_model::{Compiled, Setup};

use crate::analysis::{Linearizer, Steady, steady_states};

/// Past this, only the usual search is made, since each step costs the cube of the size.
pub const MOST_CLASSES: usize = 200;
const THOROUGH_STARTS: usize = 64;
/// For each set of diseases.
const FEW_STARTS: usize = 6;

#[derive(Clone, Copy, PartialEq)]
pub enum Effort {
    Thorough,
    /// For one point among the many of a map.
    Quick,
}

pub fn every_equilibrium(setup: &Setup) -> SteadyStates {
    let mut states = steady_states(setup, THOROUGH_STARTS);
    if setup.model.diseases.len() < 2 || setup.model.is_periodic() || setup.model.classes.len() > MOST_CLASSES {
        return states;
    }
    let mut steady = Steady::new(setup, &setup.parameters);
    let free = states.disease_free.as_ref().ok().map(|free| free.state.as_slice());
    let guesses = steady.with_some_absent(&steady.scattered_guesses(free, steady.affordable(FEW_STARTS)));
    states.starts += guesses.len();
    let reached = if let Fate::Settles(index) = states.fate { Some(states.endemic[index].state.clone()) } else { None };
    for state in steady.search(guesses) {
        if !states.endemic.iter().any(|known| steady.is_near(&known.state, &state, 1e-6)) {
            states.endemic.push(steady.endemic(state));
        }
    }
    // Equal strains have a line of equilibria. One point of it stands for the rest.
    let mut on_edge = BTreeSet::new();
    states.endemic.retain(|found| {
        let is_reached = Some(&found.state) == reached.as_ref();
        found.stability != Stability::Marginal || on_edge.insert(present(setup.model, &found.state)) || is_reached
    });
    states.endemic.sort_by(|a, b| steady.infected(&b.state).total_cmp(&steady.infected(&a.state)));
    if let Some(index) = states.endemic.iter().position(|found| Some(&found.state) == reached.as_ref()) {
        states.fate = Fate::Settles(index);
    }
    states
}

/// The stable equilibria with infection in them, the most infected first.
pub fn stable_states(setup: &Setup, effort: Effort) -> Vec<Vec<f64>> {
    if effort == Effort::Thorough {
        return stable(every_equilibrium(setup));
    }
    let (mut steady, near) = (Steady::new(setup, &setup.parameters), Linearizer::new(setup).at(&setup.parameters).ok());
    let mut guesses = steady.scattered_guesses(near.as_ref().map(|near| near.state.as_slice()), FEW_STARTS);
    guesses.extend(steady.with_some_absent(&guesses));
    let found = stable_from(&mut steady, guesses);
    match near.filter(|near| found.is_empty() && near.growth_rate().is_ok_and(|growth| growth > 0.0)) {
        Some(near) => {
            let guesses = steady.guesses_on_branch(&near);
            stable_from(&mut steady, guesses)
        }
        None => found,
    }
}

/// Whether a stable equilibrium with every disease in it is found.
pub fn all_can_stay(setup: &Setup, effort: Effort) -> bool {
    let states = match effort {
        Effort::Thorough => stable(steady_states(setup, THOROUGH_STARTS)),
        Effort::Quick => {
            let (mut steady, free) =
                (Steady::new(setup, &setup.parameters), Linearizer::new(setup).disease_free(&setup.parameters).ok());
            let guesses = steady.scattered_guesses(free.as_deref(), FEW_STARTS);
            stable_from(&mut steady, guesses)
        }
    };
    states.iter().any(|state| present(setup.model, state) == DiseaseSet::of(0..setup.model.diseases.len()))
}

pub fn present(model: &Compiled, state: &[f64]) -> DiseaseSet {
    DiseaseSet::present(model.diseases.iter().map(|disease| &disease.classes), state)
}

/// Where no eigenvalues were found, a run that settles there has to do.
fn stable(SteadyStates { endemic, fate, .. }: SteadyStates) -> Vec<Vec<f64>> {
    let is_stable = |index: usize, stability| stability == Stability::Stable || fate == Fate::Settles(index);
    let kept = endemic.into_iter().enumerate().filter(|(index, found)| is_stable(*index, found.stability));
    kept.map(|(_, found)| found.state).collect()
}

fn stable_from(steady: &mut Steady, guesses: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
    let mut found = steady.search(guesses);
    found.retain(|state| steady.endemic(state.clone()).stability == Stability::Stable);
    found
}
