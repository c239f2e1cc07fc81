//! The parameters and the series that the views open on, until the user picks others.

use rnought_api::description::Description;
use rnought_api::gathered::charted;
use rnought_api::scenario::{Change, Scenario, Source};
use rnought_api::{ParameterId, SeriesId};

/// The catalogue's choice, or else transmission if that may be changed, or else a lever that moves R₀.
pub fn featured(source: &Source, model: &Description) -> Option<ParameterId> {
    let chosen = source.built_in().and_then(|entry| model.parameter(&entry.featured));
    let transmission = model.transmission.filter(|&parameter| model.may_be_lever(parameter));
    let rank = |&parameter: &ParameterId| {
        (!model.parameters[parameter].moves_r0, !model.may_be_lever(parameter), !model.drives_infection(parameter))
    };
    chosen.or(transmission).or_else(|| model.leading_parameters().into_iter().min_by_key(rank))
}

pub fn levers(model: &Description, scenario: &Scenario) -> Vec<ParameterId> {
    let marked = &scenario.options.levers;
    match (&model.levers[..], &marked[..]) {
        ([], []) => Vec::from_iter(model.transmission),
        ([], _) => {
            let is_marked = |&p: &ParameterId| marked.contains(&model.parameters[p].quantity.name);
            model.leading_parameters().into_iter().filter(is_marked).collect()
        }
        (own, _) => own.to_vec(),
    }
}

/// The parameters that R₀ is kept traced against.
pub fn traced(model: &Description) -> Vec<ParameterId> {
    let leading = model.leading_parameters();
    let elements = model.levers.iter().copied().filter(|lever| !leading.contains(lever));
    leading.iter().copied().chain(elements).collect()
}

/// The classes and outputs that a scenario shows, aims at, watches or has data for. Only a model with groups, or a very
/// large one, leaves any out of a run.
pub fn named_series(model: &Description, scenario: &Scenario) -> Vec<SeriesId> {
    if model.groups.is_empty() && charted(model.classes.len()) == model.classes.len() {
        return Vec::new();
    }
    let watched = scenario.values.changes.iter().flat_map(|change| match change {
        Change::Reactive { watched, .. } => &watched[..],
        _ => &[],
    });
    let measured =
        scenario.data.iter().map(|series| &series.target).chain(scenario.options.target.iter().map(|aim| &aim.series));
    scenario.options.show.iter().chain(measured).chain(watched).filter_map(|name| model.series_named(name)).collect()
}
