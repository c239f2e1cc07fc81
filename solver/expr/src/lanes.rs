//! Sixteen numbers that move as one, so that a tape's dispatch is paid once for sixteen runs and its sums use SIMD.

use std::array::from_fn;

pub const LANES: usize = 16;
pub const PAIRS: usize = LANES / 2;

/// Two lanes, in one SIMD register.
pub type Pair = wide::f64x2;

/// Unlike `max`, it keeps a value that is NaN, and is one instruction in WebAssembly.
#[inline(always)]
pub fn at_least(floor: Pair, value: Pair) -> Pair {
    cfg_select! {
        target_feature = "simd128" => std::arch::wasm32::f64x2_pmax(value.into(), floor.into()).into(),
        _ => value.simd_lt(floor).select(floor, value),
    }
}

#[inline(always)]
pub fn at_most(ceiling: Pair, value: Pair) -> Pair {
    cfg_select! {
        target_feature = "simd128" => std::arch::wasm32::f64x2_pmin(value.into(), ceiling.into()).into(),
        _ => ceiling.simd_lt(value).select(ceiling, value),
    }
}

#[derive(Debug, Clone, Copy)]
#[repr(C, align(16))]
pub struct Lanes(pub [f64; LANES]);

impl Lanes {
    pub const ZERO: Self = Self([0.0; LANES]);

    #[inline(always)]
    pub fn of(lane: impl FnMut(usize) -> f64) -> Self {
        Self(from_fn(lane))
    }

    #[inline(always)]
    pub fn pair(&self, pair: usize) -> Pair {
        Pair::from_array(self.0.as_chunks().0[pair])
    }

    #[inline(always)]
    pub fn set_pair(&mut self, pair: usize, value: Pair) {
        self.0.as_chunks_mut().0[pair] = value.to_array();
    }

    /// For long sums. Given all lanes at once, the compiler loads every operand first, and runs out of registers.
    #[inline(always)]
    pub fn set_pairs(&mut self, value: impl Fn(usize) -> Pair) {
        for pair in 0..PAIRS {
            self.set_pair(pair, value(pair));
        }
    }

    /// Rows of equal length as lanes. Lanes past the last row repeat it.
    pub fn gather(rows: &[&[f64]]) -> Vec<Self> {
        (0..rows[0].len()).map(|column| Self::of(|lane| rows[lane.min(rows.len() - 1)][column])).collect()
    }
}
