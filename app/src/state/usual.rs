//! The parameters that the views open on, until the user picks others.

use rnought_api::ParameterId;
use rnought_api::description::Description;
use rnought_api::scenario::{Scenario, Source};

/// The catalogue's choice, or else transmission if that may be changed, or else a lever that moves R₀.
pub fn featured(source: &Source, model: &Description) -> Option<ParameterId> {
    let chosen = source.built_in().and_then(|entry| model.parameter(&entry.featured));
    let transmission = model.transmission.filter(|&parameter| model.may_be_lever(parameter));
    let rank = |&parameter: &ParameterId| {
        (!model.parameters[parameter].moves_r0, !model.may_be_lever(parameter), !model.drives_infection(parameter))
    };
    chosen.or(transmission).or_else(|| model.parameter_ids().min_by_key(rank))
}

pub fn levers(model: &Description, scenario: &Scenario) -> Vec<ParameterId> {
    let marked = &scenario.options.levers;
    match (&model.levers[..], &marked[..]) {
        ([], []) => Vec::from_iter(model.transmission),
        ([], _) => model.parameter_ids().filter(|&p| marked.contains(&model.parameters[p].quantity.name)).collect(),
        (own, _) => own.to_vec(),
    }
}
