//! A chapter about a model: what the page gathers for it, and the file that comes back.

use super::{BaselinePlans, Estimate, Exploration, Indices, Optimum, Profile, Spread, SteadyStates};
use crate::description::Description;
use crate::prose::{Math, Section, Typeset};
use crate::scenario::Loss;
use crate::{Error, ParameterId};

messages! {
    /// The model as a text states it.
    pub struct Formulate;

    pub struct Formulation {
        /// The groups that each index ranges over.
        pub sets: Vec<Math>,
        /// One for each class, as it was declared.
        pub slopes: Vec<Math>,
        pub definitions: Vec<Math>,
        /// The rate of change of each total.
        pub totals: Vec<Math>,
        pub rules: Vec<TypesetRule>,
        pub period: Option<Typeset>,
        pub span: (f64, f64),
        pub classes: Vec<Listed>,
        pub parameters: Vec<Listed>,
        /// The outputs and the totals, as they were declared, each with its symbol.
        pub outputs: Vec<(String, Typeset)>,
    }

    /// A class or a parameter as it was declared.
    pub struct Listed {
        /// With its letters, if it has any.
        pub symbol: Typeset,
        /// Itself, or each of its elements.
        pub members: Vec<Member>,
        /// `None` unless the model fixes it.
        pub dimension: Option<Dimension>,
        /// What a comment on its line gives.
        pub unit: Option<String>,
        pub source: Option<String>,
    }

    /// With its place among the classes or the parameters, and its start or its value.
    pub struct Member { pub place: usize, pub symbol: Typeset, pub value: f64, pub is_changed: bool }

    /// Powers of the unit of the classes, and of the unit of time.
    #[derive(Copy)]
    pub struct Dimension { pub people: f64, pub time: f64 }

    pub struct TypesetRule { pub when: RuleTime, pub action: RuleAction }

    pub enum RuleTime {
        Between(Typeset, Option<Typeset>),
        Gradually(Typeset, Typeset),
        /// On at one condition, and off at another.
        Switched(Typeset, Option<Typeset>),
        At(Typeset),
        /// An interval, and the first time.
        Every(Typeset, Option<Typeset>),
        Whenever(Typeset),
    }

    pub enum RuleAction {
        /// Each name with its new value.
        Set(Vec<[Typeset; 2]>),
        Store(Vec<[Typeset; 2]>),
        Move { from: Option<Typeset>, to: Option<Typeset>, amount: Typeset },
    }

    /// Only the program that writes documents answers it.
    pub struct WriteChapter { pub chapter: Chapter, pub format: ChapterFormat }

    #[derive(Copy)]
    pub enum ChapterFormat { Word, Latex }

    #[derive(Copy)]
    pub enum ChapterPart { Diagram, Equations, Parameters, Analysis, Figures, Tables, Methods, Link }

    /// What was not asked for is `None`, and what could not be found has its reason.
    pub struct Chapter {
        pub parts: Vec<ChapterPart>,
        pub model: Description,
        pub formulation: Formulation,
        /// The scenario's own.
        pub title: Option<String>,
        pub note: Option<String>,
        pub origin: Option<Origin>,
        /// The fit that gave some of the present values.
        pub fit: Option<AppliedFit>,
        pub diagram: Option<Result<Plotted, Error>>,
        pub analysis: Option<Result<Vec<Section>, Error>>,
        pub results: Option<Results>,
        pub link: String,
        /// As in 2026-01-31.
        pub date: String,
    }

    /// Where a built-in model comes from.
    pub enum Origin {
        Illustrative,
        /// Each source is "Author (year)" and its reference. The `chosen` values are not in either.
        Published { model: [String; 2], values: [String; 2], chosen: Vec<String> },
    }

    pub struct AppliedFit {
        pub estimates: Vec<Estimate>,
        /// For the first estimates, as far as they were traced.
        pub profiles: Vec<Option<Profile>>,
        pub series: Vec<(String, Loss)>,
        pub converged: bool,
        /// What it held fixed and has been changed since, with the value that it had.
        pub changed: Vec<(String, f64)>,
    }

    pub struct Results {
        pub exploration: Result<Exploration, Error>,
        /// The R₀ of each, if there are several.
        pub diseases: Vec<Spread>,
        pub steady: Result<SteadyStates, Error>,
        pub indices: Result<Indices, Error>,
        pub run_table: Option<Result<Numbers, Error>>,
        pub control: Option<Result<Controlled, Error>>,
        pub figures: Vec<(Plot, Result<Plotted, Error>)>,
    }

    /// The first column is time.
    pub struct Numbers { pub headings: Vec<String>, pub rows: Vec<Vec<String>> }

    pub struct Controlled { pub baselines: BaselinePlans, pub optimum: Optimum }

    /// Two of them are along a parameter.
    #[derive(Copy)]
    pub enum Plot { Run, R0(ParameterId), Bifurcation { along: ParameterId, by_r0: bool, disease: Option<usize> }, Sensitivity, Effort, Controlled }

    /// The `summary` says what it shows, and the `key` how to read it.
    pub struct Plotted { pub picture: Picture, pub summary: String, pub key: String }

    pub struct Picture {
        pub png: Vec<u8>,
        /// As it is meant to be printed, in millimetres.
        pub width: f64,
        /// The same drawing for LaTeX.
        pub tikz: Option<String>,
    }
}

impl ChapterPart {
    pub const ALL: [Self; 8] = [
        Self::Diagram,
        Self::Equations,
        Self::Parameters,
        Self::Analysis,
        Self::Figures,
        Self::Tables,
        Self::Methods,
        Self::Link,
    ];
}

impl Chapter {
    pub fn has(&self, part: ChapterPart) -> bool {
        self.parts.contains(&part)
    }
}

questions! {
    core: false,
    Formulate => Formulation,
}

questions! {
    standalone,
    WriteChapter => Vec<u8>,
}
