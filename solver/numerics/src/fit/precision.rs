//! Intervals from the model linearised at the best fit, and the directions in which the data say nothing.
//!
//! Source: Seber and Wild (1989), Nonlinear Regression, sections 2.1 and 5.1.

use nalgebra::{DMatrix, DVector};
use rnought_api::Error;
use rnought_api::error::FitError;
use rnought_api::protocol::{Attempt, Estimate, Fit};
use rnought_api::tally::student;

use super::{Likelihood, Objective};
use crate::analysis;

/// The 97.5% point of the normal distribution.
pub const NORMAL_POINT: f64 = 1.959_963_984_540_054;
/// With columns of unit length, a singular value below this is zero within the error of the differences.
const FLAT: f64 = 2e-5;
/// A value with less than this share of a flat direction takes no part in it.
const INVOLVED: f64 = 0.01;
/// Two estimates that correlate more than this, each known to no better than half its size, trade off.
const TRADE_OFF: f64 = 0.95;

pub fn appraise(objective: &Objective, attempts: &[Attempt]) -> Result<Fit, Error> {
    let (likelihood, is_squares) = (Likelihood::new(objective)?, objective.evidence.least_squares().is_some());
    let least = attempts.iter().map(|attempt| attempt.cost).fold(f64::INFINITY, f64::min);
    // Among equally good fits the first stays nearest to the user's own values.
    let as_good = if is_squares { least * (1.0 + 1e-8) } else { least + 1e-6 };
    let best = attempts.iter().find(|attempt| attempt.cost <= as_good).ok_or(FitError::NoStart)?;
    let (values, count) = (&best.values, best.values.len());
    let (summary, misfit) = (likelihood.summary(values)?, objective.misfit(values)?);
    let freedom = objective.measured() - count;
    // Least squares takes the variance from the residuals, and the information has it already.
    let (mut jacobian, noise, variance, multiple) = if is_squares {
        let jacobian = objective.differences_of(values, |values| objective.residuals(values))?;
        (jacobian, best.cost.sqrt(), best.cost / freedom as f64, student(freedom))
    } else {
        (likelihood.around(values)?.information_root, 1.0, 1.0, NORMAL_POINT)
    };
    // A column that is only rounding has no direction.
    let reach = |column: usize| {
        jacobian.column(column).norm() * (objective.free[column].range.1 - objective.free[column].range.0)
    };
    let largest = (0..count).map(reach).fold(noise, f64::max);
    let lengths = DVector::from_fn(count, |column, _| {
        if reach(column) > 1e-7 * largest { jacobian.column(column).norm() } else { f64::INFINITY }
    });
    jacobian.column_iter_mut().zip(&lengths).for_each(|(mut column, length)| column /= *length);
    let svd = jacobian.try_svd(false, true, f64::EPSILON, 1000).ok_or(FitError::NoIntervals)?;
    let (mut flat, mut covariance) = (DMatrix::zeros(count, count), DMatrix::zeros(count, count));
    for (direction, &size) in svd.v_t.iter().flat_map(DMatrix::row_iter).zip(&svd.singular_values) {
        let square = direction.transpose() * direction;
        if size < FLAT { flat += square } else { covariance += square * (variance / (size * size)) }
    }
    let half_width = |gradient: DVector<f64>, is_open: bool| {
        (!is_open).then(|| multiple * gradient.dot(&(&covariance * &gradient)).max(0.0).sqrt())
    };
    let halves: Vec<Option<f64>> = (0..count)
        .map(|i| {
            half_width(DVector::from_fn(count, |j, _| f64::from(i == j) / lengths[i]), flat[(i, i)].sqrt() > INVOLVED)
        })
        .collect();
    let estimate = |index: usize| {
        let (value, (low, high)) = (values[index], objective.free[index].range);
        let interval = halves[index].map(|half| ((value - half).max(low), (value + half).min(high)));
        Estimate {
            name: objective.free[index].name.clone(),
            value,
            interval,
            on_bound: (value - low).min(high - value) <= 1e-9 * (high - low),
        }
    };
    let r0_at = |values: &[f64]| Ok(vec![analysis::r0(&objective.setup_at(values))?]);
    let r0 = r0_at(values).ok().map(|r0| {
        let half = objective.differences_of(values, r0_at).ok().and_then(|gradient| {
            let unseen = (0..count).any(|i| lengths[i].is_infinite() && (gradient[i] * values[i]).abs() > 1e-6 * r0[0]);
            let scaled = gradient.row(0).transpose().component_div(&lengths);
            half_width(scaled.clone(), unseen || (&flat * &scaled).norm() > 1e-3 * scaled.norm())
        });
        Estimate {
            name: "R0".into(),
            value: r0[0],
            interval: half.map(|half| ((r0[0] - half).max(0.0), r0[0] + half)),
            on_bound: false,
        }
    });
    let is_vague = |i: usize| halves[i].is_some_and(|half| half > 0.5 * values[i].abs());
    let are_tied = |i: usize, j: usize| match (halves[i], halves[j]) {
        (None, None) => flat[(i, j)].abs() > INVOLVED * INVOLVED,
        _ => {
            is_vague(i)
                && is_vague(j)
                && covariance[(i, j)].powi(2) > TRADE_OFF.powi(2) * covariance[(i, i)] * covariance[(j, j)]
        }
    };
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for index in 0..count {
        let tied = groups.extract_if(.., |group| group.iter().any(|&other| are_tied(index, other)));
        let group = tied.flatten().chain([index]).collect();
        groups.push(group);
    }
    groups.retain(|group| group.len() > 1 || halves[group[0]].is_none());
    Ok(Fit {
        rivals: if groups.is_empty() { rivals(&likelihood, values, attempts) } else { Vec::new() },
        estimates: (0..count).map(estimate).collect(),
        r0,
        confounded: groups
            .iter()
            .map(|group| group.iter().map(|&index| objective.free[index].name.clone()).collect())
            .collect(),
        misfit,
        likelihood: summary,
        curves: objective.curves(values)?,
        converged: best.converged,
        agreeing: attempts
            .iter()
            .filter(|attempt| {
                attempt.cost <= if is_squares { 1.01 * least + 1e-12 * largest * largest } else { least + 0.1 }
            })
            .count(),
    })
}

/// Fits within the 95% level of the `best`, each with a clearly worse one halfway to every other.
fn rivals(likelihood: &Likelihood, best: &[f64], attempts: &[Attempt]) -> Vec<Vec<f64>> {
    let cost = |values: &[f64]| likelihood.cost(values).unwrap_or(f64::INFINITY);
    let (limit, mut tops) = (cost(best) + NORMAL_POINT.powi(2), vec![best.to_vec()]);
    for values in attempts.iter().filter(|attempt| attempt.converged).map(|attempt| &attempt.values) {
        let halfway = |top: &Vec<f64>| top.iter().zip(values).map(|(a, b)| 0.5 * (a + b)).collect::<Vec<f64>>();
        let is_apart = |top: &Vec<f64>| top.iter().zip(values).any(|(a, b)| (a - b).abs() > 1e-3 * a.abs());
        let own = cost(values);
        if own < limit && tops.iter().all(|top| is_apart(top) && cost(&halfway(top)) > own.max(cost(top)) + 0.5) {
            tops.push(values.clone());
        }
    }
    tops.split_off(1)
}
