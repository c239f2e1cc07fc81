//! Why an analysis, random runs, a plan or a fit has no result.

use rnought_api::error::*;
use rnought_api::limits;
use rnought_api::name::shown;
use rnought_api::number::rounded;

use super::Words;
use crate::number::significant;
use crate::phrases::count;

impl Words for AnalysisError {
    fn words(&self) -> String {
        match self {
            Self::NoIndices(reason) => format!("R₀ is undefined, so it has no indices. {}", reason.words()),
            Self::R0IsZero => "R₀ is 0, so a change in it has no relative size.".into(),
            Self::R0NotSmooth => "R₀ has no derivative at these values.".into(),
            Self::NoShares => "No class holds those who can catch it, so the share infected is not known. Add a line such as “output population = N” to the model.".into(),
            Self::NoSteadyLevel => "With seasons or repeated campaigns the number infected never comes to rest, so there is no endemic level.".into(),
            Self::NoEndemicLevel => "No stable endemic level was found for these values.".into(),
            Self::EndemicLevelNotSmooth => "The endemic level has no derivative at these values.".into(),
            Self::TooFewSamples => "Too few samples have an R₀ for so many parameters.".into(),
            Self::ConstantNoise => "The noise goes on when nobody is infected, so there is no resting state to measure an exponent at.".into(),
            Self::NoiseNotProportional => "The noise is not in proportion to the infected when they are few (a square root, perhaps), so it has no exponent.".into(),
            Self::TargetTooEarly(start) => format!("The time of the target is before the run starts, at {}.", significant(*start, 6)),
            Self::TargetUndefined => {
                "For every value that was tried, the run stops before the time of the target, or the series has no value then.".into()
            }
            Self::NoSuchSeries(name) => format!("The model has no class, output or total `{name}`."),
            Self::ExpressionTooLong => "The expression is too long.".into(),
            Self::UnknownResult(name) => format!("`{name}` is not a parameter or a result of this model."),
            Self::UncheckableClaim(claim) => format!("“{claim}” cannot be checked."),
            Self::TooLarge(analysis, classes) => format!(
                "The model is too large for {}: it has {} {}classes, and the limit for that is {}. Fewer groups or stages would bring it within reach.",
                analysis.words(),
                count(*classes),
                if *analysis == Analysis::Matrices { "infected " } else { "" },
                count(analysis.most_classes())
            ),
        }
    }
}

impl Words for Analysis {
    fn words(&self) -> String {
        match self {
            Self::Matrices => "F and V to be written out",
            Self::PhasePlane => "a phase plane",
            Self::Bifurcation => "a bifurcation diagram",
            Self::Samples => "runs at many sets of values",
            Self::Map => "a map over two parameters",
            Self::Chance => "random runs",
            Self::Exponent => "a Lyapunov exponent",
            Self::Control => "a search for the best plan",
            Self::Fit => "a fit",
            Self::Posterior => "a posterior",
        }
        .into()
    }
}

impl Words for ChanceError {
    fn words(&self) -> String {
        match self {
            Self::NoNoise => "The model has no `noise` line. It can be run as individuals.".into(),
            Self::NoiseCountsNoInfections => {
                "Runs with noise do not count new infections. Show another series, or run the model as individuals."
                    .into()
            }
            Self::TooManyIndividuals => "There are too many individuals to count: the limit is 10¹⁵.".into(),
            Self::TooStiff { class, stay, steps, limit } => format!(
                "People stay in {} for only {} units of time, so a noisy run would need {} steps, and the limit is {}. Shorten the time span, join that class to the next, or run the model as individuals.",
                shown(class),
                significant(*stay, 2),
                significant(rounded(*steps, 2), 2),
                significant(rounded(*limit, 2), 2)
            ),
        }
    }
}

