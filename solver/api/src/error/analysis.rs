//! Why an analysis, random runs, a plan or a fit has no result.

use super::{NoR0, Place, Stop};

messages! {
    pub enum AnalysisError {
        NoIndices(NoR0),
        R0IsZero,
        R0NotSmooth,
        /// The model leaves out those who can catch the infection.
        NoShares,
        NoEndemicLevel,
        /// Seasons or campaigns keep the level moving.
        NoSteadyLevel,
        EndemicLevelNotSmooth,
        TooFewSamples,
        /// The noise does not vanish with the infection.
        ConstantNoise,
        NoiseNotProportional,
        /// A target's time is before this, the start of the span.
        TargetTooEarly(f64),
        /// The series has no value at the target's time, whatever the parameter's.
        TargetUndefined,
        NoSuchSeries(String),
        ExpressionTooLong,
        UnknownResult(String),
        UncheckableClaim(String),
        /// With the model's classes or, for the matrices, its infected ones.
        TooLarge(Analysis, usize),
    }

    /// What cannot be had at every size.
    #[derive(Copy)]
    pub enum Analysis { Matrices, PhasePlane, Bifurcation, Samples, Map, Chance, Exponent, Control, Fit, Posterior }

    pub enum ChanceError {
        NoNoise,
        NoiseCountsNoInfections,
        TooManyIndividuals,
        TooStiff { class: String, stay: f64, steps: f64, limit: f64 },
    }

    pub enum ControlError {
        NothingToControl,
        OtherControls,
        CostNotFinite { time: f64 },
        FinalCostNotFinite,
        OutOfSteps { time: f64 },
        Stopped(Stop),
        TooLongToShow,
        /// When it comes would change with the plan.
        Switch { place: Place, reads: Reads },
        /// The same, for `floor`, `ceil` or `mod`.
        Rounds(Reads),
        StoredParameter { place: Place, reads: Reads },
        EventReadsTotal { place: Place, total: String },
        /// An event reads a parameter that is changed both before it and after it, at its own instant.
        BetweenChanges { place: Place, parameter: String },
    }

    /// The name of something that a plan moves: a class or a total, or a control.
    pub enum Reads { State(String), Control(String) }

    pub enum FitError {
        TooManyFree,
        NamedTwice(String),
        NoUsablePoint,
        NoFiniteValue,
        TooFewPoints { points: usize, values: usize },
        SearchFailed,
        NoStart,
        NoIntervals,
        TooSteep,
        /// Each of these has the label of a series, and the time in the model.
        NegativeCount { series: String, time: f64 },
        MorePositiveThanTested { series: String, time: f64 },
        ExpectsNone { series: String, time: f64, seen: f64 },
        NobodyTested(String),
        /// Each of these has the name of a value.
        PriorNotFitted(String),
        BadPrior(String),
    }
}

impl Analysis {
    pub const fn most_classes(self) -> usize {
        match self {
            Self::Bifurcation | Self::Exponent | Self::Control | Self::Posterior => 200,
            Self::Matrices | Self::PhasePlane | Self::Chance => 300,
            Self::Samples | Self::Map | Self::Fit => 500,
        }
    }

    pub fn check(self, classes: usize) -> Result<(), AnalysisError> {
        if classes <= self.most_classes() { Ok(()) } else { Err(AnalysisError::TooLarge(self, classes)) }
    }
}
