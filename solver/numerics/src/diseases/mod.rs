//! Two or more diseases in one model: the R₀ and the invasion number of each, and who persists. `docs/diseases.md` has
//! the method.
//!
//! Each question about one disease is put to a model that is derived from the whole, so the usual analyses answer it.

mod derive;
mod doubts;
mod equilibria;
mod invasion;
mod persistence;
mod separate;

pub use derive::Derived;
pub use doubts::doubts;
pub use equilibria::{Effort, every_equilibrium};
pub use invasion::{Rivals, spread};
pub use separate::separate_infections;
