//! `rnought report`.

use rnought_solver::internal::protocol::{
    Describe, Equilibria, Equilibrium, Explore, Regime, Sensitivity, Stability, SteadyStates,
};
use rnought_solver::internal::words::{Story, no_endemic};
use serde_json::{Value, json};

use crate::Outcome;
use crate::input::Loaded;
use crate::output::{note, object};

pub fn report(loaded: &Loaded) -> Outcome<Value> {
    let (model, setup) = (&loaded.model, loaded.setup()?);
    let trajectory = setup.simulate(11)?;
    let (description, exploration) = (loaded.ask(Describe)?, loaded.ask(Explore::default())?);
    let (r0, steady) = (setup.r0(), loaded.ask(Equilibria)?);
    let story = Story::of(&description, &exploration, Some(&steady));
    note(format!("{} {}", story.headline, story.run));
    note(if r0.is_ok() { story.meaning } else { format!("R₀ is undefined. {}", story.meaning) });
    story.notes.into_iter().for_each(note);
    let (mut thresholds, mut poles) = (Vec::new(), Vec::new());
    for parameter in model.parameters() {
        thresholds.push((parameter, setup.thresholds(parameter)?));
        poles.push((parameter, setup.poles(parameter)?));
    }
    let classes = trajectory.columns().take(model.classes().len());
    let indices = loaded.ask(Sensitivity)?.r0;
    if let (Ok(_), Err(reason)) = (&r0, &indices) {
        note(format!("No sensitivity indices were found. {reason}"));
    }
    if description.has_infected() {
        note_what_is_missing(&steady, exploration.verdict.regime);
    }
    let equilibrium = |equilibrium: &Equilibrium| {
        let values = equilibrium
            .state
            .iter()
            .enumerate()
            .map(|(class, value)| (!steady.counters.contains(&class)).then_some(*value));
        json!({
            "state": object(model.classes().into_iter().zip(values)),
            "eigenvalues": equilibrium.eigenvalues,
            "stable": (equilibrium.stability != Stability::Unknown).then_some(equilibrium.stability == Stability::Stable),
        })
    };
    Ok(json!({
        "r0": r0.ok(),
        "growth_rate": setup.growth_rate().ok(),
        "disease_free": setup.disease_free().ok().map(|state| object(model.classes().into_iter().zip(state))),
        "sensitivity": object(model.parameters().into_iter().zip(indices.unwrap_or_default())),
        "thresholds": object(thresholds),
        "poles": object(poles),
        "endemic": steady.endemic.iter().filter(|found| found.prevalence != 0.0).map(equilibrium).collect::<Vec<_>>(),
        "trajectory": object([("t", trajectory.times())].into_iter().chain(classes)),
    }))
}

fn note_what_is_missing(steady: &SteadyStates, regime: Regime) {
    if steady.endemic.is_empty() {
        let (headline, reason) = no_endemic(steady, regime);
        note(format!("{headline} {reason}"));
    }
    if steady.endemic.iter().any(|found| found.stability == Stability::Unknown) {
        note("The eigenvalues of an endemic equilibrium were not found, so its stability is not known.");
    }
    if !regime.is_verdict() {
        note("Thresholds and poles can be found only where a parameter’s range has a growth rate.");
    }
}
