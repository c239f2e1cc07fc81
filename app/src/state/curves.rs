//! R₀ against every parameter, for the sliders' tracks and the small charts.

use std::sync::Arc;

use gloo::timers::future::TimeoutFuture;
use leptos::prelude::*;
use rnought_api::protocol::{Curve, Curves};
use rnought_api::{Error, ParameterId};

use super::Store;
use crate::jobs::{Absence, Case, Loaded, Reporter};

/// Curves come a few at a time, so that drawing them never takes a frame from the drag.
const CURVES_AT_ONCE: usize = 4;
const PAUSE_DURING_DRAG_MILLISECONDS: u32 = 30;

pub type CurveSoFar = Loaded<Arc<Curve>>;

/// Replaces the curves a few at a time. It goes on to the last even during a drag, or those would never follow.
pub async fn trace_curves(
    store: Store,
    case: Case,
    count: usize,
    reporter: Reporter<Vec<CurveSoFar>>,
) -> Result<(), Error> {
    let earlier = reporter.shown().and_then(Result::ok);
    let mut curves = earlier.map_or_else(|| vec![Err(Absence::Loading); count], |earlier| earlier.to_vec());
    for batch in ParameterId::first(count).collect::<Vec<_>>().chunks(CURVES_AT_ONCE) {
        match case.ask(Curves(batch.into())).await {
            Ok(found) => {
                batch.iter().zip(found).for_each(|(&parameter, curve)| curves[parameter] = Ok(Arc::new(curve)))
            }
            // After one batch has run out of time, the rest would too.
            Err(error) => {
                curves[batch[0].0..].fill(Err(error.into()));
                break;
            }
        }
        reporter.show(curves.clone(), 0.0);
        if reporter.shown().is_none() {
            return Ok(());
        }
        if untrack(|| store.is_dragging()) {
            TimeoutFuture::new(PAUSE_DURING_DRAG_MILLISECONDS).await;
        }
    }
    reporter.show(curves, 1.0);
    Ok(())
}
