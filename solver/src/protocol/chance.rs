//! Random runs, and the exponent that says whether noise ends an epidemic.

use std::ops::Range;

/// A series that is 1 while less than one individual is left who can still lead to a new infection, and otherwise 0.
pub const DIED_OUT: &str = "died-out";
/// The two ways to be so: without ever having reached [`Runs::take_off`], and after that.
pub const NEVER_TOOK_OFF: &str = "never-took-off";
pub const RAN_ITS_COURSE: &str = "ran-its-course";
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
        pub series: Vec<String>,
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
        pub stopped: Option<String>,
        /// A run has taken off once so many individuals can lead to a new infection at one time.
        pub take_off: f64,
        /// That the start was rounded to whole individuals.
        pub note: Option<String>,
    }

    /// One series of the deterministic run, at evenly spaced times.
    pub struct Smooth { pub series: String, pub points: usize }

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
