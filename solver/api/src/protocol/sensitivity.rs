//! Sensitivity, uncertainty, the map over two parameters and joint levers.

use std::ops::Range;

use super::Regime;
use crate::error::AnalysisError;
use crate::scenario::Outcome;
use crate::{ClassId, ParameterId, SeriesId};

messages! {
    pub struct Sensitivity;

    /// An index for each parameter, or why there are none.
    pub struct Indices { pub r0: Result<Vec<f64>, AnalysisError>, pub prevalence: Result<Vec<f64>, AnalysisError> }

    /// A Latin hypercube over each parameter's low and high value, but for those whose values are given.
    #[derive(Default)]
    pub struct Design {
        pub ranges: Vec<(ParameterId, f64, f64)>,
        pub samples: usize,
        pub seed: u64,
        /// Some of those parameters, and some starts, each with its value in every sample.
        pub given: Vec<(ParameterId, Vec<f64>)>,
        pub starts: Vec<(ClassId, Vec<f64>)>,
    }

    /// Some of a design's samples.
    pub struct Draw { pub design: Design, pub rows: Range<usize>, pub series: SeriesId, pub points: usize }

    pub struct Drawn {
        pub regime: Regime,
        /// Infinite past a pole, and NaN where it is undefined for another reason.
        pub r0: f64,
        /// The series at evenly spaced times, unless the run stopped early.
        pub path: Option<Vec<f64>>,
    }

    /// The partial rank correlation of each range with an outcome, such as R₀. Samples where that is NaN are left out.
    pub struct Correlate { pub design: Design, pub outcome: Vec<f64> }

    #[derive(Copy)]
    pub struct Correlation { pub value: f64, pub low: f64, pub high: f64 }

    /// Some rows of a square grid over two parameters.
    pub struct Map { pub axes: [(ParameterId, (f64, f64)); 2], pub outcome: Outcome, pub size: usize, pub rows: Range<usize> }

    /// What does not exist is NaN.
    pub struct Cell {
        pub outcome: f64,
        pub growth: f64,
        /// Negative past a pole.
        pub margin: f64,
    }

    /// The smallest change of these levers together that ends the epidemic.
    pub struct Joint(pub Vec<ParameterId>);
}

impl Indices {
    /// A smaller index is 0 but for rounding.
    pub const LEAST: f64 = 1e-9;
}
