//! Eigenvalues, block by block.
//!
//! A matrix is split into its strongly connected blocks, so the repeated eigenvalues of a triangular one stay exact.

use nalgebra::{Complex, DMatrix};
use petgraph::algo::tarjan_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::{francis, perron};

/// `None` if an entry is not finite, or the iteration fails.
pub fn eigenvalues(matrix: &DMatrix<f64>) -> Option<Vec<Complex<f64>>> {
    by_block(matrix, block_eigenvalues)
}

/// The largest real part.
pub fn abscissa(matrix: &DMatrix<f64>) -> Option<f64> {
    let values = by_block(matrix, |block| leading(block, perron::applies_to))?;
    Some(values.iter().map(|value| value.re).fold(f64::NEG_INFINITY, f64::max))
}

/// The largest modulus.
pub fn radius(matrix: &DMatrix<f64>) -> Option<f64> {
    let values = by_block(matrix, |block| leading(block, |block| block.min() >= 0.0))?;
    Some(values.iter().map(|value| value.re.hypot(value.im)).fold(0.0, f64::max))
}

/// The Perron root alone, where it is known to lead the others.
fn leading(mut block: DMatrix<f64>, root_leads: fn(&DMatrix<f64>) -> bool) -> Option<Vec<Complex<f64>>> {
    if block.nrows() > 2 && root_leads(&block) {
        balance(&mut block);
        Some(vec![perron::root(&block)?.into()])
    } else {
        block_eigenvalues(block)
    }
}

fn by_block(
    matrix: &DMatrix<f64>,
    of_block: impl Fn(DMatrix<f64>) -> Option<Vec<Complex<f64>>>,
) -> Option<Vec<Complex<f64>>> {
    if !matrix.iter().all(|entry| entry.is_finite()) {
        return None;
    }
    let mut values = Vec::with_capacity(matrix.nrows());
    for block in blocks(matrix) {
        match block[..] {
            [i] => values.push(matrix[(i, i)].into()),
            _ => values.extend(of_block(matrix.select_rows(&block).select_columns(&block))?),
        }
    }
    values.iter().all(|value| value.is_finite()).then_some(values)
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
    balance(&mut block);
    let scale = block.amax();
    Some(francis::eigenvalues(block / scale)?.into_iter().map(|value| value * scale).collect())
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

    /// Equal groups of stages that mix evenly: the Kronecker product has each eigenvalue of a group many times over.
    #[test]
    fn repeated_eigenvalues_are_all_found() {
        for (groups, stages) in (2..=25).flat_map(|groups| (1..=4).map(move |stages| (groups, stages))) {
            let entry = |i: usize, j: usize| {
                let infection = if i.is_multiple_of(stages) { 0.5 / groups as f64 } else { 0.0 };
                infection + 0.2 * (f64::from(i == j + 1 && !i.is_multiple_of(stages)) - f64::from(i == j))
            };
            let matrix = DMatrix::from_fn(groups * stages, groups * stages, entry);
            let values = eigenvalues(&matrix).unwrap();
            for power in 1..=3 {
                let sum: Complex<f64> = values.iter().map(|value| value.powi(power as i32)).sum();
                assert!((sum.re - matrix.pow(power).trace()).abs() < 1e-11, "{groups} groups of {stages}");
            }
            // The growth rate r of one group solves Σ 0.5·0.2ᵏ/(r + 0.2)ᵏ⁺¹ = 1.
            let growth = abscissa(&matrix).unwrap();
            let offspring: f64 = (0..stages as i32).map(|k| 0.5 * 0.2f64.powi(k) / (growth + 0.2).powi(k + 1)).sum();
            assert!((offspring - 1.0).abs() < 1e-13, "{groups} groups of {stages}");
        }
    }

    #[test]
    fn a_slow_root_keeps_its_digits_beside_fast_rates() {
        // A cycle's root solves Π rate/(root + rate) = 1/gain.
        let rate = |i: usize| if i.is_multiple_of(2) { 1e-3 } else { 1e9 };
        let entry = |i: usize, j: usize| match (i == j, i == (j + 1) % 200) {
            (true, _) => -rate(j),
            (_, true) => rate(j) * if i == 0 { 3.0 } else { 1.0 },
            _ => 0.0,
        };
        let root = abscissa(&DMatrix::from_fn(200, 200, entry)).unwrap();
        let logarithm: f64 = (0..200).map(|i| (root / rate(i)).ln_1p()).sum();
        assert!((logarithm / 3f64.ln() - 1.0).abs() < 1e-12, "{root}");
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
