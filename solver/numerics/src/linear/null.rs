//! Null vectors.

use nalgebra::{DMatrix, DVector};

/// The left and right null vectors of a singular `matrix`, by inverse iteration on `matrix − ε·mass`.
pub fn null_vectors(matrix: &DMatrix<f64>, mass: &DMatrix<f64>) -> Option<(DVector<f64>, DVector<f64>)> {
    let shift = 1e-11 * Some(matrix.amax() / mass.amax()).filter(|ratio| *ratio > 0.0).unwrap_or(1.0);
    let iterate = |matrix: DMatrix<f64>, mass: DMatrix<f64>| {
        let solver = (matrix - shift * &mass).lu();
        let first = solver.solve(&DVector::repeat(mass.nrows(), 1.0))?.normalize();
        (0..4).try_fold(first, |vector, _| Some(solver.solve(&(&mass * vector))?.normalize()))
    };
    iterate(matrix.transpose(), mass.transpose()).zip(iterate(matrix.clone(), mass.clone()))
}
