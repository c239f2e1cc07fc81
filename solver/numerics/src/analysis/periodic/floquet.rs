//! The growth rate of a few cases over a cycle, and the divisor of F that makes it zero.

use nalgebra::DMatrix;
use rnought_api::ClassId;
use rnought_api::error::{NoCycle, NoR0};
use rnought_model::Compiled;

use super::mesh::{Mesh, Probe};
use super::monodromy::{Block, MOST_WORK, Monodromy};
use crate::analysis::matrices::{next_generation_radius, without_dead_ends};

/// Of the growth rate, as a share of the slowest rate of leaving. The first is aimed for, and the second will do when
/// no finer mesh can be afforded.
const TOLERANCES: (f64, f64) = (2e-8, 1e-6);
/// Halving the steps changes an extrapolated value by at least so many times the error that is left.
const GAIN: f64 = 15.0;
/// Of one mesh.
const MOST_FACTORS: usize = 20_000;
const MOST_ENTRIES: usize = 2_000_000;
/// R₀ costs about so many times what the choice of the mesh did, and so many operations for each factor.
const SEARCH_COST: (usize, usize) = (3, 500);
const MOST_ITERATIONS: usize = 80;

/// Two meshes, one with half the steps of the other, from which Richardson's extrapolation gives order 6.
pub struct Floquet {
    coarse: Monodromy,
    fine: Monodromy,
    /// With transmission, and without.
    blocks: [Vec<Block>; 2],
    length: f64,
    /// The rows that count, among all the infected classes.
    pub rows: Vec<usize>,
    /// F and V of those rows, averaged over the cycle.
    pub mean: (DMatrix<f64>, DMatrix<f64>),
    pub growth: f64,
    /// The multiplier of F at which a few cases would be about level, and their growth rate with it.
    guess: (f64, f64),
    /// A rate, against which an error is small.
    scale: f64,
    /// Roughly the operations that R₀ costs.
    pub work: usize,
}

impl Floquet {
    /// Halves the steps until the growth rate is steady, both as it is and near the threshold.
    pub fn new(
        model: &Compiled,
        infected: &[ClassId],
        mesh: &Mesh,
        probe: &mut Probe,
        length: f64,
    ) -> Result<Self, NoR0> {
        let fits = |parts: usize| mesh.factors(parts) <= MOST_FACTORS.min(MOST_ENTRIES / infected.len().pow(2));
        if !fits(4) {
            return Err(NoCycle::TooMuchWork.into());
        }
        let (coarse, fine) = (mesh.monodromy(1, probe)?, mesh.monodromy(2, probe)?);
        let (f, v) = fine.totals(infected.len());
        let rows = without_dead_ends(model, infected, &v);
        let [f, v] = [f, v].map(|total| total.select_rows(&rows).select_columns(&rows) / length);
        let blocks = [true, false].map(|with_transmission| fine.blocks(&rows, with_transmission));
        let slowest = v.diagonal().iter().map(|rate| rate.abs()).filter(|rate| *rate > 0.0).reduce(f64::min);
        let guess = next_generation_radius(&f, &v).map(f64::recip).filter(|guess| guess.is_normal()).unwrap_or(1.0);
        let scale = slowest.unwrap_or(f.amax()).max(1e-4 / length);
        let mut floquet =
            Self { coarse, fine, blocks, length, rows, mean: (f, v), growth: 0.0, guess: (guess, 0.0), scale, work: 0 };

        let radii = |monodromy: &Monodromy, blocks: &[Block], work: &mut usize| {
            let [present, level] = [1.0, guess].map(|factor| monodromy.log_radius(blocks, factor, work));
            let reason = if *work > MOST_WORK { NoCycle::TooMuchWork.into() } else { NoR0::Overflow };
            present.zip(level).map(<[f64; 2]>::from).filter(|_| *work <= 2 * MOST_WORK).ok_or(reason)
        };
        let coarsest = radii(&floquet.coarse, &floquet.blocks[0], &mut floquet.work)?;
        let mut last = radii(&floquet.fine, &floquet.blocks[0], &mut floquet.work)?;
        let mut rates = [0, 1].map(|place| floquet.extrapolated(coarsest[place], last[place]));
        let mut parts = 4;
        loop {
            floquet.coarse = std::mem::replace(&mut floquet.fine, mesh.monodromy(parts, probe)?);
            let next = radii(&floquet.fine, &floquet.blocks[0], &mut floquet.work)?;
            let finer = [0, 1].map(|place| floquet.extrapolated(last[place], next[place]));
            let is_within = |tolerance: f64| {
                let agree = |(old, new): (&f64, &f64)| (new - old).abs() <= GAIN * tolerance * scale.max(new.abs());
                rates.iter().zip(&finer).all(|pair| pair.0 == pair.1 || agree(pair))
            };
            let is_last = !fits(2 * parts) || 2 * floquet.work > MOST_WORK;
            if is_within(if is_last { TOLERANCES.1 } else { TOLERANCES.0 }) {
                let work = SEARCH_COST.0 * floquet.work + SEARCH_COST.1 * mesh.factors(parts);
                return Ok(Self { growth: finer[0], guess: (guess, finer[1]), work, ..floquet });
            } else if is_last {
                return Err(NoCycle::TooMuchWork.into());
            }
            (rates, last, parts) = (finer, next, 2 * parts);
        }
    }

