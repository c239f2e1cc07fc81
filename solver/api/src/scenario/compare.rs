//! Other runs to draw beside the present one: those pinned, and several values of one parameter.

use super::{Scenario, Values};
use crate::description::Description;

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
        if let Some((name, values)) = self.options.vary.first() {
            runs.extend(values.iter().map(|&value| {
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
}
