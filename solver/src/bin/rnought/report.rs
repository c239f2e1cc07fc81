//! `rnought report`.

use rnought_solver::internal::protocol::{Equilibria, Equilibrium, Sensitivity, Stability};
use serde_json::{Value, json};

use crate::Outcome;
use crate::input::Loaded;
use crate::output::object;

pub fn report(loaded: &Loaded) -> Outcome<Value> {
    let (model, setup) = (&loaded.model, loaded.setup()?);
    let trajectory = setup.simulate(11)?;
    let r0 = setup.r0().inspect_err(|reason| eprintln!("note: R₀ is undefined. {reason}"));
    trajectory.stopped().inspect(|reason| eprintln!("note: {reason}"));
    let (mut thresholds, mut poles) = (Vec::new(), Vec::new());
    for parameter in model.parameters() {
        thresholds.push((parameter, setup.thresholds(parameter)?));
        poles.push((parameter, setup.poles(parameter)?));
    }
    let classes = trajectory.columns().take(model.classes().len());
    let (indices, steady) = (loaded.ask(Sensitivity)?.r0.unwrap_or_default(), loaded.ask(Equilibria)?);
    let equilibrium = |equilibrium: &Equilibrium| {
        let values = equilibrium
            .state
            .iter()
            .enumerate()
            .map(|(class, value)| (!steady.counters.contains(&class)).then_some(*value));
        json!({
            "state": object(model.classes().into_iter().zip(values)),
            "eigenvalues": equilibrium.eigenvalues,
            "stable": equilibrium.stability == Stability::Stable,
        })
    };
    Ok(json!({
        "r0": r0.ok(),
        "growth_rate": setup.growth_rate().ok(),
        "disease_free": setup.disease_free().ok().map(|state| object(model.classes().into_iter().zip(state))),
        "sensitivity": object(model.parameters().into_iter().zip(indices)),
        "thresholds": object(thresholds),
        "poles": object(poles),
        "endemic": steady.endemic.iter().filter(|found| found.prevalence != 0.0).map(equilibrium).collect::<Vec<_>>(),
        "trajectory": object([("t", trajectory.times())].into_iter().chain(classes)),
    }))
}
