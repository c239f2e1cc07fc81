//! Values that are refused, an R₀ that is undefined, and a run that stops.

messages! {
    /// A flow, by the classes that it leaves and enters.
    pub struct Ends { pub from: Option<String>, pub to: Option<String> }

    /// Where a statement stands: on a line of the text, or among those that a scenario adds. Each counts from 1.
    #[derive(Copy)]
    pub enum Place { Line(usize), Added(usize) }

    /// Something that has a value.
    pub enum Setting { Named(String), Start(String), Intervention(String), TimeSpan, Event(Place) }

    /// The library's `ValueError` has the setting in words, and so needs another `S`.
    pub enum BadValue<S = Setting> {
        Unknown { name: String, nearest: Option<String> },
        NotFinite(S),
        NegativeStart { class: String, start: f64 },
        /// With the start of the span.
        EmptySpan(f64),
        Points,
        /// An event repeats after no time, or more often than the limit.
        TooFrequent(S),
    }

    /// Why there is no R₀, growth rate or disease-free state. Each text is a class. The library's `R0Error` says what
    /// each variant means. It has the flow in words, and so needs another `F`.
    pub enum NoR0<F = Ends> {
        NoInfected,
        InfectedFlow(F),
        NobodyLeft,
        Unbounded(String),
        Unsettled,
        NegativeRate(F),
        NegativeClass(String),
        NoSlope(F),
        PastPole,
        NoExit(String),
        CrossRemoval(String),
        /// Infection comes back through this class, which is not marked as infected.
        Carrier(String),
        Overflow,
        Values(BadValue),
        Cycle(NoCycle),
    }

    /// The same, for a model with a `period` or an `every` line.
    pub enum NoCycle {
        /// A period or an interval is not a positive number.
        NoLength,
        NoCommonPeriod,
        /// A rate does not repeat with the period of the `period` line. It may with another.
        FalsePeriod { flow: Ends, period: f64, found: Option<f64> },
        /// With no such line, a rate does not repeat with the events.
        RateChanges(Ends),
        EventChanges(Place),
        UndefinedEvent(Place),
        /// An event fills an infected class when all are empty.
        BringsInfection(Place),
        /// What an event does to a few cases is not in proportion to them.
        NotProportional(Place),
        /// The uninfected do not come to repeat with the period.
        NoOrbit,
        TooMuchWork,
        /// For what needs a state of rest, such as an equilibrium.
        NeverRests,
    }

    /// Why a run ended early.
    pub struct Stop { pub time: f64, pub cause: StopCause }

    pub enum StopCause {
        OutOfSteps(usize),
        Unbounded { class: String, falls: bool },
        UndefinedRate(Ends),
        UndefinedTotal(String),
        /// What an event moves or stores is not a finite number.
        UndefinedEvent(Place),
        /// A switch goes on and off with no time between.
        Chatters(Option<Place>),
        TooManySwitches(Option<Place>),
        Abrupt,
        /// This and the rest are of random runs.
        TooManyToCount { class: String },
        TooManyEvents { limit: usize, class: String, stay: f64 },
        UncountableRate(Ends),
        NoiseNotFinite,
    }
}

impl From<NoCycle> for NoR0 {
    fn from(reason: NoCycle) -> Self {
        Self::Cycle(reason)
    }
}
