//! Fits a scenario to its model, once that has been read.

use super::options::{Kind, Names};
use super::{Scenario, Series, TIME_SPAN, Values, quoted};
use crate::protocol::{DERIVED_SERIES, Description, Quantity};
use crate::text::name::canonical;
use crate::text::number::significant;

impl Scenario {
    /// Gives every name the model's own spelling, and drops what the model has no place for, with a notice.
    pub fn conform(&mut self, model: &Description) -> Vec<String> {
        let mut notices = self.values.conform(model);
        for pin in &mut self.pins {
            notices.extend(pin.values.conform(model));
            if !pin.only.is_empty() {
                pin.only = conformed(&pin.only.join(","), Names::Classes, model, &mut notices);
            }
        }
        for (key, value) in &mut self.options.0 {
            let (names, most) = match key.kind() {
                Kind::Names(names, most) => (names, most),
                Kind::Rows(..) => (Names::Parameters, usize::MAX),
                _ => continue,
            };
            *value = conformed(value, names, model, &mut notices).into_iter().take(most).collect::<Vec<_>>().join(",");
        }
        self.options.0.retain(|_, value| !value.is_empty());
        let matched = |series: &Series| {
            Some(Series {
                target: conformed(&series.target, Names::Series, model, &mut notices).pop()?,
                ..series.clone()
            })
        };
        self.data = self.data.iter().filter_map(matched).collect();
        notices
    }
}

/// The items of a list that start with a name of the model's, in its own spelling.
fn conformed(list: &str, names: Names, model: &Description, notices: &mut Vec<String>) -> Vec<String> {
    let parameters = model.parameters.iter().map(|parameter| parameter.quantity.name.as_str());
    let series = model.series().map(|series| series.name.as_str());
    let (kind, known): (_, Vec<&str>) = match names {
        Names::Parameters => ("parameter", parameters.collect()),
        Names::Sliders => ("slider", parameters.chain(series.take(model.classes.len())).chain([TIME_SPAN]).collect()),
        Names::Classes => ("class", series.take(model.classes.len()).collect()),
        Names::Series => ("series", series.chain(DERIVED_SERIES).collect()),
    };
    let mut keys: Vec<(String, bool)> = known.iter().map(|name| (canonical(name), false)).collect();
    let mut kept = Vec::new();
    for item in list.split(',').take(known.len() + 1) {
        let (name, rest) = item.split_at(item.find(':').unwrap_or(item.len()));
        let wanted = canonical(name);
        match keys.iter().position(|key| key.0 == wanted) {
            Some(place) if std::mem::replace(&mut keys[place].1, true) => {}
            Some(place) => kept.push(format!("{}{rest}", known[place])),
            None => notices.push(format!("The model has no {kind} {}, so it is not shown.", quoted(name))),
        }
    }
    kept
}

impl Values {
    fn conform(&mut self, model: &Description) -> Vec<String> {
        let classes = model.classes.iter().map(|class| (&class.quantity, true));
        let known: Vec<(String, &Quantity, bool)> =
            (model.parameters.iter().map(|p| (&p.quantity, false)).chain(classes))
                .map(|(quantity, is_class)| (canonical(&quantity.name), quantity, is_class))
                .collect();
        let mut notices = Vec::new();
        for (name, value) in std::mem::take(&mut self.set) {
            let key = canonical(&name);
            match known.iter().find(|(known, ..)| *known == key) {
                None => notices
                    .push(format!("The model has no parameter or class {}, so its value was left out.", quoted(&name))),
                Some((_, _, true)) if value < 0.0 => {
                    notices.push(format!("{} cannot start below zero, so its value was left out.", quoted(&name)));
                }
                Some((_, quantity, _)) => {
                    self.set.retain(|(earlier, _)| *earlier != quantity.name);
                    self.set.push((quantity.name.clone(), value));
                }
            }
        }
        self.changes.retain_mut(|change| {
            let known = conformed(&change.parameter, Names::Parameters, model, &mut notices).pop();
            known.map(|name| change.parameter = name).is_some()
        });
        if let Some(until) = self.until.take_if(|until| *until <= model.span.0) {
            notices.push(format!(
                "The time span cannot end at {}, before it starts, so the model’s own is used.",
                significant(until, 6)
            ));
        }
        notices
    }
}
