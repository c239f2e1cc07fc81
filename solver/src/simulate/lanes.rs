//! Sixteen numbers that move as one, so that a tape's dispatch is paid once for sixteen runs and its sums use SIMD.

use std::array::from_fn;

use crate::expr::Value;

pub const LANES: usize = 16;

#[derive(Debug, Clone, Copy)]
#[repr(align(16))]
pub struct Lanes(pub [f64; LANES]);

impl Lanes {
    pub const ZERO: Self = Self([0.0; LANES]);

    #[inline(always)]
    pub fn of(lane: impl FnMut(usize) -> f64) -> Self {
        Self(from_fn(lane))
    }

    /// Rows of equal length as lanes. Lanes past the last row repeat it.
    pub fn gather(rows: &[&[f64]]) -> Vec<Self> {
        (0..rows[0].len()).map(|column| Self::of(|lane| rows[lane.min(rows.len() - 1)][column])).collect()
    }
}

impl Value for Lanes {
    fn splat(value: f64) -> Self {
        Self([value; LANES])
    }

    #[inline(always)]
    fn zip(&self, other: &Self, f: impl Fn(f64, f64) -> f64) -> Self {
        Self::of(|lane| f(self.0[lane], other.0[lane]))
    }
}
