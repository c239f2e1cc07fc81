//! What a model's equations say without running them: R₀, thresholds and poles.

mod disease_free;
mod effective;
mod eigen;
mod next_generation;
mod root;
mod scan;
mod settle;

pub(crate) use disease_free::DiseaseFreeTapes;
pub(crate) use effective::effective_reproduction;
pub use next_generation::R0Error;
pub(crate) use next_generation::{Linearized, Linearizer};
pub(crate) use scan::{Sample, Scan};
