//! `rnought report`.

use rnought_api::ClassId;
use rnought_api::description::Description;
use rnought_api::protocol::{
    Contest, Describe, DiseaseIndices, Equilibrium, EveryEquilibrium, Explore, FindDiseases, FindPeriod, Of, Regime,
    Report, Reproduction, Sensitivity, Simulate, Stability, SteadyStates,
};
use rnought_words::{Story, diseases, no_endemic, notes, seasons};
use serde_json::{Value, json};

use crate::failure::Outcome;
use crate::input::Loaded;
use crate::output::{note, object};

pub fn report(loaded: &Loaded) -> Outcome<Value> {
    let trajectory = loaded.ask(Simulate(11))?;
    let (description, exploration) = (loaded.ask(Describe)?, loaded.ask(Explore::default())?);
    let (Reproduction { r0, growth_rate, disease_free, thresholds, poles }, steady) =
        (loaded.ask(Report)?, loaded.ask(EveryEquilibrium)?);
    let story = Story::of(&description, &exploration, Some(&steady));
    note(format!("{} {}", story.headline, story.run));
    note(if r0.is_ok() { story.meaning } else { notes::undefined_r0(&story.meaning) });
    story.notes.into_iter().chain(loaded.ask(FindPeriod)?.as_ref().map(seasons::period_offer)).for_each(note);
    loaded.ask(FindDiseases)?.iter().map(diseases::offer).for_each(note);
    if thresholds.contains(&None) {
        note(notes::NOT_SEARCHED);
    }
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
        let mut found = json!({
            "state": object(classes().zip(values)),
            "eigenvalues": equilibrium.eigenvalues,
            "stable": (equilibrium.stability != Stability::Unknown).then_some(equilibrium.stability == Stability::Stable),
        });
        if description.has_diseases() {
            let present = description.diseases_in(&equilibrium.state).members().into_iter();
            found["diseases"] = present.map(|disease| description.diseases[disease].0.name.as_str()).collect();
        }
        found
    };
    let mut report = json!({
        "r0": r0.ok(),
        "growth_rate": growth_rate.ok(),
        "disease_free": disease_free.ok().map(|state| object(classes().zip(state))),
        "sensitivity": object(parameters().zip(indices.unwrap_or_default())),
        "thresholds": object(parameters().zip(thresholds)),
        "poles": object(parameters().zip(poles)),
        "endemic": steady.endemic.iter().filter(|found| found.prevalence != 0.0).map(equilibrium).collect::<Vec<_>>(),
        "trajectory": object([("t".into(), trajectory.times)].into_iter().chain(columns)),
    });
    if description.has_diseases() {
        report["diseases"] = each_disease(loaded, &description)?;
    }
    Ok(report)
}

fn each_disease(loaded: &Loaded, model: &Description) -> Outcome<Value> {
    let standings = loaded.ask(Contest)?;
    note(format!(
        "{} {}",
        diseases::each_r0(model, &standings.alone),
        diseases::persistence(model, &standings.persistence)
    ));
    let parameters = || model.parameters.iter().map(|parameter| &parameter.quantity.name);
    let mut entries = Vec::new();
    for (disease, (quantity, _)) in model.diseases.iter().enumerate() {
        note(format!("{}: {}", diseases::name(model, disease), diseases::standing(model, &standings, disease)));
        let Reproduction { r0, growth_rate, thresholds, poles, .. } =
            loaded.ask(Of { disease: Some(disease), question: Report })?;
        let entry = json!({
            "r0": r0.ok(),
            "invasion": standings.invasion_number(disease),
            "growth_rate": growth_rate.ok(),
            "sensitivity": object(parameters().zip(loaded.ask(DiseaseIndices(disease)).unwrap_or_default())),
            "thresholds": object(parameters().zip(thresholds)),
            "poles": object(parameters().zip(poles)),
        });
        entries.push((&quantity.name, entry));
    }
    standings.doubts.iter().for_each(|doubt| note(diseases::doubt(model, doubt)));
    Ok(object(entries))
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
