//! What only the command asks: plain numbers, at full accuracy.

use super::Occurrence;
use crate::error::{NoR0, Stop};

messages! {
    /// At so many evenly spaced times.
    pub struct Simulate(pub usize);

    pub struct Columns {
        pub times: Vec<f64>,
        /// Each class, each output and then each total, with its name.
        pub columns: Vec<(String, Vec<f64>)>,
        pub events: Vec<Occurrence>,
        pub stopped: Option<Stop>,
    }

    /// R₀, with a thorough search along every parameter.
    pub struct Report;

    pub struct Reproduction {
        pub r0: Result<f64, NoR0>,
        pub growth_rate: Result<f64, NoR0>,
        pub disease_free: Result<Vec<f64>, NoR0>,
        /// For each parameter. `None` for those that were not searched, in a model with too many for its size.
        pub thresholds: Vec<Option<Vec<f64>>>,
        pub poles: Vec<Option<Vec<f64>>>,
    }
}
