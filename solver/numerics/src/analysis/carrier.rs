//! A class that carries infection though it is not marked as infected, as the recovered do if they relapse.
//!
//! Infection then returns by a way that F and V leave out, and their R₀ is no threshold (van den Driessche and Watmough,
//! 2002, condition A4).

use rnought_api::ClassId;
use rnought_expr::Evaluator;
use rnought_model::Setup;

/// One that a few cases fill, and that fills an infected class in turn. `state` is disease-free.
pub fn unmarked_carrier(setup: &Setup, parameters: &[f64], state: &[f64]) -> Option<ClassId> {
    let (model, tapes) = (setup.model, &setup.model.disease_free);
    let infects = |flow: usize| model.flows[flow].to.is_some_and(|class| model.classes[class].infected);
    if !tapes.by_uninfected.iter().any(|partial| infects(partial.flow)) {
        return None;
    }
    let mut machine = tapes.motion.machine(parameters);
    machine.run(setup.span.0, state);
    let slopes = tapes.by_uninfected.iter().zip(machine.outputs().skip(model.flows.len()));
    let acting: Vec<_> = slopes.filter(|(_, slope)| *slope > 0.0).map(|(partial, _)| partial).collect();

    let mut is_filled = vec![false; model.classes.len()];
    let mut next: Vec<ClassId> = tapes.by_infected.iter().filter_map(|partial| model.flows[partial.flow].to).collect();
    while let Some(class) = next.pop() {
        if !std::mem::replace(&mut is_filled[class], true) {
            let onward = acting.iter().filter(|partial| partial.class == class);
            next.extend(onward.filter_map(|partial| model.flows[partial.flow].to));
        }
    }
    acting.iter().find(|partial| infects(partial.flow) && is_filled[partial.class]).map(|partial| partial.class)
}
