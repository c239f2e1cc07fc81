//! The verdict, the trajectories and R₀'s curves.

use serde::{Deserialize, Serialize};

/// The series that every model has besides its classes and outputs. No name in a model has a hyphen.
pub const DERIVED_SERIES: [&str; 2] = [NEW_INFECTIONS, EFFECTIVE_R];
pub const NEW_INFECTIONS: &str = "new-infections";
pub const EFFECTIVE_R: &str = "r-t";

/// All that follows a slider at once.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Explore {
    /// The parameter to draw R₀ against.
    pub curve: Option<usize>,
    pub effective_r: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Exploration {
    pub verdict: Verdict,
    pub starts: Vec<f64>,
    pub paths: Result<Paths, String>,
    pub curve: Option<Curve>,
}

/// What a few cases do in a disease-free population.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Regime {
    DiesOut,
    /// They neither grow nor fade.
    Balanced,
    TakesHold,
    /// They grow even with no transmission.
    PastPole,
    NoVerdict,
}

impl Regime {
    pub fn is_verdict(self) -> bool {
        self != Self::NoVerdict
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Verdict {
    pub regime: Regime,
    /// R₀, or why it is undefined.
    pub r0: Result<f64, String>,
    /// The time in which a few cases double or, if they fade, halve.
    pub doubling_time: f64,
    /// Whether a rate depends on `t`, so that R₀ holds for the start time only.
    pub at_start_time: bool,
    /// Whether the start is far from the disease-free state, which is all that R₀ speaks of.
    pub start_is_far: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Paths {
    pub times: Vec<f64>,
    pub classes: Vec<Vec<f64>>,
    pub outputs: Vec<Vec<f64>>,
    pub population: Vec<f64>,
    /// Per unit of time, counted over the `window` that starts at each time.
    pub new_infections: Vec<f64>,
    pub window: f64,
    /// Empty unless it was asked for and the model has a disease-free state.
    pub effective_r: Vec<f64>,
    /// The times at which an intervention starts or ends.
    pub switches: Vec<f64>,
    /// Whether an intervention changes a value at any time in the span.
    pub intervened: bool,
    pub course: Course,
    pub stopped: Option<String>,
    /// The classes that turn negative.
    pub negative: Vec<usize>,
}

/// How infections fare from the given start.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Course {
    /// Those counted: where new infections enter or, if nobody starts there, all that can lead to one.
    pub classes: Vec<usize>,
    pub start: f64,
    pub peak: f64,
    pub peak_time: f64,
    pub end: f64,
    pub end_time: f64,
    pub final_prevalence: f64,
}

/// R₀ against each of some parameters.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Curves(pub Vec<usize>);

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Curve {
    pub parameter: usize,
    /// The parameter's value and R₀ there. Here and in `points`, an undefined R₀ is NaN.
    pub present: (f64, f64),
    pub points: Vec<(f64, f64)>,
    /// They cover the slider's range, widened to take in the present value.
    pub zones: Vec<Zone>,
    pub thresholds: Vec<f64>,
    pub poles: Vec<f64>,
    /// The nearest value that only just ends the epidemic, rounded to the safe side.
    pub safe_edge: Option<f64>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Zone {
    pub from: f64,
    pub to: f64,
    pub regime: Regime,
}
