//! Draws from the posterior: a group of Metropolis chains, one on each lane.
//!
//! During a warm-up the group's recent points shape its moves. After that the moves stay as they are, so each chain is a
//! Markov chain of its own. Every round has its own random numbers, so the rounds can be shared out in any way.

use nalgebra::{DMatrix, DVector};
use rnought_api::error::FitError;
use rnought_api::protocol::{Attempt, CHAINS_IN_A_GROUP, Chains, GROUPS, Inquiry};
use rnought_api::{Error, limits};

use super::Objective;
use super::density::Density;
use super::moves::Moves;
use crate::random::Random;

/// Chains start around every fit whose −2 log-likelihood is within this of the best, so that rival fits show.
const RIVAL: f64 = 12.0;
/// The first points are spread this much wider than the information at a fit suggests.
const OVERSPREAD: f64 = 1.5;
/// Of points for each chain.
const FIRST_ARCHIVE: usize = 4;

/// A round is one draw from each chain. It takes more moves where there are more unknowns.
fn moves_in_a_round(unknowns: usize) -> usize {
    2 + 2 * unknowns
}

pub fn walk(
    objective: &Objective,
    inquiry: &Inquiry,
    attempts: &[Attempt],
    mut chains: Chains,
    rounds: usize,
) -> Result<Chains, Error> {
    let density = Density::new(objective, &inquiry.priors)?;
    let kept = inquiry.draws.clamp(limits::DRAWS.0, limits::DRAWS.1).div_ceil(GROUPS * CHAINS_IN_A_GROUP);
    let warm_up = (kept / 2).max(24 + 2 * density.unknowns.len());
    let stream = |round: usize| Random::new(inquiry.seed, ((round * GROUPS + chains.group) as u64) ^ (1 << 31));
    if chains.points.is_empty() {
        chains.archive = first_points(&density, attempts, &mut stream(0))?;
        chains.points = chains.archive[..CHAINS_IN_A_GROUP].to_vec();
    }
    let mut logs = density.log(&chains.points);
    let mut moves = Moves::new(&density.unknowns, &chains.archive);
    for round in chains.rounds..(chains.rounds + rounds).min(warm_up + kept) {
        let mut random = stream(round + 1);
        for _ in 0..moves_in_a_round(density.unknowns.len()) {
            let (offered, log_ratios): (Vec<Vec<f64>>, Vec<f64>) =
                chains.points.iter().map(|point| moves.propose(point, &mut random)).unzip();
            for (chain, (log, point)) in density.log(&offered).into_iter().zip(offered).enumerate() {
                if -random.exponential() < log - logs[chain] + log_ratios[chain] {
                    (chains.points[chain], logs[chain]) = (point, log);
                }
            }
        }
        if round < warm_up {
            // The archive forgets the first half of the warm-up so far.
            chains.archive.extend_from_slice(&chains.points);
            chains.archive.drain(..CHAINS_IN_A_GROUP / 2);
            moves = Moves::new(&density.unknowns, &chains.archive);
        } else {
            chains.draws.extend_from_slice(&chains.points);
        }
        chains.rounds = round + 1;
    }
    chains.share = chains.rounds as f64 / (warm_up + kept) as f64;
    Ok(chains)
}

/// Around the good fits, in turn. A point that the data all but rule out is drawn again, nearer to its fit.
fn first_points(density: &Density, attempts: &[Attempt], random: &mut Random) -> Result<Vec<Vec<f64>>, Error> {
    let (likelihood, unknowns) = (&density.likelihood, &density.unknowns);
    let costs: Vec<f64> =
        attempts.iter().map(|attempt| likelihood.cost(&attempt.values).unwrap_or(f64::INFINITY)).collect();
    let least = costs.iter().copied().fold(f64::INFINITY, f64::min);
    let rivals = attempts.iter().zip(costs).filter(|(_, cost)| *cost < least + RIVAL);
    let centres: Vec<Centre> =
        rivals.map(|(attempt, _)| Centre::new(density, &attempt.values)).collect::<Result<_, _>>()?;
    centres.first().ok_or(FitError::NoStart)?;
    let centre_of = |place: usize| &centres[place % centres.len()];
    let mut points: Vec<Option<Vec<f64>>> = vec![None; FIRST_ARCHIVE * CHAINS_IN_A_GROUP];
    for nearness in (0..60).map(|turn| 0.75f64.powi(turn)) {
        let wanted: Vec<usize> = (0..points.len()).filter(|&place| points[place].is_none()).collect();
        let offered: Vec<Vec<f64>> =
            wanted.iter().map(|&place| centre_of(place).draw(OVERSPREAD * nearness, random)).collect();
        for ((place, log), point) in wanted.into_iter().zip(density.log(&offered)).zip(offered) {
            if log > centre_of(place).log - 5.0 - 2.0 * unknowns.len() as f64 {
                points[place] = Some(point);
            }
        }
    }
    points.into_iter().collect::<Option<_>>().ok_or_else(|| FitError::NoStart.into())
}

/// A fit, just inside the ranges, with the shape of the likelihood there.
struct Centre {
    point: Vec<f64>,
    log: f64,
    /// Of the covariance of the fitted values, which the ranges keep finite.
    root: DMatrix<f64>,
    ranges: Vec<(f64, f64)>,
}

impl Centre {
    fn new(density: &Density, values: &[f64]) -> Result<Self, Error> {
        let (likelihood, objective) = (&density.likelihood, density.likelihood.objective);
        let ranges: Vec<(f64, f64)> = density.unknowns.iter().map(|unknown| unknown.range).collect();
        let scatters = likelihood.best_scatters(&objective.predict(values, &objective.readings())?);
        let inside = |(x, &(low, high)): (&f64, &(f64, f64))| {
            if *x <= low {
                low + 1e-9 * if low > 0.0 { low.min(high - low) } else { high - low }
            } else {
                x.min(high - 1e-9 * (high - low))
            }
        };
        let point: Vec<f64> = values.iter().chain(&scatters).zip(&ranges).map(inside).collect();
        let widths = DMatrix::from_diagonal(&DVector::from_fn(values.len(), |part, _| objective.free[part].width()));
        let root = likelihood.around(values)?.information_root * &widths;
        // In shares of the ranges, a flat prior has a variance of 1/12.
        let precision =
            root.tr_mul(&root) + DMatrix::identity(values.len(), values.len()) * (12.0 + 1e-14 * root.norm_squared());
        let root = precision.cholesky().and_then(|own| own.l().transpose().try_inverse()).ok_or(FitError::TooSteep)?;
        Ok(Self { log: density.log(std::slice::from_ref(&point))[0], point, root: widths * root, ranges })
    }

    /// What would fall outside a range is reflected into it.
    fn draw(&self, width: f64, random: &mut Random) -> Vec<f64> {
        let offset = &self.root * DVector::from_fn(self.root.nrows(), |_, _| width * random.normal());
        let part = |(part, (&x, &(low, high))): (usize, (&f64, &(f64, f64)))| {
            let new = offset.get(part).map_or_else(|| x * (0.3 * width * random.normal()).exp(), |offset| x + offset);
            if new < low { 2.0 * low - new } else { new.min(2.0 * high - new) }
        };
        self.point.iter().zip(&self.ranges).enumerate().map(part).collect()
    }
}
