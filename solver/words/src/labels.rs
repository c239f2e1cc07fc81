//! What things are called on a chart or in a table.

use rnought_api::SeriesId;
use rnought_api::description::{Description, Quantity};
use rnought_api::name::{is_scale, shown};

use crate::capitalised;
use crate::number::significant;

/// `k₁ Treatment of the unaware`.
pub fn label(quantity: &Quantity) -> String {
    if is_scale(&quantity.name) && !quantity.description.is_empty() {
        return format!("{} ({})", shown(&quantity.name), quantity.description);
    }
    format!("{} {}", shown(&quantity.name), quantity.description).trim_end().to_owned()
}

/// `treatment of the unaware (k₁)`.
pub fn in_sentence(quantity: &Quantity) -> String {
    let mut letters = quantity.description.chars();
    match (letters.next(), letters.as_str()) {
        (None, _) => shown(&quantity.name),
        (Some(first), rest) if rest.starts_with(char::is_lowercase) => {
            format!("{}{rest} ({})", first.to_lowercase(), shown(&quantity.name))
        }
        _ => format!("{} ({})", quantity.description, shown(&quantity.name)),
    }
}

pub fn series_label(model: &Description, series: SeriesId) -> String {
    match series {
        SeriesId::Class(class) => label(&model.classes[class].quantity),
        SeriesId::Output(output) if model.summed_by(output).is_some() => {
            format!("{}, sum of all groups", label(&model.outputs[output]))
        }
        SeriesId::Output(output) => label(&model.outputs[output]),
        SeriesId::NewInfections => "New infections so far".into(),
        SeriesId::ShareInfected => "Share infected".into(),
        SeriesId::AllInfected => "All infected".into(),
    }
}

pub fn model_title(model: &Description) -> String {
    if model.title.is_empty() { "Your model".into() } else { model.title.clone() }
}

pub fn time_title(model: &Description) -> String {
    if model.unit.is_empty() { "Time".into() } else { capitalised(&model.unit) }
}

/// The change from one value to another: `+114%`.
pub fn change(from: f64, to: f64) -> String {
    match (to - from) / from.abs() {
        share if !share.is_finite() => String::new(),
        share if share >= 20.0 => format!("×{}", significant(to / from, 2)),
        share => format!("{}{}%", if share > 0.0 { "+" } else { "" }, significant(100.0 * share, 2)),
    }
}

/// R₀ as the page always shows it.
pub fn r0(value: f64) -> String {
    match value {
        _ if !value.is_finite() => "undefined".into(),
        ..1e7 => format!("{value:.4}"),
        _ => significant(value, 5),
    }
}
