//! One descent. For least squares it is Levenberg and Marquardt's method within bounds, by rmpfit.

use rmpfit::{MPConfig, MPFitter, MPPar, MPResult, MPSuccess};
use rnought_api::Error;
use rnought_api::error::FitError;
use rnought_api::protocol::Attempt;

use super::free::{Free, starting_shares};
use super::scoring::climb;
use super::{Likelihood, Objective};

/// The search moves shares of each range, plus this, so that a step relative to them is never zero.
const OFFSET: f64 = 1e-4;
/// Values at which the run fails count as this many times the worst residual at the start, so the search turns back.
const PENALTY: f64 = 1e3;
/// Runs of the model in one descent, which must end before its worker is replaced.
const MOST_RUNS: usize = 1500;

struct Search<'s> {
    objective: &'s Objective<'s>,
    bounds: Vec<MPPar>,
    config: MPConfig,
    penalty: f64,
}

impl Search<'_> {
    fn values(&self, places: &[f64]) -> Vec<f64> {
        let value = |(free, place): (&Free, &f64)| match place - OFFSET {
            ..1e-13 => free.range.0,
            share if share > 1.0 - 1e-13 => free.range.1,
            share => free.range.0 + share * (free.range.1 - free.range.0),
        };
        self.objective.free.iter().zip(places).map(value).collect()
    }
}

impl MPFitter for Search<'_> {
    fn eval(&mut self, places: &[f64], residuals: &mut [f64]) -> MPResult<()> {
        match self.objective.residuals(&self.values(places)) {
            Ok(found) => {
                residuals.iter_mut().zip(found).for_each(|(residual, found)| *residual = found.clamp(-1e100, 1e100))
            }
            Err(_) => residuals.fill(self.penalty),
        }
        Ok(())
    }

    fn number_of_points(&self) -> usize {
        self.objective.count()
    }

    fn config(&self) -> &MPConfig {
        &self.config
    }

    fn parameters(&self) -> &[MPPar] {
        &self.bounds
    }
}

/// The best fit that is found from one of the starts.
pub fn descend(objective: &Objective, start: usize) -> Result<Attempt, Error> {
    let count = objective.free.len();
    if count == 0 || objective.measured() <= count {
        return Err(FitError::TooFewPoints { points: objective.measured(), values: count }.into());
    }
    let shares = starting_shares(&objective.free, start);
    if objective.evidence.least_squares().is_none() {
        let value = |(free, share): (&Free, f64)| (free.range.0 + share * free.width()).min(free.range.1);
        let values = objective.free.iter().zip(shares).map(value).collect();
        return climb(&Likelihood::new(objective)?, values, None, MOST_RUNS / (count + 4));
    }
    let mut places: Vec<f64> = shares.into_iter().map(|share| OFFSET + share).collect();
    let bound = |_| MPPar {
        limited_low: true,
        limited_up: true,
        limit_low: OFFSET,
        limit_up: 1.0 + OFFSET,
        rel_step: 1e-6,
        ..MPPar::new()
    };
    let config = MPConfig { ftol: 1e-12, xtol: 1e-11, max_iter: MOST_RUNS / (count + 2), ..MPConfig::new() };
    let mut search = Search { objective, bounds: (0..count).map(bound).collect(), config, penalty: 0.0 };
    search.penalty = PENALTY
        * objective
            .residuals(&search.values(&places))?
            .into_iter()
            .fold(1.0, |worst, residual| residual.abs().clamp(worst, 1e100));
    let status = search.mpfit(&mut places).map_err(|_| FitError::SearchFailed)?;
    let values = search.values(&places);
    Ok(Attempt {
        cost: objective.misfit(&values)?.sum_of_squares,
        values,
        converged: !matches!(status.success, MPSuccess::MaxIter),
    })
}
