//! Events and switches cut a run into stretches. Within one, every rate is smooth.

use std::borrow::Cow;

use rnought_api::ParameterId;

#[derive(Debug, Clone, Default)]
pub struct Stretch {
    pub start: f64,
    pub end: f64,
    /// At its start.
    pub parameters: Vec<f64>,
    /// The parameters that move during it, each with its slope.
    pub ramps: Vec<(ParameterId, f64)>,
    /// The value that each of [`Drive::jumps`](crate::Drive) keeps during it.
    pub held: Vec<f64>,
    /// Whether an event opens it. A row at its start is then its own, and not the last of the stretch before.
    pub opens_with_event: bool,
}

impl Stretch {
    pub fn whole((start, end): (f64, f64), parameters: &[f64]) -> Self {
        Self { start, end, parameters: parameters.to_vec(), ..Self::default() }
    }

    pub fn parameters_at(&self, time: f64) -> Cow<'_, [f64]> {
        let mut parameters = Cow::from(&self.parameters[..]);
        for &(parameter, slope) in &self.ramps {
            parameters.to_mut()[parameter] += slope * (time - self.start);
        }
        parameters
    }
}
