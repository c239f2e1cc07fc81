//! A model with values: the library's way in to simulation and analysis.

use crate::analysis::{Linearizer, R0Error, Scan};
use crate::language::nearest;
use crate::limits;
use crate::model::Compiled;
use crate::scenario::Change;
use crate::simulate::{self, Trajectory};
use crate::text::number::{rounded, significant};

/// Why a value was refused.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ValueError {
    /// The model has no such name.
    #[error("The model has no parameter or class `{name}`.{}", .nearest.as_ref().map(|near| format!(" Did you mean `{near}`?")).unwrap_or_default())]
    #[non_exhaustive]
    Unknown {
        /// The name as it was given.
        name: String,
        /// The model's name that is most like it.
        nearest: Option<String>,
    },
    /// The value, or a start or an intervention worked out from it, is infinite or NaN.
    #[error("The value of {0} is not a finite number.")]
    NotFinite(String),
    /// A class would start below zero.
    #[error("`{class}` starts at {}, but a class cannot be negative.", significant(*.start, 6))]
    #[non_exhaustive]
    NegativeStart {
        /// The name of the class.
        class: String,
        /// Its start.
        start: f64,
    },
    /// The time span would end at or before its start.
    #[error("The time span is empty: it must end after its start at {}.", significant(*.0, 6))]
    EmptySpan(f64),
    /// A trajectory was asked for with too few or too many points.
    #[error("The number of points must be from 2 to {}.", significant(limits::POINTS as f64, 6))]
    Points,
}

/// A model with a value for every parameter and start, and a time span.
#[derive(Debug, Clone)]
pub struct Setup<'m> {
    pub(crate) model: &'m Compiled,
    pub(crate) parameters: Vec<f64>,
    /// The starts that were set outright. The others follow their expressions.
    pub(crate) fixed_starts: Vec<Option<f64>>,
    pub(crate) span: (f64, f64),
    /// Interventions besides the model's own, each with the index of its parameter.
    pub(crate) changes: Vec<(usize, Change)>,
}

impl<'m> Setup<'m> {
    pub(crate) fn new(model: &'m Compiled) -> Self {
        let parameters = model.parameters.iter().map(|parameter| parameter.value).collect();
        Self { model, parameters, fixed_starts: vec![None; model.classes.len()], span: model.span, changes: Vec::new() }
    }

    /// Sets a parameter, or the start of a class. The value may lie outside the slider's range.
    pub fn set(&mut self, name: &str, value: f64) -> Result<(), ValueError> {
        if !value.is_finite() {
            return Err(ValueError::NotFinite(format!("`{name}`")));
        }
        match self.model.class_named(name) {
            Some(class) => self.fixed_starts[class] = Some(self.check_start(class, value)?),
            None => {
                let parameter = self.parameter(name)?;
                self.parameters[parameter] = value;
            }
        }
        Ok(())
    }

    /// Sets the end of the time span.
    pub fn set_until(&mut self, end: f64) -> Result<(), ValueError> {
        if !(end - self.span.0).is_finite() {
            return Err(ValueError::NotFinite("the time span".into()));
        }
        if end <= self.span.0 {
            return Err(ValueError::EmptySpan(self.span.0));
        }
        self.span.1 = end;
        Ok(())
    }

    /// The classes and outputs at `points` evenly spaced times, from the start of the span to its end.
    pub fn simulate(&self, points: usize) -> Result<Trajectory, ValueError> {
        if !(2..=limits::POINTS).contains(&points) {
            return Err(ValueError::Points);
        }
        let run = simulate::run(self, &self.times(points), simulate::Options::default())?;
        Ok(Trajectory::new(self.model, &run))
    }

    /// The classes at the disease-free state, in the order of [`Model::classes`](crate::Model::classes).
    pub fn disease_free(&self) -> Result<Vec<f64>, R0Error> {
        Linearizer::new(self).disease_free(&self.parameters)
    }

    /// R₀, the spectral radius of F·V⁻¹ at the disease-free state, before any intervention.
    pub fn r0(&self) -> Result<f64, R0Error> {
        Linearizer::new(self).at(&self.parameters)?.r0()
    }

    /// The exponential rate at which a few cases grow (or, if negative, fade). It exists past a pole too.
    pub fn growth_rate(&self) -> Result<f64, R0Error> {
        Linearizer::new(self).at(&self.parameters)?.growth_rate()
    }

    /// The values of a parameter, inside its range and ascending, at which the growth rate changes sign.
    pub fn thresholds(&self, parameter: &str) -> Result<Vec<f64>, ValueError> {
        Ok(Scan::thorough(self, self.parameter(parameter)?).thresholds)
    }

    /// The values of a parameter, inside its range and ascending, at which V turns singular.
    pub fn poles(&self, parameter: &str) -> Result<Vec<f64>, ValueError> {
        Ok(Scan::thorough(self, self.parameter(parameter)?).poles)
    }

    pub(crate) fn parameter(&self, name: &str) -> Result<usize, ValueError> {
        self.model.parameter_named(name).ok_or_else(|| {
            let parameters = self.model.parameters.iter().map(|parameter| parameter.name.as_str());
            let classes = self.model.classes.iter().map(|class| class.name.as_str());
            ValueError::Unknown {
                name: name.into(),
                nearest: nearest(name, parameters.chain(classes)).map(String::from),
            }
        })
    }

    /// A parameter's range, widened to take in its present value.
    pub(crate) fn reach(&self, parameter: usize) -> (f64, f64) {
        let ((low, high), present) = (self.model.parameters[parameter].range, self.parameters[parameter]);
        (low.min(present), high.max(present))
    }

    pub(crate) fn has_interventions(&self) -> bool {
        !(self.model.interventions.is_empty() && self.changes.is_empty())
    }

    /// A slider's range for each start, with room for a small class to grow tenfold, and for a large one to double.
    pub(crate) fn start_ranges(&self) -> Vec<(f64, f64)> {
        let starts = Self::new(self.model).starts();
        let total = starts.iter().sum::<f64>().min(1e300);
        let reach = |start: f64| (10.0 * start).clamp(0.1 * total, 2.0 * total);
        starts.into_iter().map(reach).map(|reach| (0.0, if reach > 0.0 { rounded(reach, 1) } else { 100.0 })).collect()
    }

    pub(crate) fn times(&self, points: usize) -> Vec<f64> {
        simulate::evenly(self.span, points)
    }

    pub(crate) fn starts(&self) -> Vec<f64> {
        self.starts_at(&self.parameters)
    }

    pub(crate) fn starts_at(&self, parameters: &[f64]) -> Vec<f64> {
        let machine = self.model.start_tape.machine(parameters);
        machine.outputs().zip(&self.fixed_starts).map(|(start, fixed)| fixed.unwrap_or(start)).collect()
    }

    pub(crate) fn checked_starts_at(&self, parameters: &[f64]) -> Result<Vec<f64>, ValueError> {
        self.starts_at(parameters)
            .into_iter()
            .enumerate()
            .map(|(class, start)| self.check_start(class, start))
            .collect()
    }

    pub(crate) fn check_start(&self, class: usize, start: f64) -> Result<f64, ValueError> {
        let name = &self.model.classes[class].name;
        match start {
            _ if !start.is_finite() => Err(ValueError::NotFinite(format!("`{name}` at the start"))),
            ..0.0 => Err(ValueError::NegativeStart { class: name.clone(), start }),
            _ => Ok(start),
        }
    }
}
