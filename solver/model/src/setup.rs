//! A model with values.

use rnought_api::error::{BadValue, Setting};
use rnought_api::number::{evenly, rounded};
use rnought_api::scenario::Values;
use rnought_api::{ClassId, ParameterId};
use rnought_expr::{Evaluator, Id, Tape};

use crate::compiled::Compiled;
use crate::schedule::Stretch;

/// A model with a value for every parameter and start, and a time span.
#[derive(Debug, Clone)]
pub struct Setup<'m> {
    pub model: &'m Compiled,
    pub parameters: Vec<f64>,
    /// The starts that were set outright. The others follow their expressions.
    pub fixed_starts: Vec<Option<f64>>,
    pub span: (f64, f64),
}

impl<'m> Setup<'m> {
    pub fn new(model: &'m Compiled) -> Self {
        let parameters = model.parameters.iter().map(|parameter| parameter.value).collect();
        Self { model, parameters, fixed_starts: vec![None; model.classes.len()], span: model.span }
    }

    /// With a scenario's values. Its changes are part of the model: see [`Model::with`](crate::Model::with).
    pub fn with(model: &'m Compiled, values: &Values) -> Result<Self, BadValue> {
        let mut setup = Self::new(model);
        for (name, value) in &values.set {
            setup.set(name, *value)?;
        }
        if let Some(until) = values.until {
            setup.set_until(until)?;
        }
        Ok(setup)
    }

    /// With other parameters. If a value for each class follows them, those that are not NaN are its starts.
    pub fn varied(&self, values: &[f64]) -> Self {
        let (parameters, starts) = values.split_at(self.parameters.len());
        let start =
            |(class, own): (usize, &Option<f64>)| starts.get(class).copied().filter(|start| !start.is_nan()).or(*own);
        Self {
            parameters: parameters.into(),
            fixed_starts: self.fixed_starts.iter().enumerate().map(start).collect(),
            ..*self
        }
    }

    /// Sets the end of the time span.
    pub fn set_until(&mut self, end: f64) -> Result<(), BadValue> {
        if !(end - self.span.0).is_finite() {
            return Err(BadValue::NotFinite(Setting::TimeSpan));
        }
        if end <= self.span.0 {
            return Err(BadValue::EmptySpan(self.span.0));
        }
        self.span.1 = end;
        Ok(())
    }

    /// A parameter's range, widened to take in its present value.
    pub fn reach(&self, parameter: ParameterId) -> (f64, f64) {
        let ((low, high), present) = (self.model.parameters[parameter].range, self.parameters[parameter]);
        (low.min(present), high.max(present))
    }

    /// The formulas of the rules and of the period, by their slots. Those that read only parameters have a meaning.
    pub fn formula_values(&self) -> Vec<f64> {
        let (drive, base) = (&self.model.drive, Stretch::whole(self.span, &self.parameters));
        let mut machine = drive.formula_tape.machine(&drive.inputs(&base));
        machine.run(self.span.0, &[]);
        machine.outputs().collect()
    }

    pub fn has_interventions(&self) -> bool {
        !self.model.rules.is_empty()
    }

    /// A slider's range for each start, with room for a small class to grow tenfold, and for a large one to double.
    pub fn start_ranges(&self) -> Vec<(f64, f64)> {
        let starts = Self::new(self.model).starts();
        let total = starts.iter().sum::<f64>().min(1e300);
        let reach = |start: f64| (10.0 * start).clamp(0.1 * total, 2.0 * total);
        starts.into_iter().map(reach).map(|reach| (0.0, if reach > 0.0 { rounded(reach, 1) } else { 100.0 })).collect()
    }

    /// `points` times from the start of the span to its end.
    pub fn times(&self, points: usize) -> Vec<f64> {
        evenly(self.span, points)
    }

    pub fn starts(&self) -> Vec<f64> {
        self.starts_at(&self.parameters)
    }

    pub fn starts_at(&self, parameters: &[f64]) -> Vec<f64> {
        let machine = self.model.start_tape.machine(parameters);
        machine.outputs().zip(&self.fixed_starts).map(|(start, fixed)| fixed.unwrap_or(start)).collect()
    }

    /// The derivative of each start.
    pub fn starts_by(&self, parameter: ParameterId) -> Vec<f64> {
        let (inputs, mut graph) = (self.model.inputs(), self.model.graph.clone());
        let classes = self.model.classes.iter().zip(&self.fixed_starts);
        let starts: Vec<Id> = classes.map(|(class, fixed)| fixed.map_or(class.start, |_| Id::ZERO)).collect();
        let slopes = graph
            .along(&starts, |input| if inputs.as_parameter(input) == Some(parameter) { Id::ONE } else { Id::ZERO });
        let tape = Tape::new(&graph, &slopes);
        let mut machine = tape.machine(&self.parameters);
        machine.run(self.span.0, &self.starts());
        machine.outputs().collect()
    }

    pub fn checked_starts_at(&self, parameters: &[f64]) -> Result<Vec<f64>, BadValue> {
        ClassId::enumerate(self.starts_at(parameters)).map(|(class, start)| self.check_start(class, start)).collect()
    }

    pub fn check_start(&self, class: ClassId, start: f64) -> Result<f64, BadValue> {
        let name = &self.model.classes[class].name;
        match start {
            _ if !start.is_finite() => Err(BadValue::NotFinite(Setting::Start(name.clone()))),
            ..0.0 => Err(BadValue::NegativeStart { class: name.clone(), start }),
            _ => Ok(start),
        }
    }
}
