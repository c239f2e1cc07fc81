//! What the draws say.

use rnought_api::Error;
use rnought_api::protocol::{CHAINS_IN_A_GROUP, Chains, Inquiry, MIXED, Margin, Posterior, Regime, SHARES};
use rnought_api::tally::{quantile, sorted};

use super::Objective;
use super::density::{Belief, Density, Unknown};
use super::forecast::forecasts;
use super::mixing::mixing;
use crate::analysis::{Linearizer, Sample, ranks};

/// An interval with this share of its prior's width owes little to the data.
const LIKE_THE_PRIOR: f64 = 0.75;
/// A value is cut off if this share of its draws is within a twentieth of its interval from an end of its range.
const AT_THE_END: f64 = 0.02;
/// An R₀ costs about the cube of the classes, and far more if it is periodic.
const R0_WORK: usize = 20_000_000;

pub fn posterior(objective: &Objective, inquiry: &Inquiry, groups: &[Chains]) -> Result<Posterior, Error> {
    let (density, fitted) = (Density::new(objective, &inquiry.priors)?, objective.free.len());
    let rounds = groups.iter().map(|group| group.draws.len() / CHAINS_IN_A_GROUP).min().unwrap_or(0);
    let of_round = |round: usize| {
        groups.iter().flat_map(move |group| &group.draws[round * CHAINS_IN_A_GROUP..][..CHAINS_IN_A_GROUP])
    };
    let in_order: Vec<&Vec<f64>> = (0..rounds).flat_map(of_round).collect();
    let columns: Vec<Vec<f64>> =
        (0..density.unknowns.len()).map(|part| in_order.iter().map(|draw| draw[part]).collect()).collect();
    let chains = groups.len() * CHAINS_IN_A_GROUP;
    let mut margins: Vec<Margin> =
        density.unknowns.iter().zip(&columns).map(|(unknown, draws)| margin(unknown, draws, chains)).collect();
    let has_mixed = margins.iter().all(|margin| margin.rhat < MIXED.0 && margin.effective > MIXED.1);
    margins.iter_mut().filter(|_| !has_mixed).for_each(|margin| margin.points = None);

    // Rounds that lie far apart come first.
    let mut order: Vec<usize> = (0..rounds).collect();
    order.sort_by_key(|round| round.reverse_bits());
    let draws: Vec<Vec<f64>> = order.into_iter().flat_map(of_round).cloned().collect();
    Ok(Posterior {
        r0: if has_mixed { reproduction_numbers(objective, &draws) } else { Vec::new() },
        forecasts: if has_mixed { forecasts(&density.likelihood, &draws, inquiry.seed) } else { Vec::new() },
        pairs: pairs(&columns[..fitted]),
        margins,
        fitted,
        draws,
        has_mixed,
    })
}

fn margin(unknown: &Unknown, draws: &[f64], chains: usize) -> Margin {
    let ((rhat, effective), ascending) = (mixing(draws, chains), sorted(draws.iter().copied()));
    let points = SHARES.map(|share| quantile(&ascending, share));
    let (width, (low, high)) = (points[2] - points[0], unknown.range);
    let gap = (quantile(&ascending, AT_THE_END) - low).min(high - quantile(&ascending, 1.0 - AT_THE_END));
    // Nothing lies beyond zero to be cut off.
    let is_at_zero = low == 0.0 && high - quantile(&ascending, 1.0 - AT_THE_END) > 0.05 * width;
    let fights_prior = matches!(unknown.belief, Belief::Given(prior) if !(prior.low..=prior.high).contains(&points[1]));
    let follows_prior = !fights_prior && unknown.prior_width().is_some_and(|prior| width > LIKE_THE_PRIOR * prior);
    let is_cut_off = unknown.prior_width().is_some() && gap < 0.05 * width && !is_at_zero;
    Margin {
        name: unknown.name.clone(),
        points: Some(points),
        rhat,
        effective,
        follows_prior,
        fights_prior,
        is_cut_off,
    }
}

fn pairs(columns: &[Vec<f64>]) -> Vec<(usize, usize, f64)> {
    let ranked: Vec<Vec<f64>> = columns.iter().map(|column| ranks(column)).collect();
    let dot = |a: usize, b: usize| ranked[a].iter().zip(&ranked[b]).map(|(x, y)| x * y).sum::<f64>();
    let all = (0..columns.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
    let mut pairs: Vec<_> = all
        .map(|(a, b)| (a, b, dot(a, b) / (dot(a, a) * dot(b, b)).sqrt()))
        .filter(|pair| pair.2.is_finite())
        .collect();
    pairs.sort_by(|a, b| b.2.abs().total_cmp(&a.2.abs()));
    pairs
}

fn reproduction_numbers(objective: &Objective, draws: &[Vec<f64>]) -> Vec<f64> {
    let model = objective.setup.model;
    let count =
        (R0_WORK / model.classes.len().max(15).saturating_pow(3) / if model.is_periodic() { 15 } else { 1 }).max(100);
    let at = |draw: &Vec<f64>| {
        let setup = objective.setup_at(draw);
        let sample = Sample::of(0.0, &Linearizer::new(&setup).at(&setup.parameters));
        if sample.regime == Regime::PastPole { f64::INFINITY } else { sample.r0 }
    };
    draws.iter().take(count).map(at).collect()
}
