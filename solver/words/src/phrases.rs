//! Times, amounts and lists, as they stand in a sentence.

use rnought_api::description::Description;
use rnought_api::number::rounded;
use rnought_api::protocol::FEWEST_PEOPLE;
use rnought_api::scenario::TimeUnit;

use crate::number::{YEARS, significant};

pub const FROZEN_RATES: &str = "Rates change with time, and this is for the rates at the start.";

/// `year`, for a model whose unit is `years`.
pub fn one_unit(model: &Description) -> &str {
    match model.unit.as_str() {
        "" => "unit of time",
        unit if unit.len() > 2 => unit.strip_suffix('s').unwrap_or(unit),
        unit => unit,
    }
}

/// `2.8 years`.
pub fn duration(model: &Description, length: f64) -> String {
    match (significant(length, 2), model.unit.as_str()) {
        (one, _) if one == "1" => format!("1 {}", one_unit(model)),
        (length, "") => format!("{length} units of time"),
        (length, unit) => format!("{length} {unit}"),
    }
}

/// `12 days`, in place of `0.032 years`.
pub fn easy_duration(model: &Description, length: f64) -> String {
    let unit = TimeUnit::of(&model.unit).filter(|unit| unit.days() > 1.0 && length < 0.5);
    match unit.map(|unit| significant(length * unit.days(), 2)) {
        Some(one) if one == "1" => "1 day".into(),
        Some(days) => format!("{days} days"),
        None => duration(model, length),
    }
}

/// `year 21`, `year 2026`. It has two digits of the time since the start, or more if that is whole.
pub fn moment(model: &Description, time: f64) -> String {
    let elapsed = (time - model.span.0).abs();
    let more_digits = if elapsed > 0.0 { time.abs().log10().floor() - elapsed.log10().floor() } else { 4.0 };
    let text = significant(time, 2 + more_digits.clamp(0.0, 10.0) as usize);
    let time = if text.len() <= "2,026.5".len() || YEARS.contains(&time) { text.replace(',', "") } else { text };
    if model.unit.is_empty() { format!("t = {time}") } else { format!("{} {time}", one_unit(model)) }
}

/// `1,230`, `61.6 million`. Where the classes add up to a small `population`, they are shares or millions.
pub fn amount(value: f64, population: f64) -> String {
    match rounded(value, 3) {
        _ if population < FEWEST_PEOPLE || value <= 0.0 => significant(value, 3),
        ..0.995 => "less than 1".into(),
        near @ ..1e6 => significant(near.round(), 3),
        near @ ..1e9 => format!("{} million", significant(near / 1e6, 3)),
        near @ ..1e12 => format!("{} billion", significant(near / 1e9, 3)),
        near => significant(near, 3),
    }
}

/// The same for a difference.
pub fn signed_amount(value: f64, population: f64) -> String {
    match amount(value.abs(), population) {
        size if value < 0.0 && !size.starts_with("less") => format!("−{size}"),
        size => size,
    }
}

/// `a, b and c`.
pub fn listed(items: impl IntoIterator<Item = String>) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    if items.len() > 8 {
        let more = items.split_off(6).len();
        items.push(format!("{more} more"));
    }
    match items.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, others)) => format!("{} and {last}", others.join(", ")),
        None => String::new(),
    }
}

/// A Greek letter stays, since its capital is another symbol.
pub fn capitalised(text: &str) -> String {
    if text.starts_with(|first| rnought_api::name::greek_name(first).is_some()) {
        return text.into();
    }
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// Text from a link or a file, cut short enough to quote.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("“{}…”", &text[..end]),
        None => format!("“{text}”"),
    }
}

/// `1,000`.
pub fn count(number: usize) -> String {
    significant(number as f64, 9)
}

/// `256 KB`, `20 MB`.
pub fn size(bytes: usize) -> String {
    if bytes < 1 << 20 { format!("{} KB", bytes >> 10) } else { format!("{} MB", bytes >> 20) }
}

/// The first dozen, in quotes.
pub fn some_of(names: &[String]) -> String {
    let first: Vec<String> = names.iter().take(12).map(|name| format!("“{name}”")).collect();
    first.join(", ") + if names.len() > first.len() { " and more" } else { "" }
}

/// Without the sentences that say what to type, which mean nothing on paper.
pub(crate) fn without_advice(text: &str) -> String {
    text.split_inclusive(". ").filter(|sentence| !sentence.contains('`')).collect::<String>().trim_end().into()
}
