//! Intervals from the model linearised at the best fit, and the directions in which the data say nothing.
//!
//! Source: Seber and Wild (1989), Nonlinear Regression, sections 2.1 and 5.1.

use nalgebra::{DMatrix, DVector};
use rnought_api::Error;
use rnought_api::error::FitError;
use rnought_api::protocol::{Attempt, Estimate, Fit};
use rnought_api::tally::student;

use super::Objective;
use crate::analysis;

/// Of a difference, against the value.
const STEP: f64 = 1e-4;
/// With columns of unit length, a singular value below this is zero within the error of the differences.
const FLAT: f64 = 2e-5;
/// A value with less than this share of a flat direction takes no part in it.
const INVOLVED: f64 = 0.01;
/// Two estimates that correlate more than this, each known to no better than half its size, trade off.
const TRADE_OFF: f64 = 0.95;

pub fn appraise(objective: &Objective, attempts: &[Attempt]) -> Result<Fit, Error> {
    let least = attempts.iter().map(|attempt| attempt.sum_of_squares).fold(f64::INFINITY, f64::min);
    // Among equally good fits the first stays nearest to the user's own values.
    let best =
        attempts.iter().find(|attempt| attempt.sum_of_squares <= least * (1.0 + 1e-8)).ok_or(FitError::NoStart)?;
    let (values, count) = (&best.values, best.values.len());
    let mut jacobian = finite_differences(objective, values, |values| objective.residuals(values))?;
    let misfit = objective.misfit(values)?;
    // A column that is only rounding has no direction.
    let reach = |column: usize| {
        jacobian.column(column).norm() * (objective.free[column].range.1 - objective.free[column].range.0)
    };
    let largest = (0..count).map(reach).fold(best.sum_of_squares.sqrt(), f64::max);
    let lengths = DVector::from_fn(count, |column, _| {
        if reach(column) > 1e-7 * largest { jacobian.column(column).norm() } else { f64::INFINITY }
    });
    jacobian.column_iter_mut().zip(&lengths).for_each(|(mut column, length)| column /= *length);
    let svd = jacobian.try_svd(false, true, f64::EPSILON, 1000).ok_or(FitError::NoIntervals)?;
    let (mut flat, mut covariance) = (DMatrix::zeros(count, count), DMatrix::zeros(count, count));
    let freedom = objective.measured() - count;
    for (direction, &size) in svd.v_t.iter().flat_map(DMatrix::row_iter).zip(&svd.singular_values) {
        let square = direction.transpose() * direction;
        if size < FLAT {
            flat += square
        } else {
            covariance += square * (best.sum_of_squares / freedom as f64 / (size * size))
        }
    }
    let half_width = |gradient: DVector<f64>, is_open: bool| {
        (!is_open).then(|| student(freedom) * gradient.dot(&(&covariance * &gradient)).max(0.0).sqrt())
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
    let r0_at = |values: &[f64]| Ok(vec![analysis::r0(&objective.setup_at(values)?)?]);
    let r0 = r0_at(values).ok().map(|r0| {
        let half = finite_differences(objective, values, r0_at).ok().and_then(|gradient| {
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
        estimates: (0..count).map(estimate).collect(),
        r0,
        confounded: groups
            .iter()
            .map(|group| group.iter().map(|&index| objective.free[index].name.clone()).collect())
            .collect(),
        misfit,
        curves: objective.curves(values)?,
        converged: best.converged,
        agreeing: attempts
            .iter()
            .filter(|attempt| attempt.sum_of_squares <= 1.01 * least + 1e-12 * largest * largest)
            .count(),
    })
}

/// The Jacobian by second-order differences that stay inside the ranges.
fn finite_differences(
    objective: &Objective,
    values: &[f64],
    of: impl Fn(&[f64]) -> Result<Vec<f64>, Error>,
) -> Result<DMatrix<f64>, Error> {
    let column = |index: usize| {
        let (value, (low, high)) = (values[index], objective.free[index].range);
        let step = (STEP * value.abs().max(1e-3 * (high - low))).min(0.25 * (high - low));
        let stencil = match (value - step < low, value + step > high) {
            (true, _) => [(0.0, -1.5), (1.0, 2.0), (2.0, -0.5)],
            (_, true) => [(0.0, 1.5), (-1.0, -2.0), (-2.0, 0.5)],
            _ => [(-1.0, -0.5), (0.0, 0.0), (1.0, 0.5)],
        };
        let term = |(steps, weight): (f64, f64)| {
            let mut moved = values.to_vec();
            moved[index] += steps * step;
            of(&moved).map(|found| DVector::from_vec(found) * (weight / step))
        };
        Ok(term(stencil[0])? + term(stencil[1])? + term(stencil[2])?)
    };
    let matrix = DMatrix::from_columns(&(0..values.len()).map(column).collect::<Result<Vec<_>, Error>>()?);
    if matrix.iter().all(|derivative| derivative.abs() < 1e150) { Ok(matrix) } else { Err(FitError::TooSteep.into()) }
}