impl Words for ControlError {
    fn words(&self) -> String {
        match self {
            Self::NothingToControl => {
                "There is nothing to control: the model needs `control` and `minimize` lines, or a lever with a price."
                    .into()
            }
            Self::OtherControls => "The schedule is for other controls.".into(),
            Self::CostNotFinite { time } => format!(
                "The cost is not a finite number just after t = {}. Look in it for a division by zero, or a root or logarithm of a number that is not above zero.",
                significant(*time, 4)
            ),
            Self::FinalCostNotFinite => "The cost at the end of the time span is not a finite number.".into(),
            Self::OutOfSteps { time } => format!(
                "The search for a plan ran out of steps at t = {}: the model swings too often for so long a time span. Shorten the span.",
                significant(*time, 4)
            ),
            Self::Stopped(stop) => format!("No plan can be costed. {}", stop.words()),
            Self::TooLongToShow => "These equations are too long to show, or have a corner or a switch in them.".into(),
            Self::Switch { place, reads } => format!(
                "The best plan cannot be found across the switch {}, because it depends on {}. Make the switch depend on time alone, or use a gradual response such as `ramp`.",
                place.words(),
                reads.words()
            ),
            Self::Rounds(reads) => format!(
                "The best plan cannot be found, because `floor`, `ceil` or `mod` is taken of something that depends on {}. That jumps at times which change with the plan.",
                reads.words()
            ),
            Self::StoredParameter { place, reads } => format!(
                "The best plan cannot be found, because the event {} gives a parameter a value that depends on {}. Store that value in a class instead.",
                place.words(),
                reads.words()
            ),
            Self::EventReadsTotal { place, total } => format!(
                "The best plan cannot be found, because the event {} reads the total {}. Count it in a class instead.",
                place.words(),
                shown(total)
            ),
            Self::BetweenChanges { place, parameter } => format!(
                "The best plan cannot be found, because the event {} reads {} between two changes to it. Give the event or the later change a slightly different time.",
                place.words(),
                shown(parameter)
            ),
        }
    }
}

impl Words for Reads {
    fn words(&self) -> String {
        match self {
            Self::State(name) => shown(name),
            Self::Control(name) => format!("the control {}", shown(name)),
        }
    }
}

impl Words for FitError {
    fn words(&self) -> String {
        match self {
            Self::TooManyFree => format!("A fit can move up to the limit of {} values.", limits::FREE),
            Self::NamedTwice(name) => format!("`{name}` is named twice."),
            Self::NoUsablePoint => {
                "No point can be used: each lies before the model starts or, on logs, is not above zero.".into()
            }
            Self::NoFiniteValue => "The model has no finite value at some of the data’s times.".into(),
            Self::TooFewPoints { points, values } => format!(
                "A fit needs at least one value to move, and more points than values: there are {points} points for {values}."
            ),
            Self::SearchFailed => "The search for a fit failed from this start.".into(),
            Self::NoStart => "No start led to a fit.".into(),
            Self::NoIntervals => "The intervals could not be worked out.".into(),
            Self::NegativeCount { series, time } => format!(
                "“{series}” is negative at t = {}, so it is no count. Correct that value, or fit by least squares.",
                significant(*time, 6)
            ),
            Self::MorePositiveThanTested { series, time } => {
                format!("In “{series}” at t = {}, more are positive than were tested.", significant(*time, 6))
            }
            Self::ExpectsNone { series, time, seen } => format!(
                "“{series}” has {} at t = {}, but even the best fit that was found expects none then. Start the model earlier or with some infected, let those starts be fitted, or leave that point out.",
                significant(*seen, 6),
                significant(*time, 6)
            ),
            Self::NobodyTested(series) => {
                format!("The binomial needs the number tested at each time, and “{series}” does not have it.")
            }
            Self::PriorNotFitted(name) => format!("`{name}` has a prior, but is not among the values to fit."),
            Self::BadPrior(name) => format!(
                "The prior of `{name}` needs a value that lies inside its interval, and inside the slider’s range."
            ),
            Self::TooSteep => "The model is too steep at the best fit to give intervals.".into(),
        }
    }
}
