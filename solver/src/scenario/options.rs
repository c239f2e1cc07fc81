//! The views, and the options that a link can hold for them.

use std::collections::BTreeMap;

use crate::text::number::exact;

/// Declares an enum whose variants have the names that links use.
macro_rules! named {
    ($(#[$meta:meta])* $type:ident { $($(#[$doc:meta])* $variant:ident = $name:literal,)* }) => {
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum $type {
            $($(#[$doc])* $variant,)*
        }

        impl $type {
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            pub fn named(name: &str) -> Option<Self> {
                Self::ALL.iter().copied().find(|known| known.name().eq_ignore_ascii_case(name))
            }
        }
    };
}

named! {
    #[derive(Default)]
    View {
        #[default]
        Explore = "explore",
        Thresholds = "thresholds",
        Equilibria = "equilibria",
        Sensitivity = "sensitivity",
        Control = "control",
        Chance = "chance",
        Data = "data",
        Model = "model",
        Lessons = "lessons",
        Papers = "papers",
    }
}

impl View {
    /// Whether it stands alone, with no sliders, instead of being a tab.
    pub fn is_page(self) -> bool {
        matches!(self, Self::Lessons | Self::Papers)
    }
}

named! {
    /// `docs/links.md` says what each means.
    Key {
        X = "x",
        Y = "y",
        Lock = "lock",
        Large = "large",
        Log = "log",
        Share = "share",
        Show = "show",
        Hide = "hide",
        Only = "only",
        Apart = "apart",
        Vary = "vary",
        Mark = "mark",
        Other = "other",
        Part = "part",
        Colour = "colour",
        Levers = "levers",
        Joint = "joint",
        Plane = "plane",
        Starts = "starts",
        Routh = "routh",
        Index = "index",
        Spread = "spread",
        Ranges = "ranges",
        Of = "of",
        Runs = "runs",
        Seed = "seed",
        Prices = "prices",
        Plan = "plan",
        Method = "method",
        Population = "population",
        At = "at",
        Year = "year",
        Free = "free",
        Loss = "loss",
        Edit = "edit",
        Title = "title",
        Note = "note",
        Present = "present",
        Embed = "embed",
        Sliders = "sliders",
        Charts = "charts",
        Lesson = "lesson",
        Step = "step",
        Asking = "asking",
        Steps = "steps",
    }
}

/// The name of the slider for the end of time. No name in a model has a hyphen.
pub const TIME_SPAN: &str = "time-span";
pub const MOST_RUNS: f64 = 10_000.0;
/// Of a label, a title or a note, in characters.
pub const LONGEST_TEXT: usize = 2000;
const MOST_NUMBERS: usize = 48;

/// What an option's value may be.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Choice(&'static [&'static str]),
    /// Up to so many characters.
    Text(usize),
    Number(f64, f64),
    Whole(f64, f64),
    /// With colons or commas between.
    Numbers,
    /// Up to so many names of the model's.
    Names(Names, usize),
    /// Parameters, each with from and up to so many numbers: `k1:0.1:0.5,k2:0:1`.
    Rows(usize, usize),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Names {
    Parameters,
    Classes,
    /// Parameters, classes and the time span.
    Sliders,
    /// Classes, outputs and derived series.
    Series,
}

impl Key {
    pub(super) fn kind(self) -> Kind {
        match self {
            Self::Lock
            | Self::Large
            | Self::Log
            | Self::Share
            | Self::Routh
            | Self::Other
            | Self::Apart
            | Self::Edit
            | Self::Present
            | Self::Embed
            | Self::Asking => Kind::Choice(&["0", "1"]),
            Self::Part => Kind::Choice(&["curves", "map"]),
            Self::Colour => Kind::Choice(&["r0", "peak", "final", "total"]),
            Self::Index => Kind::Choice(&["r0", "endemic"]),
            Self::Method => Kind::Choice(&["sde", "gillespie"]),
            Self::X | Self::Y => Kind::Names(Names::Parameters, 1),
            Self::Levers | Self::Joint => Kind::Names(Names::Parameters, usize::MAX),
            Self::Plane => Kind::Names(Names::Classes, 2),
            Self::Of => Kind::Names(Names::Series, 1),
            Self::Show | Self::Hide => Kind::Names(Names::Series, usize::MAX),
            Self::Only => Kind::Names(Names::Classes, usize::MAX),
            Self::Vary | Self::Mark => Kind::Rows(1, super::MOST_PINS),
            Self::Starts => Kind::Numbers,
            Self::Loss => Kind::Choice(&["plain", "weighted", "log"]),
            Self::Title | Self::Note | Self::Charts | Self::Lesson => Kind::Text(LONGEST_TEXT),
            Self::Steps => Kind::Text(usize::MAX),
            Self::Sliders | Self::Free => Kind::Names(Names::Sliders, usize::MAX),
            Self::Year => Kind::Number(1.0, 9999.0),
            Self::Step => Kind::Whole(1.0, super::MOST_STEPS as f64),
            Self::Spread => Kind::Number(0.0, 100.0),
            Self::Population => Kind::Number(1.0, 1e12),
            Self::At => Kind::Number(f64::MIN, f64::MAX),
            Self::Runs => Kind::Whole(10.0, MOST_RUNS),
            Self::Seed => Kind::Whole(0.0, u32::MAX.into()),
            Self::Prices => Kind::Rows(1, 1),
            Self::Ranges => Kind::Rows(2, 2),
            Self::Plan => Kind::Rows(2, MOST_NUMBERS),
        }
    }

    /// Whether a value has the right form. Names are checked later, against the model.
    pub fn accepts(self, value: &str) -> bool {
        match self.kind() {
            Kind::Choice(choices) => choices.contains(&value),
            Kind::Number(low, high) => value.parse().is_ok_and(|number| (low..=high).contains(&number)),
            Kind::Whole(low, high) => value.parse().is_ok_and(|number: u32| (low..=high).contains(&number.into())),
            Kind::Numbers => numbers(value).is_some_and(|numbers| numbers.len() <= MOST_NUMBERS),
            Kind::Names(..) => !value.is_empty(),
            Kind::Text(most) => (1..=most).contains(&value.chars().count()),
            Kind::Rows(fewest, most) => {
                value.split(',').all(|item| row(item).is_some_and(|row| (fewest..=most).contains(&row.1.len())))
            }
        }
    }

    /// The least and the greatest value of an option that is a number.
    pub fn bounds(self) -> Option<(f64, f64)> {
        if let Kind::Number(low, high) | Kind::Whole(low, high) = self.kind() { Some((low, high)) } else { None }
    }
}

pub(super) fn numbers(text: &str) -> Option<Vec<f64>> {
    text.split([':', ',']).map(|number| number.parse().ok().filter(|number: &f64| number.is_finite())).collect()
}

fn row(item: &str) -> Option<(&str, Vec<f64>)> {
    let (name, rest) = item.split_once(':')?;
    Some((name, numbers(rest)?))
}

fn joined(numbers: &[f64]) -> String {
    numbers.iter().map(|number| exact(*number)).collect::<Vec<_>>().join(":")
}

/// The options that differ from their defaults, as a link writes them.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Options(pub(super) BTreeMap<Key, String>);

impl Options {
    pub fn get(&self, key: Key) -> Option<&str> {
        self.0.get(&key).map(String::as_str)
    }

    /// An empty value goes back to the default.
    pub fn put(&mut self, key: Key, value: impl Into<String>) {
        let value = value.into();
        if value.is_empty() {
            self.0.remove(&key)
        } else {
            self.0.insert(key, value)
        };
    }

    pub fn flag(&self, key: Key) -> bool {
        self.get(key) == Some("1")
    }

    pub fn put_flag(&mut self, key: Key, on: bool) {
        self.put(key, if on { "1" } else { "" });
    }

    pub fn number(&self, key: Key) -> Option<f64> {
        self.get(key)?.parse().ok()
    }

    pub fn numbers(&self, key: Key) -> Vec<f64> {
        self.get(key).and_then(numbers).unwrap_or_default()
    }

    /// Only the latest are kept, if there are too many.
    pub fn put_numbers(&mut self, key: Key, numbers: &[f64]) {
        self.put(key, joined(&numbers[numbers.len().saturating_sub(MOST_NUMBERS)..]));
    }

    pub fn list(&self, key: Key) -> Vec<&str> {
        self.get(key).unwrap_or("").split(',').filter(|item| !item.is_empty()).collect()
    }

    /// Puts an item in a list or takes it out.
    pub fn put_item(&mut self, key: Key, item: &str, present: bool) {
        let mut items = self.list(key);
        items.retain(|other| *other != item);
        items.extend(present.then_some(item));
        self.put(key, items.join(","));
    }

    pub fn rows(&self, key: Key) -> Vec<(&str, Vec<f64>)> {
        self.list(key).into_iter().filter_map(row).collect()
    }

    pub fn row(&self, key: Key, name: &str) -> Option<Vec<f64>> {
        self.rows(key).into_iter().find(|row| row.0 == name).map(|row| row.1)
    }

    /// No numbers take the row out.
    pub fn put_row(&mut self, key: Key, name: &str, numbers: &[f64]) {
        let others = self.list(key).into_iter().filter(|item| item.split(':').next() != Some(name)).map(String::from);
        let rows: Vec<String> =
            others.chain((!numbers.is_empty()).then(|| format!("{name}:{}", joined(numbers)))).collect();
        self.put(key, rows.join(","));
    }
}
