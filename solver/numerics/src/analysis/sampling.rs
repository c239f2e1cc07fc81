//! Latin hypercube samples and partial rank correlations (Marino et al., 2008, J. Theor. Biol. 254, 178–196).

use std::ops::Range;

use nalgebra::DMatrix;
use rnought_api::ParameterId;
use rnought_api::protocol::{Correlation, Design};
use rnought_model::Setup;

use crate::random::Random;

/// For each range, its value in every sample: one from each of as many equal strata, in a random order.
pub fn latin_hypercube(design: &Design) -> Vec<Vec<f64>> {
    let column = |&(parameter, low, high): &(ParameterId, f64, f64)| {
        if let Some((_, values)) = design.given.iter().find(|given| given.0 == parameter) {
            return values.clone();
        }
        let mut random = Random::new(design.seed, parameter.0 as u64);
        let mut shares: Vec<f64> =
            (0..design.samples).map(|stratum| (stratum as f64 + random.uniform()) / design.samples as f64).collect();
        // Fisher and Yates's shuffle.
        for last in (1..shares.len()).rev() {
            shares.swap(last, (random.uniform() * (last + 1) as f64) as usize);
        }
        shares.into_iter().map(|share| low + share * (high - low)).collect()
    };
    design.ranges.iter().map(column).collect()
}

/// The values of some of a design's samples, for [`Setup::varied`]. Those that it does not draw are the setup's own.
pub fn parameter_sets(setup: &Setup, design: &Design, rows: Range<usize>) -> Vec<Vec<f64>> {
    let columns = latin_hypercube(design);
    let set = |row: usize| {
        let mut parameters = setup.parameters.clone();
        design.ranges.iter().zip(&columns).for_each(|(range, column)| parameters[range.0] = column[row]);
        if !design.starts.is_empty() {
            let mut starts = vec![f64::NAN; setup.model.classes.len()];
            design.starts.iter().for_each(|(class, column)| starts[*class] = column[row]);
            parameters.extend(starts);
        }
        parameters
    };
    rows.map(set).collect()
}

/// Ranks about their mean. Values that tie share the average of their ranks.
pub fn ranks(values: &[f64]) -> Vec<f64> {
    let mut order: Vec<usize> = (0..values.len()).collect();
    order.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
    let (mut ranks, mut below) = (vec![0.0; values.len()], 0);
    for tied in order.chunk_by(|&a, &b| values[a] == values[b]) {
        tied.iter().for_each(|&row| ranks[row] = below as f64 + 0.5 * (tied.len() as f64 - values.len() as f64));
        below += tied.len();
    }
    ranks
}

/// Each input's rank correlation with the outcome once the other inputs are accounted for, with its 95% interval
/// by Fisher's transformation. `None` if there are too few samples.
pub fn partial_rank_correlations(inputs: &[Vec<f64>], outcome: &[f64]) -> Option<Vec<Correlation>> {
    let freedom = outcome.len().checked_sub(inputs.len() + 2).filter(|freedom| *freedom > 0 && !inputs.is_empty())?;
    let x = DMatrix::from_vec(outcome.len(), inputs.len(), inputs.iter().flat_map(|input| ranks(input)).collect());
    let y = DMatrix::from_vec(outcome.len(), 1, ranks(outcome));
    let inverse = x.tr_mul(&x).lu().try_inverse()?;
    let coefficients = &inverse * x.tr_mul(&y);
    let unexplained = (&y - &x * &coefficients).norm_squared();
    let correlation = |input: usize| {
        let explained = coefficients[input].powi(2) / inverse[(input, input)];
        let nothing = explained <= 1e-18 * y.norm_squared();
        let value =
            if nothing { 0.0 } else { (explained / (explained + unexplained)).sqrt().copysign(coefficients[input]) };
        let [low, high] = [-1.96, 1.96].map(|z| (value.atanh() + z / (freedom as f64).sqrt()).tanh());
        Correlation { value, low, high }
    };
    Some((0..inputs.len()).map(correlation).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The expected values are Pearson's r between the residuals of SciPy's `rankdata`, after `lstsq`.
    #[test]
    fn correlations_agree_with_scipy_even_with_ties() {
        let input = |step: usize, modulus: usize| (0..40).map(|i| (i * step % modulus) as f64).collect::<Vec<_>>();
        let inputs = [input(7, 41), input(11, 43), input(5, 13)];
        let outcome: Vec<f64> =
            (0..40).map(|i| (inputs[0][i] * 2.0 - inputs[1][i] + (i * i % 17) as f64).max(10.0)).collect();
        let found = partial_rank_correlations(&inputs, &outcome).unwrap();
        for (found, expected) in found.iter().zip([0.9394691580137117, -0.7815322485337972, -0.1696231090853269]) {
            assert!((found.value - expected).abs() < 1e-12, "{found:?} against {expected}");
        }
        assert!(partial_rank_correlations(&inputs, &[0.0; 40]).unwrap().iter().all(|r| r.value == 0.0 && r.high < 0.4));
    }

    #[test]
    fn a_hypercube_has_one_sample_in_each_stratum() {
        let columns = latin_hypercube(&Design {
            ranges: ParameterId::first(2).map(|id| (id, 0.0, 50.0)).collect(),
            samples: 50,
            seed: 3,
            ..Design::default()
        });
        assert_ne!(ranks(&columns[0]), ranks(&columns[1]));
        for column in columns {
            let mut strata: Vec<usize> = column.iter().map(|value| *value as usize).collect();
            strata.sort();
            assert_eq!(strata, (0..50).collect::<Vec<_>>());
        }
    }
}