    /// A growth rate, from the logarithms of two radii. It is −∞ where an event leaves no case at all.
    fn extrapolated(&self, coarse: f64, fine: f64) -> f64 {
        let rate =
            if coarse.is_finite() && fine.is_finite() { fine + (fine - coarse) / 15.0 } else { fine } / self.length;
        if rate.abs() <= 1e-11 * self.scale { 0.0 } else { rate }
    }

    /// With F multiplied by `transmission`.
    pub fn growth_with(&self, transmission: f64) -> Option<f64> {
        let blocks = &self.blocks[usize::from(transmission == 0.0)];
        Some(self.extrapolated(
            self.coarse.log_radius(blocks, transmission, &mut 0)?,
            self.fine.log_radius(blocks, transmission, &mut 0)?,
        ))
    }

    /// For where cases fade without transmission. The growth rate rises with the multiplier of F, so the secant method is
    /// kept within a bracket.
    pub fn r0(&self, margin: f64) -> Option<f64> {
        if self.growth == 0.0 {
            return Some(1.0);
        } else if self.growth == f64::NEG_INFINITY || self.mean.0.amax() == 0.0 {
            return Some(0.0);
        }
        let (mut low, mut high) = if self.growth < 0.0 { (1.0, f64::INFINITY) } else { (0.0, 1.0) };
        let is_near = (0.3..3.0).contains(&self.guess.0) && (self.guess.0 - 1.0).abs() > 1e-4;
        let (mut last, mut now) = (if is_near { (1.0, self.growth) } else { (0.0, -margin) }, self.guess);
        for iteration in 0..MOST_ITERATIONS {
            match now {
                (multiplier, 0.0) => return Some(1.0 / multiplier),
                (multiplier, ..0.0) => low = multiplier.max(low),
                (multiplier, _) => high = multiplier.min(high),
            }
            let secant = now.0 - now.1 * (now.0 - last.0) / (now.1 - last.1);
            let is_sound =
                low < secant && secant < high.min(1e3 * low.max(now.0)) && (iteration < 8 || iteration % 2 == 0);
            let next = match (low, high) {
                _ if is_sound => secant,
                (_, f64::INFINITY) => 30.0 * low,
                (0.0, _) => high / 30.0,
                _ => (low * high).sqrt(),
            };
            if (next - now.0).abs() <= if is_sound { 1e-8 } else { 1e-11 } * next {
                return Some(1.0 / next);
            } else if low > 1e15 * self.guess.0 {
                // No new infection leads to another.
                return Some(0.0);
            }
            (last, now) = (now, (next, self.growth_with(next)?));
        }
        None
    }
}
