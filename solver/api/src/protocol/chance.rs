//! Random runs, and the exponent that says whether noise ends an epidemic.

use std::ops::Range;

use crate::SeriesId;
use crate::error::Stop;

/// Classes that add up to less than this are taken for shares or millions.
pub const FEWEST_PEOPLE: f64 = 20.0;

messages! {
    /// Some runs of an ensemble. Each is the same whichever others are asked for with it.
    pub struct Ensemble {
        pub method: Method,
        /// How many individuals the starting classes stand for, if not their own sum.
        pub population: Option<f64>,
        pub seed: u64,
        pub runs: Range<usize>,
        pub points: usize,
        pub series: Vec<Tracked>,
    }

    /// What is kept of a random run. Each but a series is 1 while it holds, and otherwise 0.
    #[derive(Copy)]
    pub enum Tracked {
        Series(SeriesId),
        /// Less than one individual is left who can still lead to a new infection.
        DiedOut,
        /// The two ways to be so: without ever having reached [`Runs::take_off`], and after that.
        NeverTookOff,
        RanItsCourse,
    }

    #[derive(Copy)]
    pub enum Method {
        /// With this many steps, or as many as the model needs.
        Noise(Option<usize>),
        Individuals { leaps: bool },
    }

    pub struct Runs {
        pub times: Vec<f64>,
        /// For each run, one series after another. They are NaN from where it stopped.
        pub runs: Vec<Vec<f64>>,
        pub stopped: Option<Stop>,
        /// A run has taken off once so many individuals can lead to a new infection at one time.
        pub take_off: f64,
        /// Some of the starts that had to be rounded to whole individuals.
        pub rounded: Vec<(String, f64)>,
    }

    /// One series of the deterministic run, at evenly spaced times.
    pub struct Smooth { pub series: SeriesId, pub points: usize }

    pub struct Lyapunov { pub seed: u64, pub steps: usize }

    pub struct Exponent {
        pub value: f64,
        /// Half of its 95% interval.
        pub error: f64,
        /// The exponent with no noise.
        pub growth: f64,
    }
}

impl Ensemble {
    /// What the Chance tab opens on, for starting classes that add up to `people`.
    pub fn usual(noisy: bool, people: f64) -> Self {
        let method = if noisy { Method::Noise(None) } else { Method::Individuals { leaps: true } };
        Self {
            method,
            population: (people < FEWEST_PEOPLE).then_some(10_000.0),
            seed: 1,
            runs: 0..200,
            points: 201,
            series: Vec::new(),
        }
    }
}
