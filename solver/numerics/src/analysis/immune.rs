//! People who are immune from the start. In a closed population they stay so at the disease-free state, and lower R₀.

use rnought_api::ClassId;
use rnought_api::protocol::Immune;
use rnought_model::{Flow, Setup};

use super::Linearize;

/// A smaller effect on R₀ is not worth a sentence.
const NOTICEABLE: f64 = 0.005;

/// `None` unless R₀ would be higher with those people susceptible.
pub fn immune_at_start(setup: &Setup, r0: f64, linearize: Linearize) -> Option<Immune> {
    let (model, starts) = (setup.model, setup.starts());
    let homes = model.disease_free.susceptible();
    let count = model.classes.len();
    let (entering, leaving) =
        (Flow::by_class(&model.flows, count, |flow| flow.to), Flow::by_class(&model.flows, count, |flow| flow.from));
    let infects = |class: ClassId| leaving[class].iter().any(|flow| flow.new_infection);
    let follows_infection = |class: ClassId| {
        entering[class].iter().any(|flow| flow.from.is_some_and(|source| model.classes[source].infected))
    };
    let is_immune = |&class: &ClassId| {
        let is_other = !model.classes[class].infected && homes.binary_search(&class).is_err();
        is_other && starts[class] > 0.0 && (!infects(class) || follows_infection(class))
    };
    // Where nothing says who they would otherwise be, only one class can be meant.
    let home = |class: ClassId| {
        nearest_source(&entering, class, &homes).or(homes.first().copied().filter(|_| homes.len() == 1))
    };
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
fn nearest_source(entering: &[Vec<&Flow>], class: ClassId, homes: &[ClassId]) -> Option<ClassId> {
    let (mut reached, mut is_reached, mut next) = (vec![class], vec![false; entering.len()], 0);
    while let Some(&target) = reached.get(next) {
        if homes.binary_search(&target).is_ok() {
            return Some(target);
        }
        let sources = entering[target].iter().filter_map(|flow| flow.from);
        reached.extend(sources.filter(|&source| !std::mem::replace(&mut is_reached[source], true)));
        next += 1;
    }
    None
}
