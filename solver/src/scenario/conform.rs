//! Fits a scenario to its model, once that has been read.

use super::options::Kind;
use super::{Scenario, Values, quoted};
use crate::protocol::{DERIVED_SERIES, Description, Quantity};
use crate::text::name::canonical;
use crate::text::number::significant;

impl Scenario {
    /// Gives every name the model's own spelling, and drops what the model has no place for, with a notice.
    pub fn conform(&mut self, model: &Description) -> Vec<String> {
        let mut notices = self.values.conform(model);
        for (key, value) in std::mem::take(&mut self.options.0) {
            let (kind, known): (_, Vec<&str>) = match key.kind() {
                Kind::Parameter => ("parameter", model.parameters.iter().map(|p| p.quantity.name.as_str()).collect()),
                Kind::Series => {
                    ("series", model.series().map(|series| series.name.as_str()).chain(DERIVED_SERIES).collect())
                }
                Kind::Flag => {
                    self.options.put(key, value);
                    continue;
                }
            };
            let keys: Vec<String> = known.iter().map(|name| canonical(name)).collect();
            let mut kept = Vec::new();
            for name in value.split(',').take(known.len() + 1) {
                match keys.iter().position(|key| *key == canonical(name)) {
                    Some(place) => kept.push(known[place]),
                    None => notices.push(format!("The model has no {kind} {}, so it is not shown.", quoted(name))),
                }
            }
            kept.truncate(if key.kind() == Kind::Parameter { 1 } else { usize::MAX });
            self.options.put(key, kept.join(","));
        }
        notices
    }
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
        if let Some(until) = self.until.take_if(|until| *until <= model.span.0) {
            notices.push(format!(
                "The time span cannot end at {}, before it starts, so the model’s own is used.",
                significant(until, 6)
            ));
        }
        notices
    }
}
