//! Phrases that several views share.

use rnought_solver::internal::name::shown;
use rnought_solver::internal::number::significant;
use rnought_solver::internal::protocol::{
    ALL_INFECTED, Description, EFFECTIVE_R, NEW_INFECTIONS, Quantity, SHARE_INFECTED,
};
use rnought_solver::internal::scenario::{Change, Key, Options, TIME_SPAN};
pub use rnought_solver::internal::words::{duration, listed, moment, one_unit};

/// `k₁ Treatment of the unaware`.
pub fn label(quantity: &Quantity) -> String {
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

/// Each one's name and label, for a list to pick from.
pub fn choices<'q>(quantities: impl Iterator<Item = &'q Quantity>) -> Vec<(String, String)> {
    quantities.map(|quantity| (quantity.name.clone(), label(quantity))).collect()
}

/// The name and the label of each slider: the parameters, the starts, and last the time span.
pub fn sliders(model: &Description) -> Vec<(String, String)> {
    let starts = model
        .classes
        .iter()
        .map(|class| (class.quantity.name.clone(), format!("{}, at the start", label(&class.quantity))));
    let parameters = choices(model.parameters.iter().map(|parameter| &parameter.quantity));
    parameters.into_iter().chain(starts).chain([(TIME_SPAN.into(), "Time span".into())]).collect()
}

/// The name of the series that many runs are shown of.
pub fn chosen_series(model: &Description, options: &Options) -> String {
    let first = if model.has_infected() { ALL_INFECTED } else { &model.classes[0].quantity.name };
    options.get(Key::Of).unwrap_or(first).to_owned()
}

pub fn series(model: &Description, name: &str) -> String {
    let derived = match name {
        NEW_INFECTIONS => "New infections",
        SHARE_INFECTED => "Share infected",
        EFFECTIVE_R => "R(t)",
        _ => "All infected",
    };
    model.series().find(|series| series.name == name).map_or(derived.into(), label)
}

/// `k₁ × 2`.
pub fn intervention(change: &Change) -> String {
    format!("{} {} {}", shown(&change.parameter), if change.scales { '×' } else { '=' }, significant(change.amount, 4))
}

pub fn model_title(model: &Description) -> String {
    if model.title.is_empty() { "Your model".into() } else { model.title.clone() }
}

pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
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
