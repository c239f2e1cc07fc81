//! One random run.

use rnought_api::error::Stop;

use crate::simulate::History;

#[derive(Debug, Clone, Default)]
pub struct Path {
    /// The state at each time that was reached.
    pub rows: Vec<f64>,
    /// At each of those times, the most that there have been in the classes that can lead to a new infection.
    pub most_infectious: Vec<f64>,
    pub history: History,
    /// Why the other times were not reached.
    pub stopped: Option<Stop>,
}
