//! The moves of a Metropolis chain, shaped by an archive of earlier points.
//!
//! A move is a difference of two of those points (ter Braak and Vrugt, 2008, Stat. Comput. 18, 435–446), a fresh point
//! from a Student's t fitted to them, or a step of any length in one value. Half are made on a log scale, where a ridge
//! such as β·c is straight, and half on the plain one, where one such as β + σ is.

use nalgebra::{Cholesky, DMatrix, DVector, Dyn};

use super::density::{Belief, Unknown};
use crate::random::Random;

/// Of the Student's t.
const FREEDOM: f64 = 6.0;

/// The archive on one scale.
struct Scale {
    is_logged: Vec<bool>,
    points: Vec<DVector<f64>>,
    mean: DVector<f64>,
    spread: Option<Cholesky<f64, Dyn>>,
}

pub struct Moves {
    scales: [Scale; 2],
    widths: Vec<f64>,
}

impl Scale {
    fn new(is_logged: Vec<bool>, archive: &[Vec<f64>]) -> Self {
        let mut scale = Self { is_logged, points: Vec::new(), mean: DVector::zeros(0), spread: None };
        scale.points = archive.iter().map(|point| scale.onto(point)).collect();
        let mut centred = DMatrix::from_columns(&scale.points);
        scale.mean = centred.column_mean();
        centred.column_iter_mut().for_each(|mut point| point -= &scale.mean);
        scale.spread = (&centred * centred.transpose() / archive.len() as f64).cholesky();
        scale
    }

    fn onto(&self, point: &[f64]) -> DVector<f64> {
        DVector::from_fn(point.len(), |part, _| if self.is_logged[part] { point[part].ln() } else { point[part] })
    }

    /// The logarithm of the t's density, but for a constant.
    fn log_t(&self, spread: &Cholesky<f64, Dyn>, point: &DVector<f64>) -> f64 {
        let offset = point - &self.mean;
        -0.5 * (FREEDOM + point.len() as f64) * (offset.dot(&spread.solve(&offset)) / FREEDOM).ln_1p()
    }
}

impl Moves {
    pub fn new(unknowns: &[Unknown], archive: &[Vec<f64>]) -> Self {
        let logged = [|unknown: &Unknown| unknown.belief == Belief::FlatInLog, Unknown::is_positive];
        let scales = logged.map(|is_logged| Scale::new(unknowns.iter().map(is_logged).collect(), archive));
        Self { scales, widths: unknowns.iter().map(|unknown| unknown.range.1 - unknown.range.0).collect() }
    }

    /// A new point, and the logarithm of Hastings's ratio for going there.
    pub fn propose(&self, point: &[f64], random: &mut Random) -> (Vec<f64>, f64) {
        let (scale, size) = (&self.scales[random.below(2)], point.len());
        let (old, mut log_ratio) = (scale.onto(point), 0.0);
        let new = match (random.uniform(), &scale.spread) {
            (..0.5, Some(spread)) => {
                let normal = DVector::from_fn(size, |_, _| random.normal());
                let new = &scale.mean + spread.l() * normal / random.gamma(0.5 * FREEDOM).sqrt();
                log_ratio = scale.log_t(spread, &old) - scale.log_t(spread, &new);
                new
            }
            (..0.92, _) => {
                let [first, second] = [(); 2].map(|()| &scale.points[random.below(scale.points.len())]);
                // Shorter steps follow a ridge that bends.
                let length = 2.38 / (2.0 * size as f64).sqrt() * 10f64.powf(0.1 - 1.5 * random.uniform().powi(3));
                &old + (first - second) * length
            }
            _ => {
                let (part, mut new) = (random.below(size), old.clone());
                let longest = if scale.is_logged[part] { 2.0 } else { self.widths[part] };
                new[part] += longest * 10f64.powf(-4.0 * random.uniform()) * random.normal();
                new
            }
        };
        log_ratio += (0..size).filter(|&part| scale.is_logged[part]).map(|part| new[part] - old[part]).sum::<f64>();
        ((0..size).map(|part| if scale.is_logged[part] { new[part].exp() } else { new[part] }).collect(), log_ratio)
    }
}
