//! People who are immune from the start. In a closed population they stay so at the disease-free state, and lower R₀.

use rnought_api::ClassId;
use rnought_api::protocol::Immune;
use rnought_model::{Compiled, Flow, Setup};

use super::Linearize;

/// A smaller effect on R₀ is not worth a sentence.
const NOTICEABLE: f64 = 0.005;

/// `None` unless R₀ would be higher with those people susceptible.
pub fn immune_at_start(setup: &Setup, r0: f64, linearize: Linearize) -> Option<Immune> {
    let (model, starts) = (setup.model, setup.starts());
    let homes = model.disease_free.susceptible();
    let infects = |class: ClassId| model.flows.iter().any(|flow| flow.new_infection && flow.from == Some(class));
    let follows_infection = |class: ClassId| {
        let from_infected = |flow: &Flow| flow.from.is_some_and(|source| model.classes[source].infected);
        model.flows.iter().any(|flow| flow.to == Some(class) && from_infected(flow))
    };
    let is_immune = |&class: &ClassId| {
        let is_other = !model.classes[class].infected && !homes.contains(&class);
        is_other && starts[class] > 0.0 && (!infects(class) || follows_infection(class))
    };
    // Where nothing says who they would otherwise be, only one class can be meant.
    let home =
        |class: ClassId| nearest_source(model, class, &homes).or(homes.first().copied().filter(|_| homes.len() == 1));
    let classes: Vec<ClassId> =
        model.people().into_iter().filter(is_immune).filter(|&class| home(class).is_some()).collect();
    classes.first()?;
    let mut moved = starts.clone();
    for &class in &classes {
        moved[home(class)?] += std::mem::take(&mut moved[class]);
    }
    let susceptible = Setup { fixed_starts: moved.into_iter().map(Some).collect(), ..setup.clone() };
    let without = linearize(&susceptible).at(&setup.parameters).and_then(|near| near.r0()).ok()?;
    let total = |classes: &[ClassId]| classes.iter().map(|&class| starts[class]).sum::<f64>();
    (without > (1.0 + NOTICEABLE) * r0).then(|| Immune {
        share: total(&classes) / total(&model.people()),
        r0_without: without,
        classes,
    })
}

/// The one of `homes` from which the fewest flows lead to a class.
fn nearest_source(model: &Compiled, class: ClassId, homes: &[ClassId]) -> Option<ClassId> {
    let (mut reached, mut next) = (vec![class], 0);
    while let Some(&target) = reached.get(next) {
        for source in model.flows.iter().filter(|flow| flow.to == Some(target)).filter_map(|flow| flow.from) {
            if !reached.contains(&source) {
                reached.push(source);
            }
        }
        next += 1;
    }
    reached.into_iter().find(|class| homes.contains(class))
}
