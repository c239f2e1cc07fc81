//! Other runs to draw beside the present one: those pinned, and several values of one parameter.

use super::form::Form;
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

/// The run that the others are measured against.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Baseline {
    /// The present run is 0, and [`Scenario::other_runs`] follow it.
    Run(usize),
    /// The present values, without the interventions that were added to them.
    Untouched,
}

/// The present run, the others and last, if it is the baseline, the present one without its interventions.
#[derive(Debug, Clone, PartialEq)]
pub struct Compared {
    pub runs: Vec<Values>,
    pub choice: Baseline,
    /// The places among them of the baseline, and of the plan that is spoken of.
    pub baseline: usize,
    pub plan: usize,
}

impl Baseline {
    /// As in a link: `now`, `untouched`, or the number of another run.
    pub fn name(self) -> String {
        match self {
            Self::Run(0) => "now".into(),
            Self::Run(number) => number.to_string(),
            Self::Untouched => "untouched".into(),
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        (0..=2 * MOST_PINS).map(Self::Run).chain([Self::Untouched]).find(|baseline| baseline.name() == name)
    }
}

#[derive(Clone, Copy)]
pub struct BaselineForm;

impl Form for BaselineForm {
    type Value = Option<Baseline>;

    fn read(self, text: &str) -> Option<Self::Value> {
        Baseline::named(text).map(Some)
    }

    fn write(self, baseline: &Self::Value) -> String {
        baseline.map(Baseline::name).unwrap_or_default()
    }
}

impl Scenario {
    /// Those that can be chosen. The first is the usual one: a pin is what would have happened anyway.
    pub fn baselines(&self) -> Vec<Baseline> {
        let pins = (1..=self.pins.len()).map(Baseline::Run);
        let untouched = (!self.values.changes.is_empty()).then_some(Baseline::Untouched);
        let varied = (self.pins.len() + 1..=self.other_runs().len()).map(Baseline::Run);
        let present = (!self.other_runs().is_empty()).then_some(Baseline::Run(0));
        pins.chain(untouched).chain(present).chain(varied).collect()
    }

    /// `None` if there is only the present run, with no intervention added.
    pub fn compared(&self) -> Option<Compared> {
        let baselines = self.baselines();
        let choice =
            self.options.baseline.filter(|chosen| baselines.contains(chosen)).or(baselines.first().copied())?;
        let mut runs: Vec<Values> =
            [self.values.clone()].into_iter().chain(self.other_runs().into_iter().map(|run| run.values)).collect();
        let baseline = match choice {
            Baseline::Run(place) => place,
            Baseline::Untouched => {
                runs.push(Values { changes: Vec::new(), ..self.values.clone() });
                runs.len() - 1
            }
        };
        Some(Compared { runs, choice, baseline, plan: usize::from(baseline == 0) })
    }

    /// The baseline stays the run that it was, unless that is the one removed.
    pub fn remove_pin(&mut self, index: usize) {
        self.pins.remove(index);
        self.options.baseline = match self.options.baseline {
            Some(Baseline::Run(place)) if place == index + 1 => None,
            Some(Baseline::Run(place)) if place > index => Some(Baseline::Run(place - 1)),
            other => other,
        };
    }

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
