//! The papers' figures, and their claims checked against what is computed.

use std::sync::LazyLock;

use super::measure::measure;
use super::{Context, Solve, open, with_context};
use crate::catalog::{Claim, Paper};
use crate::protocol::{Check, Checked, Papers, Response};

static PAPERS: LazyLock<Vec<Paper>> = LazyLock::new(|| {
    postcard::from_bytes(include_bytes!(concat!(env!("OUT_DIR"), "/papers.bin"))).expect("the build script wrote it")
});

impl Solve for Papers {
    fn solve(self, _: &Context) -> Response<Self> {
        Ok(PAPERS.clone())
    }
}

impl Solve for Check {
    fn solve(self, _: &Context) -> Response<Self> {
        self.0.iter().map(check).collect()
    }
}

fn check(claim: &Claim) -> Result<Checked, String> {
    let at = |run: &String| {
        let (scenario, notices) = open(&format!("{}{}{run}", claim.link, if run.is_empty() { "" } else { "&set=" }))?;
        notices.into_iter().next().map_or(Ok(()), Err)?;
        with_context(&scenario.model, &scenario.values, |context| measure(context, &claim.measure))?
    };
    let once = [String::new()];
    let computed = if claim.runs.is_empty() { &once[..] } else { &claim.runs }
        .iter()
        .map(at)
        .collect::<Result<Vec<f64>, String>>()?;
    let number =
        |text: &str| text.trim().parse::<f64>().map_err(|_| format!("“{}” cannot be checked.", claim.published));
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
