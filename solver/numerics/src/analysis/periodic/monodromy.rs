//! What one cycle does to a few cases, as a product of matrices.

use nalgebra::DMatrix;

use crate::linear::{Product, blocks};

/// Half a step, which multiplies the infected by exp(F − V), or an event, which multiplies them by F − V.
#[derive(Clone)]
pub struct Factor {
    pub f: DMatrix<f64>,
    pub v: DMatrix<f64>,
    pub is_event: bool,
}

/// The factors of one cycle, in order.
pub struct Monodromy {
    pub factors: Vec<Factor>,
}

impl Monodromy {
    /// F and V summed over the cycle, with each event counted by the shares that it moves.
    pub fn totals(&self, size: usize) -> (DMatrix<f64>, DMatrix<f64>) {
        let (mut f, mut v) = (DMatrix::zeros(size, size), DMatrix::zeros(size, size));
        for factor in &self.factors {
            f += &factor.f;
            if factor.is_event {
                v += &factor.v + DMatrix::identity(size, size);
            } else {
                v += &factor.v;
            }
        }
        (f, v)
    }

    /// The sets of `rows` that lead to one another, with or without transmission. Each grows at its own rate.
    pub fn blocks(&self, rows: &[usize], with_transmission: bool) -> Vec<Vec<usize>> {
        let leads = |row: usize, column: usize| {
            let entry = (rows[row], rows[column]);
            f64::from(self.factors.iter().any(|own| own.v[entry] != 0.0 || (with_transmission && own.f[entry] != 0.0)))
        };
        let blocks = blocks(&DMatrix::from_fn(rows.len(), rows.len(), leads));
        blocks.into_iter().map(|block| block.into_iter().map(|place| rows[place]).collect()).collect()
    }

    /// The logarithm of its spectral radius, with F multiplied by `transmission`.
    pub fn log_radius(&self, blocks: &[Vec<usize>], transmission: f64) -> Option<f64> {
        blocks.iter().try_fold(f64::NEG_INFINITY, |most, block| Some(self.of_block(block, transmission)?.max(most)))
    }

    fn of_block(&self, block: &[usize], transmission: f64) -> Option<f64> {
        let size = self.factors.first()?.f.nrows();
        let places: Vec<usize> =
            block.iter().flat_map(|row| block.iter().map(move |column| column * size + row)).collect();
        let (mut product, mut matrix) = (Product::new(block.len()), vec![0.0; places.len()]);
        for Factor { f, v, is_event } in &self.factors {
            let (f, v) = (f.as_slice(), v.as_slice());
            matrix.iter_mut().zip(&places).for_each(|(entry, &place)| *entry = transmission * f[place] - v[place]);
            if *is_event {
                product.apply(&matrix);
            } else {
                product.apply_exponential(&mut matrix);
            }
        }
        product.log_radius()
    }
}
