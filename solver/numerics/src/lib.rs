//! Holds simulation, analysis, chance, control and fitting.
//!
//! It must not know of workers, files or any sentence. Each module uses only those before it: `linear` and `random`,
//! `simulate`, `analysis`, and then `chance`, `control`, `diseases`, `fit` and `groups`.

pub mod analysis;
pub mod chance;
pub mod control;
pub mod diseases;
pub mod fit;
pub mod groups;
mod linear;
pub mod random;
pub mod simulate;

pub use linear::{blocks, eigenvalues};
