//! Random runs of a model: with its noise, or as whole individuals.

mod individuals;
mod noise;
mod normals;
mod path;
mod paths;
mod take_off;

pub use individuals::Individuals;
pub use noise::Noise;
pub use path::Path;
pub use take_off::take_off_level;
