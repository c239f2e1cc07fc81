//! Random runs of a model: with its noise, or as whole individuals.

mod individuals;
mod noise;
mod normals;

pub(crate) use individuals::Individuals;
pub(crate) use noise::Noise;

/// The classes and the new infections so far, at each time that was reached, and why the rest were not.
pub(crate) type Path = (Vec<f64>, Option<String>);
