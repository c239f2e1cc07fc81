//! What counts as a death, what has a price, and over which years. `docs/outcomes.md` gives the method.

use super::TimeUnit;
use super::form::{Form, MOST_NUMBERS, numbers};
use crate::error::Ends;
use crate::name::{same, split_list};
use crate::number::exact;

/// In percent a year.
const USUAL_DISCOUNT: f64 = 3.0;
pub const HIGHEST_PRICE: f64 = 1e15;
/// Of deaths, and of prices.
pub const MOST_COUNTED: usize = 4 * MOST_NUMBERS;

messages! {
    /// What is `None` is guessed from the model.
    #[derive(Default)]
    pub struct Accounting {
        pub deaths: Option<Vec<Counted>>,
        pub prices: Option<Vec<Price>>,
        /// In percent a year or, if the model's unit of time is not known, for each such unit.
        pub discount: Option<f64>,
        /// It is the whole time span at most. Costs are discounted to its start.
        pub over: Option<(f64, f64)>,
    }

    /// Something that adds up during a run.
    pub enum Counted {
        /// A total, or a class that only counts.
        Total(String),
        /// With how many flows before it have the same ends.
        Flow(Ends, usize),
        /// That people spend in a class.
        Time(String),
        /// The people whom campaigns and other events move this way.
        Moved(Ends),
    }

    pub struct Price {
        pub of: Counted,
        pub amount: f64,
        /// Whether the model has discounted it already.
        pub is_discounted: bool,
    }
}

impl Accounting {
    /// The rate in percent, for a model with this unit of time.
    pub fn discount_for(&self, unit: &str) -> f64 {
        self.discount.unwrap_or(if TimeUnit::of(unit).is_some() { USUAL_DISCOUNT } else { 0.0 })
    }

    /// The part of `span` that counts. `None` if there is none.
    pub fn within(&self, span: (f64, f64)) -> Option<(f64, f64)> {
        let (from, to) = self.over.unwrap_or(span);
        Some((from.max(span.0), to.min(span.1))).filter(|(from, to)| from < to)
    }
}

impl Counted {
    /// Whether they are one thing, however its names are spelt.
    pub fn is(&self, other: &Self) -> bool {
        let same_end = |a: &Option<String>, b: &Option<String>| same(end(a), end(b));
        let same_ends = |a: &Ends, b: &Ends| same_end(&a.from, &b.from) && same_end(&a.to, &b.to);
        match (self, other) {
            (Self::Total(a), Self::Total(b)) | (Self::Time(a), Self::Time(b)) => same(a, b),
            (Self::Flow(a, before_a), Self::Flow(b, before_b)) => before_a == before_b && same_ends(a, b),
            (Self::Moved(a), Self::Moved(b)) => same_ends(a, b),
            _ => false,
        }
    }

    pub(super) fn names(&mut self) -> Vec<&mut String> {
        match self {
            Self::Total(name) | Self::Time(name) => vec![name],
            Self::Flow(ends, _) | Self::Moved(ends) => ends.from.iter_mut().chain(&mut ends.to).collect(),
        }
    }

    /// No name in a model has a hyphen outside its brackets.
    fn read(text: &str) -> Option<Self> {
        let ends = |from: &str, to: &str| {
            let [from, to] = [from, to].map(|end| (!end.is_empty()).then(|| end.to_owned()));
            (from.is_some() || to.is_some()).then_some(Ends { from, to })
        };
        Some(match split_list(text, '-').collect::<Vec<_>>()[..] {
            [name] if !name.is_empty() => Self::Total(name.into()),
            ["time", class] if !class.is_empty() => Self::Time(class.into()),
            ["move", from, to] => Self::Moved(ends(from, to)?),
            ["flow", from, to] => Self::Flow(ends(from, to)?, 0),
            ["flow", from, to, number] => Self::Flow(ends(from, to)?, number.parse::<usize>().ok()?.checked_sub(1)?),
            _ => return None,
        })
    }

    fn write(&self) -> String {
        match self {
            Self::Total(name) => name.clone(),
            Self::Time(class) => format!("time-{class}"),
            Self::Moved(Ends { from, to }) => format!("move-{}-{}", end(from), end(to)),
            Self::Flow(Ends { from, to }, 0) => format!("flow-{}-{}", end(from), end(to)),
            Self::Flow(Ends { from, to }, before) => format!("flow-{}-{}-{}", end(from), end(to), before + 1),
        }
    }
}

fn end(class: &Option<String>) -> &str {
    class.as_deref().unwrap_or("")
}

fn read_list<T>(text: &str, read: impl Fn(&str) -> Option<T>) -> Option<Vec<T>> {
    let items = split_list(text, ',').filter(|item| !item.is_empty()).map(read).collect::<Option<Vec<T>>>()?;
    (items.len() <= MOST_COUNTED).then_some(items)
}

/// `deaths,flow-I-,flow-A--2`. An empty list says that nothing is a death.
#[derive(Clone, Copy)]
pub struct DeathsForm;

impl Form for DeathsForm {
    type Value = Option<Vec<Counted>>;

    fn read(self, text: &str) -> Option<Self::Value> {
        read_list(text, |item| Counted::read(item).filter(|counted| !matches!(counted, Counted::Time(_)))).map(Some)
    }

    fn write(self, deaths: &Self::Value) -> String {
        deaths.iter().flatten().map(Counted::write).collect::<Vec<_>>().join(",")
    }
}

/// `time-T:120,flow-U-D:250,move-S-V:2,cost:1:discounted`.
#[derive(Clone, Copy)]
pub struct PricesForm;

const DISCOUNTED: &str = ":discounted";

impl Form for PricesForm {
    type Value = Option<Vec<Price>>;

    fn read(self, text: &str) -> Option<Self::Value> {
        let price = |item: &str| {
            let (of, amount) = item.strip_suffix(DISCOUNTED).unwrap_or(item).split_once(':')?;
            let amount = amount.parse().ok().filter(|amount| (0.0..=HIGHEST_PRICE).contains(amount))?;
            Some(Price { of: Counted::read(of)?, amount, is_discounted: item.ends_with(DISCOUNTED) })
        };
        read_list(text, price).map(Some)
    }

    fn write(self, prices: &Self::Value) -> String {
        let price = |Price { of, amount, is_discounted }: &Price| {
            format!("{}:{}{}", of.write(), exact(*amount), if *is_discounted { DISCOUNTED } else { "" })
        };
        prices.iter().flatten().map(price).collect::<Vec<_>>().join(",")
    }
}

/// `2025:2040`.
#[derive(Clone, Copy)]
pub struct Interval;

impl Form for Interval {
    type Value = Option<(f64, f64)>;

    fn read(self, text: &str) -> Option<Self::Value> {
        match numbers(text)?[..] {
            [from, to] if from < to => Some(Some((from, to))),
            _ => None,
        }
    }

    fn write(self, ends: &Self::Value) -> String {
        ends.map(|(from, to)| format!("{}:{}", exact(from), exact(to))).unwrap_or_default()
    }
}
