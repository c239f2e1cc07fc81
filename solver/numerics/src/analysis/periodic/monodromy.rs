//! What one cycle does to a few cases, as a product of matrices.

use nalgebra::DMatrix;

use crate::linear::{Carried, Product, blocks};

/// In operations, for choosing the mesh at one set of parameters.
pub const MOST_WORK: usize = 150_000_000;
/// An exponential costs about so many products of matrices, and so many operations besides.
const PRODUCTS: usize = 8;
const OVERHEAD: usize = 40;
/// Up to this size, a product of matrices is as quick as following a vector.
const SMALL: usize = 4;

/// Half a step, which multiplies the infected by exp(F − V), or an event, which multiplies them by F − V.
#[derive(Clone)]
pub struct Factor {
    pub f: DMatrix<f64>,
    pub v: DMatrix<f64>,
    pub is_event: bool,
}

impl Factor {
    fn write(&self, places: &[usize], transmission: f64, entries: &mut [f64]) {
        let (f, v) = (self.f.as_slice(), self.v.as_slice());
        entries.iter_mut().zip(places).for_each(|(entry, &place)| *entry = transmission * f[place] - v[place]);
    }
}

/// Infected classes that lead to one another.
pub struct Block {
    size: usize,
    /// Of its entries in a factor, row by row.
    places: Vec<usize>,
    /// Its diagonal, and then the other entries that are not always zero.
    pattern: Vec<(usize, usize)>,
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
    pub fn blocks(&self, rows: &[usize], with_transmission: bool) -> Vec<Block> {
        let size = self.factors.first().map_or(0, |factor| factor.f.nrows());
        let place = |row: usize, column: usize| rows[column] * size + rows[row];
        let leads = DMatrix::from_fn(rows.len(), rows.len(), |row, column| {
            let place = place(row, column);
            f64::from(self.factors.iter().any(|own| own.v[place] != 0.0 || (with_transmission && own.f[place] != 0.0)))
        });
        let block = |members: Vec<usize>| {
            let size = members.len();
            let all = (0..size).flat_map(|row| (0..size).map(move |column| (row, column)));
            let others =
                all.clone().filter(|&(row, column)| row != column && leads[(members[row], members[column])] != 0.0);
            let pattern = (0..size).map(|row| (row, row)).chain(others).collect();
            Block { size, pattern, places: all.map(|(row, column)| place(members[row], members[column])).collect() }
        };
        blocks(&leads).into_iter().map(block).collect()
    }

    /// The logarithm of its spectral radius, with F multiplied by `transmission`. It adds its operations to `work`, and
    /// gives `None` for an overflow or where those alone would pass [`MOST_WORK`].
    pub fn log_radius(&self, blocks: &[Block], transmission: f64, work: &mut usize) -> Option<f64> {
        blocks.iter().try_fold(f64::NEG_INFINITY, |most, block| {
            let whole = (PRODUCTS * block.size.pow(3) + OVERHEAD).saturating_mul(self.factors.len());
            let quick = (block.size > SMALL).then(|| self.by_vector(block, transmission, whole.min(MOST_WORK), work));
            let radius = quick.flatten().or_else(|| {
                *work = work.saturating_add(whole);
                (whole <= MOST_WORK).then(|| self.by_product(block, transmission))?
            });
            Some(radius?.max(most))
        })
    }

    fn by_product(&self, Block { size, places, .. }: &Block, transmission: f64) -> Option<f64> {
        let (mut product, mut matrix) = (Product::new(*size), vec![0.0; places.len()]);
        for factor in &self.factors {
            factor.write(places, transmission, &mut matrix);
            if factor.is_event {
                product.apply(&matrix);
            } else {
                product.apply_exponential(&mut matrix);
            }
        }
        product.log_radius()
    }

    /// Follows one mix of cases from cycle to cycle until every class grows by the same factor, which then is the radius
    /// (Collatz and Wielandt). With many generations to a cycle, two or three do. `None` if it passes the `budget`.
    fn by_vector(&self, block: &Block, transmission: f64, budget: usize, work: &mut usize) -> Option<f64> {
        let places: Vec<usize> =
            block.pattern.iter().map(|(row, column)| block.places[row * block.size + column]).collect();
        let (mut cases, mut entries) = (Carried::new(block.size, &block.pattern), vec![0.0; places.len()]);
        let mut radius = None;
        while radius.is_none() && cases.work <= budget / 2 {
            let before = cases.vector.clone();
            cases.scale = 0.0;
            for factor in &self.factors {
                factor.write(&places, transmission, &mut entries);
                if factor.is_event {
                    cases.apply(&entries);
                } else {
                    cases.apply_exponential(&mut entries)?;
                }
            }
            let is_same = before.iter().zip(&cases.vector).all(|(old, new)| (old - new).abs() <= 1e-11 * new.abs());
            radius = is_same.then_some(cases.scale);
        }
        *work = work.saturating_add(2 * cases.work);
        radius
    }
}
