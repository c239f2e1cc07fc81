//! A scenario is the whole state of the page. A link is a scenario, and so is an undo entry.

mod accounting;
mod aim;
mod backup;
mod change;
mod collection;
mod compare;
mod conform;
mod counts;
mod data;
pub mod form;
mod lesson;
mod link;
mod matching;
mod measure;
mod options;
mod packing;
mod places;

use std::sync::Arc;

use rnought_catalog::BuiltIn;
use serde::{Deserialize, Serialize};

use crate::error::FileError;
use crate::name::{is_scale, same};

pub use crate::choices::{
    ChanceMethod, IndexOf, Loss, Named, Outcome, RowsAre, ThresholdsPart, TimeUnit, View, WeekSystem,
};
pub use accounting::{Accounting, Counted, HIGHEST_PRICE, MOST_COUNTED, Price};
pub use aim::Aim;
pub use backup::{BACKUP_HEADING, Backup};
pub use change::{Change, MOST_CHANGES, NewValue};
pub use collection::{COLLECTION_HEADING, read_collection, write_collection};
pub use compare::{Baseline, Compared, MOST_PINS, Pin};
pub use counts::Counting;
pub use data::{Clock, Datum, Series};
pub use lesson::{Goal, LESSON_HEADING, Lesson, Step, pieces};
pub use link::read_pairs;
pub use measure::Measure;
pub use options::{EFFECTIVE_R, Key, LONGEST_TEXT, MOST_CHOICES, MOST_RUNS, MOST_STEPS, Options, TIME_SPAN, keys};
pub use places::{FURTHEST_PLACE, Places, with_places, without_places};

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Scenario {
    pub model: Source,
    pub values: Values,
    pub view: View,
    pub options: Options,
    pub pins: Vec<Pin>,
    pub data: Arc<[Series]>,
    /// The values at which the posterior is drawn. They stay as the sliders move, so that a plan does not change the fit.
    pub basis: Values,
}

impl Scenario {
    pub fn has_posterior(&self) -> bool {
        self.options.draws.is_some() && !self.data.is_empty()
    }

    /// A fresh one, but for the data and how they are lined up and weighed.
    pub fn for_model(self, model: Source) -> Self {
        let options =
            Options { year: self.options.year, loss: self.options.loss, hold: self.options.hold, ..Options::default() };
        Self { model, options, data: self.data, ..Self::default() }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Source {
    BuiltIn(String),
    Text(Arc<str>),
}

impl Default for Source {
    fn default() -> Self {
        Self::BuiltIn(rnought_catalog::catalog().models[0].name.clone())
    }
}

impl Source {
    pub fn built_in(&self) -> Option<&'static BuiltIn> {
        match self {
            Self::BuiltIn(name) => rnought_catalog::model(name),
            Self::Text(_) => None,
        }
    }

    pub fn text(&self) -> &str {
        match self {
            Self::BuiltIn(_) => self.built_in().map_or("", |model| &model.text),
            Self::Text(text) => text,
        }
    }
}

/// What differs from the model's own values.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Values {
    /// Parameters and starts, by name.
    pub set: Vec<(String, f64)>,
    /// The end of the time span.
    pub until: Option<f64>,
    /// They come after the model's own interventions, and so win where they overlap.
    pub changes: Vec<Change>,
}

impl Values {
    pub fn get(&self, name: &str) -> Option<f64> {
        self.set.iter().find(|(known, _)| known == name).map(|(_, value)| *value)
    }

    /// Sets a value or, with `None`, goes back to the model's own.
    pub fn put(&mut self, name: &str, value: Option<f64>) {
        match (self.set.iter().position(|(known, _)| same(known, name)), value) {
            (Some(place), Some(value)) => self.set[place].1 = value,
            (Some(place), None) => _ = self.set.remove(place),
            (None, Some(value)) => self.set.push((name.to_owned(), value)),
            (None, None) => {}
        }
    }

    /// Whether they set or change the scale of an indexed parameter.
    pub fn names_scale(&self) -> bool {
        let changed = self.changes.iter().filter_map(Change::value).map(|value| &value.parameter);
        self.set.iter().map(|(name, _)| name).chain(changed).any(|name| is_scale(name))
    }

    pub fn is_empty(&self) -> bool {
        self.set.is_empty() && self.until.is_none() && self.changes.is_empty()
    }
}

/// The lines of one of our files that are not blank, with their numbers, once its heading and version are checked.
fn after_heading<'t>(text: &'t str, heading: &str) -> Result<Vec<(usize, &'t str)>, FileError> {
    let lines = text
        .lines()
        .flat_map(|line| line.split('\r'))
        .map(|line| line.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{1a}')));
    let mut lines = (1..).zip(lines).filter(|(_, line)| !line.is_empty());
    match lines.next().and_then(|(_, line)| line.to_lowercase().strip_prefix(heading)?.trim().parse::<u32>().ok()) {
        Some(1) => Ok(lines.collect()),
        Some(2..) => Err(FileError::LaterVersion),
        _ => Err(FileError::WrongHeading(heading.into())),
    }
}
