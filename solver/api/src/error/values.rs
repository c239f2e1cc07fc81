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
        Overflow,
        Values(BadValue),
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
