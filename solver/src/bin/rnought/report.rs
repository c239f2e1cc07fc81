//! `rnought report`.

use rnought_api::ClassId;
use rnought_api::protocol::{
    Describe, Equilibria, Equilibrium, Explore, FindPeriod, Regime, Report, Reproduction, Sensitivity, Simulate,
    Stability, SteadyStates,
};
use rnought_words::{Story, no_endemic, notes, seasons};
use serde_json::{Value, json};

use crate::failure::Outcome;
use crate::input::Loaded;
use crate::output::{note, object};

pub fn report(loaded: &Loaded) -> Outcome<Value> {
    let trajectory = loaded.ask(Simulate(11))?;
    let (description, exploration) = (loaded.ask(Describe)?, loaded.ask(Explore::default())?);
    let (Reproduction { r0, growth_rate, disease_free, thresholds, poles }, steady) =
        (loaded.ask(Report)?, loaded.ask(Equilibria)?);
    let story = Story::of(&description, &exploration, Some(&steady));
    note(format!("{} {}", story.headline, story.run));
    note(if r0.is_ok() { story.meaning } else { notes::undefined_r0(&story.meaning) });
    story.notes.into_iter().chain(loaded.ask(FindPeriod)?.as_ref().map(seasons::period_offer)).for_each(note);
    let classes = || description.classes.iter().map(|class| &class.quantity.name);
    let parameters = || description.parameters.iter().map(|parameter| &parameter.quantity.name);
    let columns = trajectory.columns.into_iter().take(description.classes.len());
    let indices = loaded.ask(Sensitivity)?.r0;
    if let (Ok(_), Err(reason)) = (&r0, &indices) {
        note(notes::no_indices(reason));
    }
    if exploration.verdict.basis.is_cycle() {
        note(seasons::NO_EQUILIBRIA);
    } else if description.has_infected() {
        note_what_is_missing(&steady, exploration.verdict.regime);
    }
    let equilibrium = |equilibrium: &Equilibrium| {
        let values = ClassId::enumerate(&equilibrium.state)
            .map(|(class, value)| (!steady.counters.contains(&class)).then_some(*value));
        json!({
            "state": object(classes().zip(values)),
            "eigenvalues": equilibrium.eigenvalues,
            "stable": (equilibrium.stability != Stability::Unknown).then_some(equilibrium.stability == Stability::Stable),
        })
    };
    Ok(json!({
        "r0": r0.ok(),
        "growth_rate": growth_rate.ok(),
        "disease_free": disease_free.ok().map(|state| object(classes().zip(state))),
        "sensitivity": object(parameters().zip(indices.unwrap_or_default())),
        "thresholds": object(parameters().zip(thresholds)),
        "poles": object(parameters().zip(poles)),
        "endemic": steady.endemic.iter().filter(|found| found.prevalence != 0.0).map(equilibrium).collect::<Vec<_>>(),
        "trajectory": object([("t".into(), trajectory.times)].into_iter().chain(columns)),
    }))
}

fn note_what_is_missing(steady: &SteadyStates, regime: Regime) {
    if steady.endemic.is_empty() {
        let (headline, reason) = no_endemic(steady, regime);
        note(format!("{headline} {reason}"));
    }
    if steady.endemic.iter().any(|found| found.stability == Stability::Unknown) {
        note(notes::UNKNOWN_STABILITY);
    }
    if !regime.is_verdict() {
        note(notes::NO_GROWTH_RATE);
    }
}
