//! The linear solver of the implicit method. diffsol's own is dense, and would take most of a large model's time.

use diffsol_la::{
    DenseMatrix, LaError, LinearOp, LinearSolver, Matrix, NalgebraContext, NalgebraMat, NalgebraVec, Vector,
};
use nalgebra::DMatrix;

use crate::linear::Lu;

#[derive(Default)]
pub struct SparseSolver(Option<Lu>);

impl LinearSolver<NalgebraMat<f64>> for SparseSolver {
    fn set_linearisation<C: LinearOp<V = NalgebraVec<f64>, T = f64, M = NalgebraMat<f64>, C = NalgebraContext>>(
        &mut self,
        op: &C,
    ) {
        let size = op.nrows();
        let mut matrix = NalgebraMat::zeros(size, size, *op.context());
        op.matrix_inplace(&mut matrix);
        self.0 = Lu::shifted(0.0, &DMatrix::from_fn(size, size, |row, column| -matrix.get_index(row, column)));
    }

    fn set_sparsity<C: LinearOp<V = NalgebraVec<f64>, T = f64, M = NalgebraMat<f64>, C = NalgebraContext>>(
        &mut self,
        _: &C,
    ) {
    }

    /// With no factors the result is NaN, so Newton's method fails and the step is shortened.
    fn solve_in_place(&self, values: &mut NalgebraVec<f64>) -> Result<(), LaError> {
        match &self.0 {
            Some(lu) => lu.solve(values.batch_as_mut_slice(0)),
            None => values.fill(f64::NAN),
        }
        Ok(())
    }

    fn solve_transpose_in_place(&self, _: &mut NalgebraVec<f64>) -> Result<(), LaError> {
        Err(LaError::Other("only adjoint problems need the transpose".into()))
    }
}
