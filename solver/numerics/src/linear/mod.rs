//! Linear algebra for the matrices of compartmental models: mostly zeros, with repeated and very unequal rates.

mod eigen;
mod exponential;
mod francis;
mod linked;
mod linked_lu;
mod linked_root;
mod lu;
mod null;
mod ordering;
mod perron;
mod sparse;

use nalgebra::DMatrix;
use rnought_api::ClassId;

pub use eigen::{abscissa, blocks, eigenvalues, radius};
pub use exponential::Product;
pub use linked::Linked;
pub use linked_lu::LinkedLu;
pub use lu::Lu;
pub use null::null_vectors;
pub use sparse::Carried;

/// A row, a column and a value.
pub type Entry = (usize, usize, f64);

/// The rows and columns of some classes, out of a matrix over all of them.
pub fn among(matrix: &DMatrix<f64>, classes: &[ClassId]) -> DMatrix<f64> {
    DMatrix::from_fn(classes.len(), classes.len(), |row, column| matrix[(classes[row].0, classes[column].0)])
}
