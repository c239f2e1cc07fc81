//! R₀ against every parameter, for the sliders' tracks and the small charts.

use std::sync::Arc;

use rnought_api::protocol::{Curve, Curves};
use rnought_api::{Error, ParameterId};

use crate::jobs::{Absence, Case, Loaded, Reporter};

/// Curves come a few at a time, so that a new drag need not wait for them all.
const CURVES_AT_ONCE: usize = 4;

pub type CurveSoFar = Loaded<Arc<Curve>>;

/// Replaces the curves a few at a time.
pub async fn trace_curves(
    case: Case,
    parameters: Vec<ParameterId>,
    reporter: Reporter<Vec<CurveSoFar>>,
) -> Result<(), Error> {
    let earlier = reporter.shown().and_then(Result::ok);
    let mut curves = earlier.map_or_else(|| vec![Err(Absence::Loading); parameters.len()], |earlier| earlier.to_vec());
    for (first, batch) in (0..).step_by(CURVES_AT_ONCE).zip(parameters.chunks(CURVES_AT_ONCE)) {
        match case.ask(Curves(batch.into())).await {
            Ok(found) => curves[first..].iter_mut().zip(found).for_each(|(old, curve)| *old = Ok(Arc::new(curve))),
            // After one batch has run out of time, the rest would too.
            Err(error) => {
                curves[first..].fill(Err(error.into()));
                break;
            }
        }
        if !reporter.show(curves.clone(), 0.0) {
            return Ok(());
        }
    }
    reporter.show(curves, 1.0);
    Ok(())
}
