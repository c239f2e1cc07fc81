//! Linear algebra for the matrices of compartmental models: mostly zeros, with repeated and very unequal rates.

mod eigen;
mod francis;
mod lu;
mod perron;

pub(crate) use eigen::{abscissa, blocks, eigenvalues, radius};
pub(crate) use lu::Lu;
