//! Holds what the page and the solver say to each other: ids, scenarios and links, questions and their answers, and
//! errors and notes as data. It also says how a name, a number and a date are read.
//!
//! It must not know how a model is read or solved, nor any sentence.

/// Gives each type what it needs to travel.
macro_rules! messages {
    ($($item:item)*) => { $(#[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)] $item)* };
}

pub mod calendar;
mod choices;
pub mod description;
pub mod document;
pub mod error;
pub mod gathered;
pub mod groups;
mod ids;
pub mod limits;
pub mod name;
pub mod number;
pub mod prose;
pub mod protocol;
pub mod scenario;
pub mod tally;
pub mod times;
pub mod typed;
pub mod worth;

pub use error::Error;
pub use ids::{ClassId, OutputId, ParameterId, SeriesId};
