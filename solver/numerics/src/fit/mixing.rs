//! Whether chains agree, and how many independent draws they are worth.
//!
//! Source: Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021), Bayesian Anal. 16, 667–718.

use std::f64::consts::{PI, SQRT_2};

use rnought_api::tally::{quantile, sorted};

use crate::analysis::ranks;

/// R̂ and the bulk effective sample size of one value, whose `draws` are from each of so many chains in turn.
pub fn mixing(draws: &[f64], chains: usize) -> (f64, f64) {
    let median = quantile(&sorted(draws.iter().copied()), 0.5);
    let folded: Vec<f64> = draws.iter().map(|x| (x - median).abs()).collect();
    let [bulk, tails] = [draws, &folded].map(|values| Halves::new(&normal_scores(values), chains));
    (bulk.rhat().max(tails.rhat()), bulk.effective())
}

fn normal_scores(values: &[f64]) -> Vec<f64> {
    let count = values.len() as f64;
    ranks(values).into_iter().map(|centred| normal_point(0.5 + centred / (count + 0.25))).collect()
}

/// By Newton's method from the middle, which comes steadily nearer since each half of the curve bends one way.
fn normal_point(share: f64) -> f64 {
    let step = |x: f64| x - (0.5 * libm::erfc(-x / SQRT_2) - share) * (2.0 * PI).sqrt() * (0.5 * x * x).exp();
    let mut x = 0.0;
    loop {
        let next = step(x);
        if (next - x).abs() < 1e-9 {
            return next;
        }
        x = next;
    }
}

/// Each chain cut in two, and each half about its own mean.
struct Halves {
    halves: Vec<Vec<f64>>,
    within: f64,
    pooled: f64,
}

impl Halves {
    fn new(draws: &[f64], chains: usize) -> Self {
        let (whole, length) = (draws.len() / chains, draws.len() / chains / 2);
        let half = |chain: usize, first: usize| {
            (first..first + length).map(|row| draws[row * chains + chain]).collect::<Vec<f64>>()
        };
        let mut halves: Vec<Vec<f64>> =
            (0..chains).flat_map(|chain| [half(chain, 0), half(chain, whole - length)]).collect();
        let (count, length) = (halves.len() as f64, length as f64);
        let means: Vec<f64> = halves.iter().map(|half| half.iter().sum::<f64>() / length).collect();
        halves.iter_mut().zip(&means).for_each(|(half, mean)| half.iter_mut().for_each(|x| *x -= mean));
        let mean = means.iter().sum::<f64>() / count;
        let between = means.iter().map(|own| (own - mean).powi(2)).sum::<f64>() / (count - 1.0);
        let within = halves.iter().flatten().map(|x| x * x).sum::<f64>() / (count * (length - 1.0));
        Self { halves, within, pooled: within * (length - 1.0) / length + between }
    }

    fn rhat(&self) -> f64 {
        Some((self.pooled / self.within).sqrt()).filter(|rhat| !rhat.is_nan()).unwrap_or(f64::INFINITY)
    }

    /// Geyer's initial monotone sequence: pairs of autocorrelations are summed while they are positive and falling.
    fn effective(&self) -> f64 {
        let (length, all) = (self.halves[0].len(), (self.halves.len() * self.halves[0].len()) as f64);
        let correlation = |lag: usize| {
            let products = self.halves.iter().flat_map(|half| half.iter().zip(&half[lag..]).map(|(a, b)| a * b));
            if lag == 0 { 1.0 } else { 1.0 - (self.within - products.sum::<f64>() / all) / self.pooled }
        };
        let pairs = (0..length / 2)
            .map(|pair| correlation(2 * pair) + correlation(2 * pair + 1))
            .take_while(|pair| *pair > 0.0);
        let (sum, _) = pairs.fold((0.0, f64::INFINITY), |(sum, least), pair| (sum + pair.min(least), pair.min(least)));
        if self.within > 0.0 { all / (2.0 * sum - 1.0).max(1.0) } else { 0.0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    /// Eight chains of x′ = φ·x + noise, with the last moved by `shift`.
    fn chains(memory: f64, shift: f64) -> (f64, f64) {
        let mut random = Random::new(4, 0);
        let mut draws: Vec<f64> = (0..8).map(|_| random.normal()).collect();
        for place in 8..40_000 {
            draws.push(memory * draws[place - 8] + (1.0 - memory * memory).sqrt() * random.normal());
        }
        draws.iter_mut().step_by(8).for_each(|x| *x += shift);
        mixing(&draws, 8)
    }

    #[test]
    fn an_autoregression_is_worth_its_known_share_of_its_draws() {
        for memory in [0.0, 0.5, 0.9] {
            let (rhat, effective) = chains(memory, 0.0);
            let exact = 40_000.0 * (1.0 - memory) / (1.0 + memory);
            assert!(rhat < 1.01 && (effective / exact - 1.0).abs() < 0.15, "{rhat}, {effective} against {exact}");
        }
    }

    #[test]
    fn one_chain_that_is_elsewhere_shows() {
        let (rhat, effective) = chains(0.5, 2.0);
        assert!(rhat > 1.1 && effective < 100.0, "{rhat}, {effective}");
    }
}
