//! SBML, the Systems Biology Markup Language: Level 3 Version 2 out, and Levels 2 and 3 in.

mod events;
mod export;
mod import;
mod mathml;
mod queue;
mod reactions;
mod reader;
mod restore;
mod symbols;
mod writer;
mod xml;

pub use export::export;
pub use import::import;

/// The namespace of the annotations that carry what SBML has no word for, such as which classes are infected.
const HINTS: &str = "urn:rnought:sbml:1";
