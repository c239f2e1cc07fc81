//! The released errors. Each is made from one of `rnought_api`, and gets its sentence from `rnought_words`.

use std::fmt;

use rnought_api::error::{self as api, BadValue, NoR0};
use rnought_api::name::shown;
use rnought_words::Words;

/// One error or warning about a model's text.
#[derive(Debug, Clone, PartialEq)]
pub struct Diagnostic {
    own: api::Diagnostic,
    message: String,
}

impl Diagnostic {
    pub(crate) fn all(found: &[api::Diagnostic]) -> Vec<Self> {
        found.iter().map(|own| Self { own: own.clone(), message: own.mistake.words() }).collect()
    }

    /// The line of the token at fault, from 1.
    pub fn line(&self) -> usize {
        self.own.line
    }

    /// The column of the token at fault, in characters from 1.
    pub fn column(&self) -> usize {
        self.own.column
    }

    /// What is wrong and, where one is likely, the fix.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.own.words())
    }
}

/// Why a text is not a model: all of its errors, in the order of the text.
#[derive(Debug, Clone, PartialEq)]
pub struct ModelError(pub(crate) Vec<Diagnostic>);

impl ModelError {
    /// The errors, one by one.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0
    }
}

impl fmt::Display for ModelError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n"))
    }
}

impl std::error::Error for ModelError {}

/// Why a value was refused.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum ValueError {
    /// The model has no such name.
    #[non_exhaustive]
    Unknown {
        /// The name as it was given.
        name: String,
        /// The model's name that is most like it.
        nearest: Option<String>,
    },
    /// The value, or a start or an intervention worked out from it, is infinite or NaN.
    NotFinite(String),
    /// A class would start below zero.
    #[non_exhaustive]
    NegativeStart {
        /// The name of the class.
        class: String,
        /// Its start.
        start: f64,
    },
    /// The time span would end at or before its start.
    EmptySpan(f64),
    /// A trajectory was asked for with too few or too many points.
    Points,
    /// An event would repeat too often.
    TooFrequent(String),
}

impl ValueError {
    pub(crate) fn of(error: BadValue) -> Self {
        match error {
            BadValue::Unknown { name, nearest } => Self::Unknown { name, nearest },
            BadValue::NotFinite(setting) => Self::NotFinite(setting.words()),
            BadValue::NegativeStart { class, start } => Self::NegativeStart { class, start },
            BadValue::EmptySpan(start) => Self::EmptySpan(start),
            BadValue::Points => Self::Points,
            BadValue::TooFrequent(event) => Self::TooFrequent(event.words()),
        }
    }
}

impl fmt::Display for ValueError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let error = match self.clone() {
            Self::Unknown { name, nearest } => BadValue::Unknown { name, nearest },
            Self::NotFinite(setting) => BadValue::NotFinite(setting),
            Self::NegativeStart { class, start } => BadValue::NegativeStart { class, start },
            Self::EmptySpan(start) => BadValue::EmptySpan(start),
            Self::Points => BadValue::Points,
            Self::TooFrequent(event) => BadValue::TooFrequent(event),
        };
        f.write_str(&error.words())
    }
}

impl std::error::Error for ValueError {}

/// Why there is no R₀, growth rate or disease-free state. Texts name the flow or class at fault.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum R0Error {
    /// No class is declared `infected`.
    NoInfected,
    /// The infected classes do not stay at zero.
    InfectedFlow(String),
    /// The population dies out without the disease.
    NobodyLeft,
    /// A class grows without bound without the disease.
    Unbounded(String),
    /// The uninfected classes keep moving.
    Unsettled,
    /// A flow runs backwards near the disease-free state.
    NegativeRate(String),
    /// A class turns negative without the disease.
    NegativeClass(String),
    /// A rate or its derivative is not finite at the disease-free state.
    NoSlope(String),
    /// V has an eigenvalue with a negative real part.
    PastPole,
    /// V is singular.
    NoExit(String),
    /// V has a positive entry off its diagonal.
    CrossRemoval(String),
    /// The eigenvalues could not be found.
    Overflow,
    /// The values themselves are at fault.
    Values(ValueError),
    /// The seasons and campaigns have no cycle that R₀ can be found over. The text is a sentence that says why.
    NoCycle(String),
    /// Infection comes back through a class that is not declared `infected`, as in a relapse.
    Carrier(String),
}

impl R0Error {
    pub(crate) fn of(error: NoR0) -> Self {
        match error {
            NoR0::NoInfected => Self::NoInfected,
            NoR0::NobodyLeft => Self::NobodyLeft,
            NoR0::Unsettled => Self::Unsettled,
            NoR0::PastPole => Self::PastPole,
            NoR0::Overflow => Self::Overflow,
            NoR0::InfectedFlow(flow) => Self::InfectedFlow(flow.words()),
            NoR0::NegativeRate(flow) => Self::NegativeRate(flow.words()),
            NoR0::NoSlope(flow) => Self::NoSlope(flow.words()),
            NoR0::Unbounded(class) => Self::Unbounded(shown(&class)),
            NoR0::NegativeClass(class) => Self::NegativeClass(shown(&class)),
            NoR0::NoExit(class) => Self::NoExit(shown(&class)),
            NoR0::CrossRemoval(class) => Self::CrossRemoval(shown(&class)),
            NoR0::Carrier(class) => Self::Carrier(shown(&class)),
            NoR0::Values(error) => Self::Values(ValueError::of(error)),
            NoR0::Cycle(reason) => Self::NoCycle(reason.words()),
        }
    }
}

impl fmt::Display for R0Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let error = match self.clone() {
            Self::NoInfected => NoR0::NoInfected,
            Self::NobodyLeft => NoR0::NobodyLeft,
            Self::Unsettled => NoR0::Unsettled,
            Self::PastPole => NoR0::PastPole,
            Self::Overflow => NoR0::Overflow,
            Self::InfectedFlow(flow) => NoR0::InfectedFlow(flow),
            Self::NegativeRate(flow) => NoR0::NegativeRate(flow),
            Self::NoSlope(flow) => NoR0::NoSlope(flow),
            Self::Unbounded(class) => NoR0::Unbounded(class),
            Self::NegativeClass(class) => NoR0::NegativeClass(class),
            Self::NoExit(class) => NoR0::NoExit(class),
            Self::CrossRemoval(class) => NoR0::CrossRemoval(class),
            Self::Carrier(class) => NoR0::Carrier(class),
            Self::Values(error) => return error.fmt(f),
            Self::NoCycle(sentence) => return f.write_str(&sentence),
        };
        f.write_str(&error.words())
    }
}

impl std::error::Error for R0Error {}
