//! A run as the library gives it out.

use rnought_api::name::same;
use rnought_model::Compiled;
use rnought_numerics::simulate::Run;
use rnought_words::Words;

/// The classes and outputs of a model over time.
#[derive(Debug, Clone, PartialEq)]
pub struct Trajectory {
    times: Vec<f64>,
    columns: Vec<(String, Vec<f64>)>,
    stopped: Option<String>,
}

impl Trajectory {
    pub(crate) fn new(model: &Compiled, run: &Run) -> Self {
        Self { times: run.times.clone(), columns: run.columns(model), stopped: run.stopped.as_ref().map(Words::words) }
    }

    /// The times that were reached.
    pub fn times(&self) -> &[f64] {
        &self.times
    }

    /// Each class and then each output, with its name and its value at every time.
    pub fn columns(&self) -> impl Iterator<Item = (&str, &[f64])> {
        self.columns.iter().map(|(name, values)| (name.as_str(), values.as_slice()))
    }

    /// One class or output at every time.
    pub fn column(&self, name: &str) -> Option<&[f64]> {
        self.columns().find(|(known, _)| same(known, name)).map(|(_, values)| values)
    }

    /// Where and why the run stopped, if it did not reach the end of the span.
    pub fn stopped(&self) -> Option<&str> {
        self.stopped.as_deref()
    }
}
