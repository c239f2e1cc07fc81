//! Why an analysis, random runs, a plan or a fit has no result.

use super::{NoR0, Stop};

messages! {
    pub enum AnalysisError {
        NoIndices(NoR0),
        R0IsZero,
        R0NotSmooth,
        /// The model leaves out those who can catch the infection.
        NoShares,
        NoEndemicLevel,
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
    }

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
    }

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
    }
}
