//! Random runs of a model: with its noise, or as whole individuals.

mod individuals;
mod noise;
mod normals;
mod take_off;

pub(crate) use individuals::Individuals;
pub(crate) use noise::Noise;
pub(crate) use take_off::take_off_level;

#[derive(Debug, Clone, Default)]
pub(crate) struct Path {
    /// The classes and the new infections so far, at each time that was reached.
    pub rows: Vec<f64>,
    /// At each of those times, the most that there have been in the classes that can lead to a new infection.
    pub most_infectious: Vec<f64>,
    /// Why the other times were not reached.
    pub stopped: Option<String>,
}
