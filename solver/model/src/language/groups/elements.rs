//! Writes a scenario's values for elements, and its scales, into a model's text. A text has no scales of its own.

use rnought_api::groups::Groups;
use rnought_api::name::{SCALE, element, is_scale, parts, quoted, same};
use rnought_api::number::{exact, rounded};
use rnought_api::scenario::{Change, Values};

use crate::syntax::{Declaration, Expr, Form, Span};

/// A value for the elements in some groups: for each letter, one group or all.
type Given = (Vec<Option<usize>>, f64);

fn scale_of(stem: &str, values: &Values) -> f64 {
    let scale = element(stem, [SCALE]);
    values.set.iter().rfind(|(name, _)| same(name, &scale)).map_or(1.0, |(_, value)| *value)
}

fn scaled(text: &str, value: &Expr, scale: f64) -> String {
    match value.form {
        _ if scale == 1.0 => text[value.span.clone()].into(),
        Form::Number(number) => exact(rounded(scale * number, 15)),
        _ => format!("{}*({})", exact(scale), &text[value.span.clone()]),
    }
}

/// For a declaration with indices. The entries of a list are replaced, and an expression gains an `if` for each value.
pub fn edits(
    text: &str,
    groups: &Groups,
    Declaration { name, value, .. }: &Declaration,
    values: &Values,
) -> Vec<(Span, String)> {
    let scale = scale_of(&name.text, values);
    let own = values.set.iter().filter(|(own, _)| same(parts(own).0, &name.text));
    let given = own.filter_map(|(own, value)| Some((groups.slice(own)?.1, rounded(scale * value, 15))));
    let (given, mut edits): (Vec<Given>, _) = (given.collect(), Vec::new());
    if matches!(value.form, Form::List(_)) {
        replace_entries(text, value, &mut Vec::new(), &given, scale, &mut edits);
    } else if let Some(family) = groups.family_named(&name.text).filter(|_| scale != 1.0 || !given.is_empty()) {
        let choose = |otherwise: String, (places, value): &Given| {
            let test = |(place, (letter, set)): (&Option<usize>, &(String, usize))| {
                Some(format!("{letter} == {}", quoted(&groups.sets[*set].groups[(*place)?])))
            };
            let tests: Vec<String> = places.iter().zip(&family.letters).filter_map(test).collect();
            if tests.is_empty() {
                exact(*value)
            } else {
                format!("if({}, {}, {otherwise})", tests.join(" and "), exact(*value))
            }
        };
        edits.push((value.span.clone(), given.iter().fold(scaled(text, value, scale), choose)));
    }
    edits
}

fn replace_entries(
    text: &str,
    value: &Expr,
    path: &mut Vec<usize>,
    given: &[Given],
    scale: f64,
    edits: &mut Vec<(Span, String)>,
) {
    let Form::List(entries) = &value.form else {
        let covers = |(places, _): &&Given| {
            places.iter().zip(&*path).all(|(place, own)| place.is_none_or(|place| place == *own))
        };
        let new = given.iter().rfind(covers).map_or_else(|| scaled(text, value, scale), |(_, new)| exact(*new));
        return edits.push((value.span.clone(), new));
    };
    for (place, entry) in entries.iter().enumerate() {
        path.push(place);
        replace_entries(text, entry, path, given, scale, edits);
        path.pop();
    }
}

/// The same change, for a text that has taken the scales into its values.
pub fn without_scale(change: &Change, values: &Values) -> Change {
    let mut change = change.clone();
    if let Some(value) = change.value_mut().filter(|value| is_scale(&value.parameter)) {
        let stem = parts(&value.parameter).0.to_owned();
        let scale = if value.scales { 1.0 } else { scale_of(&stem, values) };
        (value.parameter, value.amount, value.scales) = (stem, value.amount / scale, true);
    }
    change
}
