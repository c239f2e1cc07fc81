//! The papers' figures, and their claims checked against what is computed.

use rnought_api::Error;
use rnought_api::error::AnalysisError;
use rnought_api::protocol::{Check, Checked, Papers, Response};
use rnought_catalog::Claim;

use crate::SolveAlone;
use crate::context::{Solver, aside, with_context};
use crate::describe::open;
use crate::measure::measure;

impl SolveAlone for Papers {
    fn solve(self) -> Response<Self> {
        Ok(rnought_catalog::papers())
    }
}

impl SolveAlone for Check {
    fn solve(self) -> Response<Self> {
        aside(|| self.0.iter().map(check).collect())
    }
}

fn check(claim: &Claim) -> Result<Checked, Error> {
    let at = |run: &String| {
        let (scenario, notices) = open(&format!("{}{}{run}", claim.link, if run.is_empty() { "" } else { "&set=" }))?;
        if let Some(notice) = notices.into_iter().next() {
            return Err(notice.into());
        }
        with_context(Solver::whole(), scenario.model.text(), &scenario.values, |context| {
            measure(context, &claim.measure)
        })
    };
    let once = [String::new()];
    let computed = if claim.runs.is_empty() { &once[..] } else { &claim.runs }
        .iter()
        .map(at)
        .collect::<Result<Vec<f64>, Error>>()?;
    let number =
        |text: &str| text.trim().parse::<f64>().map_err(|_| AnalysisError::UncheckableClaim(claim.published.clone()));
    let all = |holds: &dyn Fn(f64) -> bool| computed.iter().all(|value| holds(*value));
    let agrees = match claim.published.as_str() {
        "rises" => computed.is_sorted_by(|a, b| a < b),
        "falls" => computed.is_sorted_by(|a, b| a > b),
        text if let Some(bound) = text.strip_prefix("above") => {
            number(bound).map(|bound| all(&|value| value > bound))?
        }
        text if let Some(bound) = text.strip_prefix("below") => {
            number(bound).map(|bound| all(&|value| value < bound))?
        }
        text => {
            let (published, decimals) = (number(text)?, text.split_once('.').map_or(0, |(_, decimals)| decimals.len()));
            let rounding = if decimals == 0 { 0.0 } else { 0.5 * 0.1f64.powi(decimals as i32) };
            let tolerance = rounding.max(claim.within * published.abs());
            all(&|value| (value - published).abs() <= tolerance)
        }
    };
    Ok(Checked { computed, agrees })
}
