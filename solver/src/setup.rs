//! A model with values: the library's way in to simulation and analysis.

use rnought_numerics::analysis::{self, Scan};
use rnought_numerics::simulate;

use crate::{R0Error, Trajectory, ValueError};

/// A model with a value for every parameter and start, and a time span.
#[derive(Debug, Clone)]
pub struct Setup<'m>(pub(crate) rnought_model::Setup<'m>);

impl Setup<'_> {
    /// Sets a parameter, or the start of a class. The value may lie outside the slider's range.
    pub fn set(&mut self, name: &str, value: f64) -> Result<(), ValueError> {
        self.0.set(name, value).map_err(ValueError::of)
    }

    /// Sets the end of the time span.
    pub fn set_until(&mut self, end: f64) -> Result<(), ValueError> {
        self.0.set_until(end).map_err(ValueError::of)
    }

    /// The classes and outputs at `points` evenly spaced times, from the start of the span to its end.
    pub fn simulate(&self, points: usize) -> Result<Trajectory, ValueError> {
        let run = simulate::run_evenly(&self.0, points).map_err(ValueError::of)?;
        Ok(Trajectory::new(self.0.model, &run))
    }

    /// The classes at the disease-free state, in the order of [`Model::classes`](crate::Model::classes). With a `period`
    /// or an `every` line it is a cycle, and these are its values at the start time. A class that only keeps counting is then NaN.
    pub fn disease_free(&self) -> Result<Vec<f64>, R0Error> {
        analysis::disease_free(&self.0).map_err(R0Error::of)
    }

    /// R₀, the spectral radius of F·V⁻¹ at the disease-free state, before any intervention. With a `period` or an
    /// `every` line it is taken over a whole cycle: it is the divisor of F at which a few cases neither grow nor fade.
    pub fn r0(&self) -> Result<f64, R0Error> {
        analysis::r0(&self.0).map_err(R0Error::of)
    }

    /// The exponential rate at which a few cases grow (or, if negative, fade). It exists past a pole too.
    pub fn growth_rate(&self) -> Result<f64, R0Error> {
        analysis::growth_rate(&self.0).map_err(R0Error::of)
    }

    /// The values of a parameter, inside its range and ascending, at which the growth rate changes sign.
    pub fn thresholds(&self, parameter: &str) -> Result<Vec<f64>, ValueError> {
        Ok(self.scan(parameter)?.thresholds)
    }

    /// The values of a parameter, inside its range and ascending, at which V turns singular.
    pub fn poles(&self, parameter: &str) -> Result<Vec<f64>, ValueError> {
        Ok(self.scan(parameter)?.poles)
    }

    fn scan(&self, parameter: &str) -> Result<Scan<'_, '_>, ValueError> {
        Ok(Scan::thorough(&self.0, self.0.parameter(parameter).map_err(ValueError::of)?))
    }
}
