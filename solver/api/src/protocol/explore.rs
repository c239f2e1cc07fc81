//! The verdict, the trajectories and R₀'s curves.

use super::{Marks, Regime, Zone};
use crate::error::{BadValue, Ends, NoR0, Place, Stop};
use crate::{ClassId, ParameterId, SeriesId};

messages! {
    pub struct Describe;

    /// The steady states, for the verdict. A small model gets a quick search.
    pub struct LongRun;

    /// All that follows a slider at once.
    #[derive(Default)]
    pub struct Explore {
        /// The parameter to draw R₀ against.
        pub curve: Option<ParameterId>,
        pub other_bookkeeping: bool,
        pub effective_r: bool,
        /// Series to send though they are not drawn as a rule, such as one element of a class with groups.
        pub extra: Vec<SeriesId>,
    }

    pub struct Exploration {
        pub verdict: Verdict,
        pub starts: Vec<f64>,
        pub paths: Result<Paths, BadValue>,
        pub curve: Option<Curve>,
    }

    pub struct Verdict {
        pub regime: Regime,
        /// R₀, or why it is undefined.
        pub r0: Result<f64, NoR0>,
        /// The time in which a few cases double or, if they fade, halve.
        pub doubling_time: f64,

        /// R(t) at the start, before any intervention. It is R₀ where the start is near the disease-free state.
        /// A cycle has none, since its R₀ is not that of any one time.
        pub r_at_start: Option<f64>,
        pub immune: Option<Immune>,
        pub basis: Basis,
    }

    /// Which rates R₀ is for.
    #[derive(Copy)]
    pub enum Basis {
        /// They do not change with time.
        Steady,
        /// They do, and are taken as they are at the start.
        Start,
        /// A whole cycle.
        Cycle(Cycle),
    }

    #[derive(Copy)]
    pub struct Cycle {
        /// `None` if things do not repeat.
        pub length: Option<f64>,
        pub has_seasons: bool,
        pub has_campaigns: bool,
        /// Whether the model has interventions that do not repeat, and so have no part in R₀.
        pub leaves_out: bool,
    }

    /// Those who are immune from the start, and so lower R₀.
    pub struct Immune {
        pub classes: Vec<ClassId>,
        /// Of the population.
        pub share: f64,
        pub r0_without: f64,
    }

    #[derive(Default)]
    pub struct Paths {
        pub times: Vec<f64>,
        /// One that is neither drawn as a rule nor asked for is empty.
        pub classes: Vec<Vec<f64>>,
        pub outputs: Vec<Vec<f64>>,
        /// All infected people.
        pub infected: Vec<f64>,
        pub population: Vec<f64>,
        pub prevalence: Vec<f64>,
        /// Per unit of time, counted over the `window` that starts at each time.
        pub new_infections: Vec<f64>,
        pub window: f64,
        /// Empty unless it was asked for and the model has a disease-free state.
        pub effective_r: Vec<f64>,
        pub marks: Marks,
        /// Whether an intervention changes a value at any time in the span.
        pub intervened: bool,
        /// R(t) with its time: at the start, just after some of the switches, at its highest if rates change with time,
        /// and at the end.
        pub landmarks: Vec<(f64, f64)>,
        /// `None` if the run stopped early, or the model has no infected class.
        pub course: Option<Course>,
        pub stopped: Option<Stop>,
        pub remarks: Vec<Remark>,
    }

    /// What is amiss in a run.
    pub enum Remark {
        /// A class goes below zero, drained by this flow.
        RunsOut { class: ClassId, time: f64, flow: Option<Ends> },
        RunsBackwards { flow: Ends, time: f64, by_intervention: bool },
        /// An intervention has no time within the span.
        NeverActs { parameter: ParameterId, from: f64, to: f64 },
        /// An event has no time within the span.
        NeverHappens(Place),
        /// A switch stays off, since its condition to end holds whenever its condition to start comes true.
        NeverSwitchesOn(Place),
        TooManyPulses,
    }

    /// How all infected classes together fare over a run.
    pub struct Course {
        pub shape: Shape,
        pub start: Level,
        pub peak: Level,
        pub trough: Level,
        pub end: Level,
        /// New ones, over the whole run.
        pub infections: f64,
    }

    #[derive(Copy)]
    pub struct Level { pub time: f64, pub infected: f64, pub share: f64, pub population: f64 }

    /// By the swings that would show on a chart.
    #[derive(Copy)]
    pub enum Shape { Absent, Flat, Rises { levels_off: bool }, Falls, Peaks, Dips, Waves }

    /// What some values that are on offer would do to the run.
    pub struct Foresee;

    pub struct Prospect {
        pub course: Option<Course>,
        /// The prevalence of a stable endemic state, and whether this run is bound for it.
        pub stays: Option<(f64, bool)>,
    }

    /// R₀ against each of some parameters.
    pub struct Curves(pub Vec<ParameterId>);

    pub struct Curve {
        pub parameter: ParameterId,
        /// The parameter's value and R₀ there. Here and in `points`, an undefined R₀ is NaN.
        pub present: (f64, f64),
        pub points: Vec<(f64, f64)>,
        /// With infected arrivals counted as new infections. Only for a large chart, of a model that has them.
        pub other_bookkeeping: Vec<(f64, f64)>,
        /// They cover the slider's range, widened to take in the present value.
        pub zones: Vec<Zone>,
        pub thresholds: Vec<f64>,
        pub poles: Vec<f64>,
        /// The nearest value that only just ends the epidemic, rounded to the safe side.
        pub safe_edge: Option<f64>,
        pub basis: Basis,
        /// Whether R₀ exists only at single values, at which the cycles fit together. The points are some of those, and the
        /// zones run from one point to another, with gaps between.
        pub is_scattered: bool,
    }
}

impl Basis {
    pub fn is_cycle(self) -> bool {
        matches!(self, Self::Cycle(_))
    }
}

impl Paths {
    pub fn series(&self, series: SeriesId) -> &[f64] {
        match series {
            SeriesId::Class(class) => &self.classes[class],
            SeriesId::Output(output) => &self.outputs[output],
            SeriesId::NewInfections => &self.new_infections,
            SeriesId::ShareInfected => &self.prevalence,
            SeriesId::AllInfected => &self.infected,
        }
    }
}
