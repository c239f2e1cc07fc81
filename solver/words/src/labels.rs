//! What things are called on a chart or in a table.

use rnought_api::SeriesId;
use rnought_api::description::{Description, Headcount, Quantity};
use rnought_api::name::{is_scale, shown};
use rnought_api::protocol::FEWEST_PEOPLE;

use crate::capitalised;
use crate::number::significant;

/// `k₁ Treatment of the unaware`.
pub fn label(quantity: &Quantity) -> String {
    if is_scale(&quantity.name) && !quantity.description.is_empty() {
        return format!("{} ({})", shown(&quantity.name), quantity.description);
    }
    format!("{} {}", shown(&quantity.name), quantity.description).trim_end().to_owned()
}

/// `Treatment of the unaware, k₁`.
pub fn axis_title(quantity: &Quantity) -> String {
    match quantity.description.is_empty() || is_scale(&quantity.name) {
        true => label(quantity),
        false => format!("{}, {}", quantity.description, shown(&quantity.name)),
    }
}

/// For a chart or a table that adds up the infected, if they may be of several species.
pub fn pooled(model: &Description) -> Option<&'static str> {
    (model.headcount == Headcount::Groups && model.groups.splitting().next().is_none())
        .then_some("Totals and shares add up all groups that nobody moves between, such as hosts and vectors.")
}

/// The name of such a total.
pub fn pooled_name(model: &Description, name: &str) -> String {
    pooled(model).map_or(name.into(), |_| format!("{name}, all groups together"))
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

/// What the sizes of the classes are, for an axis.
pub fn class_measure(model: &Description) -> &'static str {
    let is_count = model.classes.iter().all(|class| class.holds_people) && model.people() >= FEWEST_PEOPLE;
    match model.headcount {
        Headcount::One if is_count => "Number of people",
        // Some may be mosquitoes.
        Headcount::Groups if is_count => "Number of individuals",
        _ => "Size of class",
    }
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

/// A text in pieces, each with whether it is a subscript, as the `T` of `I_T` is.
pub fn subscripts(text: &str) -> Vec<(&str, bool)> {
    let (mut pieces, mut from) = (Vec::new(), 0);
    for (place, _) in text.match_indices('_') {
        let mut before = text[..place].chars().rev();
        let is_symbol = before.next().is_some_and(char::is_alphabetic)
            && before.next().is_none_or(|c| !c.is_alphanumeric() && c != '_');
        let rest = &text[place + 1..];
        let length = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
        if is_symbol && length > 0 {
            pieces.extend([(&text[from..place], false), (&rest[..length], true)]);
            from = place + 1 + length;
        }
    }
    pieces.extend((from < text.len()).then(|| (&text[from..], false)));
    pieces
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_one_letter_takes_a_subscript() {
        let pieces = super::subscripts("β_H·I_a_b, time_to_aids x_");
        assert_eq!(pieces, [("β", false), ("H", true), ("·I", false), ("a_b", true), (", time_to_aids x_", false)]);
    }
}
