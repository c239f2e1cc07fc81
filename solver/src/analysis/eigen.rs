//! Eigenvalues that neither hang nor lose accuracy on the sparse matrices of compartmental models.
//!
//! nalgebra's `complex_eigenvalues` loops for ever on NaN and on some cycles, and smears the repeated
//! eigenvalues of a triangular matrix. So the matrix is split into strongly connected blocks, and
//! each is balanced and given a capped number of iterations.

use nalgebra::{Complex, DMatrix, DVector, Schur};
use petgraph::algo::tarjan_scc;
use petgraph::graph::{DiGraph, NodeIndex};

/// `None` if an entry is not finite, or the iteration fails.
pub fn eigenvalues(matrix: &DMatrix<f64>) -> Option<Vec<Complex<f64>>> {
    if !matrix.iter().all(|entry| entry.is_finite()) {
        return None;
    }
    let mut values = Vec::with_capacity(matrix.nrows());
    for block in blocks(matrix) {
        match block[..] {
            [i] => values.push(matrix[(i, i)].into()),
            _ => values.extend(block_eigenvalues(matrix.select_rows(&block).select_columns(&block))?),
        }
    }
    values.iter().all(|value| value.is_finite()).then_some(values)
}

/// The largest real part.
pub fn abscissa(matrix: &DMatrix<f64>) -> Option<f64> {
    Some(eigenvalues(matrix)?.iter().map(|value| value.re).fold(f64::NEG_INFINITY, f64::max))
}

/// The largest modulus.
pub fn radius(matrix: &DMatrix<f64>) -> Option<f64> {
    Some(eigenvalues(matrix)?.iter().map(|value| value.re.hypot(value.im)).fold(0.0, f64::max))
}

/// The indices of each strongly connected block.
pub fn blocks(matrix: &DMatrix<f64>) -> Vec<Vec<usize>> {
    let size = matrix.nrows();
    let mut graph = DiGraph::<(), ()>::with_capacity(size, 2 * size);
    (0..size).for_each(|_| _ = graph.add_node(()));
    for j in 0..size {
        for i in (0..size).filter(|&i| i != j && matrix[(i, j)] != 0.0) {
            graph.add_edge(NodeIndex::new(j), NodeIndex::new(i), ());
        }
    }
    tarjan_scc(&graph).into_iter().map(|block| block.into_iter().map(NodeIndex::index).collect()).collect()
}

fn block_eigenvalues(mut block: DMatrix<f64>) -> Option<Vec<Complex<f64>>> {
    let size = block.nrows();
    balance(&mut block);
    let scale = block.amax();
    block /= scale;
    for attempt in 1..=3 {
        if let Some(schur) = Schur::try_new(block.clone(), f64::EPSILON, 60 * size) {
            return Some(of_quasi_triangular(&schur.unpack().1).into_iter().map(|value| value * scale).collect());
        }
        // A reflection keeps the eigenvalues and breaks the symmetry on which the iteration stalled.
        let normal = DVector::from_fn(size, |i, _| ((attempt * (i + 1)) as f64).sin() + 0.3).normalize();
        let reflection = DMatrix::identity(size, size) - 2.0 * &normal * normal.transpose();
        block = &reflection * block * &reflection;
    }
    None
}

/// Scales rows and columns by powers of two until their norms are alike (Parlett and Reinsch, 1969).
fn balance(block: &mut DMatrix<f64>) {
    for _ in 0..20 {
        let mut changed = false;
        for i in 0..block.nrows() {
            let others = (0..block.nrows()).filter(|&j| j != i);
            let (row, column) = others.fold((0.0, 0.0), |(r, c), j| (r + block[(i, j)].abs(), c + block[(j, i)].abs()));
            let factor = (0.5 * (f64::log2(row) - f64::log2(column))).trunc().clamp(-400.0, 400.0).exp2();
            if factor.is_normal() && factor != 1.0 {
                let diagonal = block[(i, i)];
                block.column_mut(i).scale_mut(factor);
                block.row_mut(i).unscale_mut(factor);
                block[(i, i)] = diagonal;
                changed = true;
            }
        }
        if !changed {
            return;
        }
    }
}

fn of_quasi_triangular(t: &DMatrix<f64>) -> Vec<Complex<f64>> {
    let mut values = Vec::with_capacity(t.nrows());
    while values.len() < t.nrows() {
        let i = values.len();
        if i + 1 == t.nrows() || t[(i + 1, i)] == 0.0 {
            values.push(t[(i, i)].into());
            continue;
        }
        let (mean, gap) = (0.5 * (t[(i, i)] + t[(i + 1, i + 1)]), 0.5 * (t[(i, i)] - t[(i + 1, i + 1)]));
        let square = gap * gap + t[(i, i + 1)] * t[(i + 1, i)];
        let offset = if square < 0.0 { Complex::new(0.0, (-square).sqrt()) } else { square.sqrt().into() };
        values.extend([mean + offset, mean - offset]);
    }
    values
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cycles_have_the_roots_of_unity() {
        for size in 2..=12 {
            let cycle = DMatrix::from_fn(size, size, |i, j| if (j + 1) % size == i { 2.0 } else { 0.0 });
            let values = eigenvalues(&cycle).unwrap();
            assert_eq!(values.len(), size);
            for value in values {
                let error = (value / 2.0).powi(size as i32) - 1.0;
                assert!(error.re.hypot(error.im) < 1e-12, "{size}: {value}");
            }
        }
    }

    #[test]
    fn a_nilpotent_matrix_has_exact_zeros() {
        assert_eq!(radius(&DMatrix::from_fn(5, 5, |i, j| f64::from(i > j))), Some(0.0));
    }

    #[test]
    fn badly_scaled_entries_keep_their_accuracy() {
        let matrix = DMatrix::from_row_slice(3, 3, &[0.0, 1e150, 0.0, 0.0, 0.0, 8.0, 1e-150, 0.0, 0.0]);
        assert!((radius(&matrix).unwrap() - 2.0).abs() < 1e-12);
    }

    #[test]
    fn nan_is_refused() {
        assert_eq!(eigenvalues(&DMatrix::from_element(3, 3, f64::NAN)), None);
    }
}
