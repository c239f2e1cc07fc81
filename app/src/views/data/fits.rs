//! The fits so far to the present data, of any model, by their AIC.

use std::sync::Arc;

use leptos::prelude::*;
use rnought_api::protocol::Evidence;
use rnought_api::scenario::{Loss, Named};
use rnought_words::inference::{tenths, value_name};
use rnought_words::listed;

use crate::state::{Fits, Fitted};
use crate::widgets::{Card, caption, cells, grid};

/// An AIC compares the chance of the same points, and the chance of a count is not the density of a measurement.
fn are_comparable(a: &Fitted, b: &Fitted) -> bool {
    let observed = |Fitted { request, fit, .. }: &Fitted| {
        let Evidence { data, .. } = &request.evidence;
        let used = |points: &Vec<(f64, f64)>| points.iter().map(|point| point.0).collect::<Vec<f64>>();
        let each = data.iter().zip(&fit.misfit.residuals);
        each.map(|(series, points)| {
            (series.points.clone(), used(points), request.evidence.loss_of(series).is_for_counts())
        })
        .collect::<Vec<_>>()
    };
    observed(a) == observed(b)
}

#[component]
pub fn FitsCompared() -> impl IntoView {
    let Fits(fits) = expect_context();
    let rivals = Memo::new(move |_| {
        let all = fits.get();
        let mut rivals: Vec<Arc<Fitted>> =
            all.iter().filter(|own| all.last().is_some_and(|last| are_comparable(own, last))).cloned().collect();
        rivals.sort_by(|a, b| a.fit.likelihood.aic.total_cmp(&b.fit.likelihood.aic));
        rivals
    });
    let table = move || {
        let rivals = rivals.get();
        let best = rivals.first()?.fit.likelihood.aic;
        let row = |own: &Arc<Fitted>| {
            let (evidence, aic) = (&own.request.evidence, own.fit.likelihood.aic);
            let errors = evidence.data.iter().map(|series| match evidence.loss_of(series) {
                Loss::NegativeBinomial => "negative binomial".into(),
                Loss::Poisson => "Poisson".into(),
                loss => loss.name().to_owned(),
            });
            let fitted = listed(own.fit.estimates.iter().map(|estimate| value_name(&estimate.name)));
            cells([format!("{}: {fitted} ({})", own.title, listed(errors)), tenths(aic), tenths(aic - best)])
        };
        Some(grid(["Fit", "AIC", "Above the best"], rivals.iter().map(row)))
    };
    view! {
        <Show when=move || { rivals.read().len() > 1 }>
            <Card title="Fits compared" id="fits">
                {table}
                {caption("These are your fits to the same points as the last one, with any model. Within about 2 of the best AIC, a fit is as good. More than 10 above, it has almost no support. The best of some poor models is still poor: look at its residuals.")}
            </Card>
        </Show>
    }
}
