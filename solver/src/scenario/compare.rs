//! Other runs to draw beside the present one: those pinned, and several values of one parameter.

use super::{Key, Scenario, Values};
use crate::protocol::Description;
use crate::text::{name::shown, number::significant};

pub const MOST_PINS: usize = 7;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Pin {
    /// If it is empty, the run is named after its values.
    pub label: String,
    /// It shares the present time span.
    pub values: Values,
    /// The classes to draw it for, if not all.
    pub only: Vec<String>,
}

impl Scenario {
    /// The pins, and then the varied values.
    pub fn other_runs(&self) -> Vec<Pin> {
        let mut runs = self.pins.clone();
        for (name, values) in self.options.rows(Key::Vary).into_iter().take(1) {
            runs.extend(values.into_iter().map(|value| {
                let mut values = self.values.clone();
                values.put(name, Some(value));
                Pin { values, ..Pin::default() }
            }));
        }
        runs.iter_mut().for_each(|run| run.values.until = self.values.until);
        runs
    }

    /// The parameters and starts that are not the same in all runs, each with its value in the present one and then
    /// in the others. A start that follows the parameters is given at the model's own.
    pub fn differences(&self, model: &Description) -> Vec<(String, Vec<f64>)> {
        let others = self.other_runs();
        let runs = || [&self.values].into_iter().chain(others.iter().map(|run| &run.values));
        let mut differences: Vec<(String, Vec<f64>)> = Vec::new();
        for (name, _) in runs().flat_map(|values| &values.set) {
            let own = model
                .parameter(name)
                .map(|index| model.parameters[index].value)
                .or(model.class(name).map(|index| model.classes[index].start));
            let values: Vec<f64> = runs().filter_map(|values| values.get(name).or(own)).collect();
            if values.iter().any(|value| *value != values[0]) && differences.iter().all(|known| known.0 != *name) {
                differences.push((name.clone(), values));
            }
        }
        differences
    }

    /// A name for the present run, and then for each other.
    pub fn run_labels(&self, model: &Description) -> Vec<String> {
        let (others, differences) = (self.other_runs(), self.differences(model));
        let text = |(name, values): &(String, Vec<f64>), run: usize| {
            format!("{} = {}", shown(name), significant(values[run], 4))
        };
        let telling = differences.iter().find(|(_, values)| {
            (2..values.len()).all(|run| !values[1..run].contains(&values[run]))
                && (differences.len() == 1 || !values[1..].contains(&values[0]))
        });
        let label = |run: usize, values: &Values| {
            let own = differences
                .iter()
                .filter(|(name, _)| values.get(name).is_some())
                .map(|difference| text(difference, run));
            let intervenes =
                !values.changes.is_empty() && others.iter().any(|other| other.values.changes != self.values.changes);
            let changes = values
                .changes
                .iter()
                .filter(|_| intervenes)
                .map(|change| format!("{} changed at {}", shown(&change.parameter), significant(change.from, 3)));
            let own: Vec<String> = own.chain(changes).collect();
            telling.map_or(if own.is_empty() { "model’s values".into() } else { own.join(", ") }, |difference| {
                text(difference, run)
            })
        };
        let present = if others.iter().all(|run| run.label.is_empty()) {
            format!("now: {}", label(0, &self.values))
        } else {
            "now".into()
        };
        let others = others
            .iter()
            .enumerate()
            .map(|(index, run)| if run.label.is_empty() { label(index + 1, &run.values) } else { run.label.clone() });
        [present].into_iter().chain(others).collect()
    }
}
