//! The parameter that a model's views open on, where its text does not say.

use rnought_api::ParameterId;
use rnought_expr::Id;

use super::Linearizer;

/// Each costs an R₀.
const MOST_TRIED: usize = 40;
const NUDGE: f64 = 1.01;

/// The parameter of transmission that raises R₀ most. Lowering it is the one advice that suits any model.
pub fn transmission_parameter(mut linearizer: Linearizer) -> Option<ParameterId> {
    let (setup, model) = (linearizer.setup, linearizer.setup.model);
    let parameters_of = |new_infection: bool| {
        let flows = model.flows.iter().filter(|flow| flow.new_infection == new_infection);
        let rates: Vec<Id> = flows.map(|flow| flow.rate).collect();
        let inputs = model.graph.inputs_of(&rates).into_iter();
        inputs.filter_map(|input| model.inputs().as_parameter(input)).collect::<Vec<ParameterId>>()
    };
    let (mut candidates, elsewhere) = (parameters_of(true), parameters_of(false));
    // One that also sets births or a start, such as N₀, is not about transmission.
    candidates.retain(|parameter| !elsewhere.contains(parameter) && !model.disease_free.moved_by.contains(parameter));
    tiny_sort::stable::sort(&mut candidates);
    candidates.truncate(MOST_TRIED);

    let mut growth = |nudged: Option<ParameterId>| {
        let mut parameters = setup.parameters.clone();
        nudged.inspect(|&parameter| parameters[parameter] *= NUDGE);
        linearizer.at(&parameters).and_then(|near| near.growth_rate()).ok()
    };
    let Some(present) = growth(None).filter(|growth| growth.is_finite()) else { return candidates.first().copied() };
    let rises: Vec<f64> =
        candidates.iter().map(|&parameter| growth(Some(parameter)).map_or(0.0, |g| g - present)).collect();
    let most = rises.iter().copied().fold(0.0, f64::max);
    // Factors such as c·β tie but for rounding, and the first declared is taken.
    candidates.into_iter().zip(rises).find(|(_, rise)| *rise >= 0.999 * most).map(|(parameter, _)| parameter)
}
