//! What a model offers to pick from.

use rnought_api::description::{Description, Quantity};
use rnought_api::scenario::{Options, TIME_SPAN};
use rnought_api::{ClassId, ParameterId, SeriesId};
use rnought_words::{label, series_label};

/// Each one's name and label, for a list to pick from.
pub fn quantities<'q>(quantities: impl Iterator<Item = &'q Quantity>) -> Vec<(String, String)> {
    quantities.map(|quantity| (quantity.name.clone(), label(quantity))).collect()
}

pub fn parameters(model: &Description, parameters: Vec<ParameterId>) -> Vec<(String, String)> {
    quantities(parameters.into_iter().map(|parameter| &model.parameters[parameter].quantity))
}

/// One element of a large table is listed while it is chosen.
pub fn offered_with(model: &Description, chosen: Option<ParameterId>) -> Vec<ParameterId> {
    let mut offered = model.offered_parameters();
    offered.extend(chosen.filter(|chosen| !offered.contains(chosen)));
    offered
}

pub fn series(model: &Description, series: impl IntoIterator<Item = SeriesId>) -> Vec<(String, String)> {
    series.into_iter().map(|series| (model.series_name(series).into(), series_label(model, series))).collect()
}

/// The name and the label of each slider: the parameters, the starts, and last the time span.
pub fn sliders(model: &Description) -> Vec<(String, String)> {
    let starts = model
        .offered_starts()
        .map(|class| &model.classes[class])
        .map(|class| (class.quantity.name.clone(), format!("{}, at the start", label(&class.quantity))));
    let parameters = parameters(model, model.offered_parameters());
    parameters.into_iter().chain(starts).chain([(TIME_SPAN.into(), "Time span".into())]).collect()
}

/// The series that many runs are shown of.
pub fn chosen_series(model: &Description, options: &Options) -> SeriesId {
    let first = if model.has_infected() { SeriesId::AllInfected } else { SeriesId::Class(ClassId(0)) };
    options.of.as_deref().and_then(|name| model.series_named(name)).unwrap_or(first)
}
