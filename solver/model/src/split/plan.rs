//! Checks what a split asks for, before any text is written.

use std::collections::HashSet;

use rnought_api::error::SplitError;
use rnought_api::limits;
use rnought_api::name::{canonical, element};
use rnought_api::protocol::{Mixing, Split};

use crate::parts::Parts;

/// With names that a model's text can hold.
pub fn checked(plan: &Split, model: &Parts) -> Result<Split, SplitError> {
    check_size(plan, model)?;
    let mut plan = Split { title: plain(&plan.title), ..plan.clone() };
    let mut seen = HashSet::new();
    for (place, group) in (1..).zip(&mut plan.groups) {
        let name =
            plain(&group.name).replace('[', "(").replace(']', ")").replace(", ", " ").replace([',', ':', '*'], "-");
        group.name = name.chars().take(limits::GROUP_NAME).collect::<String>().trim().to_owned();
        if group.name.is_empty() {
            return Err(SplitError::Unnamed(place));
        } else if !seen.insert(canonical(&element("", [&group.name]))) {
            return Err(SplitError::SameName(group.name.clone()));
        } else if !(group.size > 0.0 && group.size.is_finite()) {
            return Err(SplitError::SizeNotPositive(group.name.clone()));
        }
    }
    let groups = plan.groups.len();
    let is_whole = |values: &[f64]| values.len() == groups && values.iter().all(|value| value.is_finite());
    if let Some(short) = plan.differing.iter().find(|own| !is_whole(&own.values)) {
        return Err(SplitError::ValuesMissing(short.name.clone()));
    }
    match &plan.mixing {
        Mixing::Preferring(share) if !(0.0..=1.0).contains(share) => Err(SplitError::PreferenceOutOfRange),
        Mixing::OtherOnly if groups != 2 => Err(SplitError::OtherNeedsTwo),
        Mixing::Matrix { rows, .. } if rows.len() != groups || !rows.iter().all(|row| is_whole(row)) => {
            Err(SplitError::MatrixSize { rows: rows.len(), groups })
        }
        Mixing::Matrix { rows, .. } if rows.iter().flatten().any(|entry| *entry < 0.0) => {
            Err(SplitError::NegativeContacts)
        }
        _ => Ok(plan),
    }
}

fn check_size(plan: &Split, model: &Parts) -> Result<(), SplitError> {
    let groups = plan.groups.len();
    let classes = groups.saturating_mul(model.classes.len());
    if groups < 2 {
        return Err(SplitError::TooFewGroups);
    } else if classes > limits::CLASSES {
        return Err(SplitError::TooManyClasses(classes));
    }
    let pairs = if matches!(plan.mixing, Mixing::Matrix { .. }) { groups * groups } else { 0 };
    let values = model.parameters.len() + groups * (1 + plan.differing.len()) + pairs;
    if values > limits::ELEMENTS { Err(SplitError::TooManyValues(values)) } else { Ok(()) }
}

/// On one line, and with nothing that ends or escapes a quote.
fn plain(text: &str) -> String {
    let words = text.split(|c: char| c.is_whitespace() || c.is_control()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ").replace(['"', '“', '”', '„', '«', '»'], "'").replace('\\', "/")
}
