//! The parameter that a model's views open on, where its text does not say.

use rnought_api::ParameterId;
use rnought_expr::Id;

use super::Linearizer;

/// Each costs an R₀.
const MOST_TRIED: usize = 40;
const FEWEST_TRIED: usize = 4;
/// In flows and derivatives, for all that are tried.
const MOST_WORK: usize = 100_000;
const NUDGE: f64 = 1.01;

/// The parameter of transmission that raises R₀ most. Lowering it is the one advice that suits any model.
pub fn transmission_parameter(mut linearizer: Linearizer) -> Option<ParameterId> {
    let (setup, model) = (linearizer.setup, linearizer.setup.model);
    let parameters_of = |new_infection: bool| {
        let flows = model.flows.iter().filter(|flow| flow.new_infection == new_infection);
        let rates: Vec<Id> = flows.map(|flow| flow.rate).collect();
        let mut is_read = vec![false; model.parameters.len()];
        let inputs = model.graph.inputs_of(&rates).into_iter();
        inputs.filter_map(|input| model.inputs().as_parameter(input)).for_each(|parameter| is_read[parameter] = true);
        is_read
    };
    let (in_infections, elsewhere) = (parameters_of(true), parameters_of(false));
    // One that also sets births or a start, such as N₀, is not about transmission.
    let is_candidate = |&parameter: &ParameterId| {
        let moves_population = || model.disease_free.moved_by.binary_search(&parameter).is_ok();
        in_infections[parameter] && !model.is_element(parameter) && !moves_population()
    };
    let most_tried = (MOST_WORK / model.extent().max(1)).clamp(FEWEST_TRIED, MOST_TRIED);
    let [candidates, shared] = [false, true].map(|is_shared| -> Vec<ParameterId> {
        model.parameter_ids().filter(|&own| elsewhere[own] == is_shared).filter(is_candidate).take(most_tried).collect()
    });

    let mut growth = |nudged: Option<ParameterId>| {
        let mut parameters = setup.parameters.clone();
        nudged.inspect(|&parameter| parameters[parameter] *= NUDGE);
        linearizer.at(&parameters).and_then(|near| near.growth_rate()).ok()
    };
    let Some(present) = growth(None).filter(|growth| growth.is_finite()) else { return candidates.first().copied() };
    let mut strongest = |among: &[ParameterId]| {
        let rises: Vec<f64> = among.iter().map(|&own| growth(Some(own)).map_or(0.0, |g| g - present)).collect();
        let most = rises.iter().copied().fold(0.0, f64::max);
        // Factors such as c·β tie but for rounding, and the first declared is taken.
        among.iter().copied().zip(rises).find(|(_, rise)| *rise >= 0.999 * most)
    };
    let raises = |(_, rise): &(ParameterId, f64)| *rise > 1e-12 * present.abs();
    let own = strongest(&candidates);
    // Where reinfection speeds progression, β stands in that flow too.
    own.filter(raises).or_else(|| strongest(&shared).filter(raises)).or(own).map(|(parameter, _)| parameter)
}
