//! Fits chosen values to the data, and says how far the result can be trusted.

use std::sync::Arc;

use leptos::prelude::*;
use rnought_api::error::PageError;
use rnought_api::name::shown;
use rnought_api::protocol::{Appraise, Estimate, Evidence, FIT_STARTS, Fit, FitFrom};
use rnought_api::scenario::{Loss, TIME_SPAN, keys};
use rnought_api::{ClassId, Error};
use rnought_words as words;
use rnought_words::number::significant;
use rnought_words::{fit_summary, fit_warnings};

use super::fit_charts;
use crate::jobs::{Absence, Loaded, Priority, Reporter, Resource};
use crate::lists;
use crate::plots::evidence;
use crate::state::{Control, FitRequest, Fitted, LastFit, Workspace};
use crate::widgets::{Button, Card, ChartCard, Choice, Disclosure, Ticks, caption, cells, grid, or_reason};

const LOSSES: [(Loss, &str); 4] = [
    (Loss::Plain, "plain differences"),
    (Loss::Balanced, "differences, with every series counting alike"),
    (Loss::Weighted, "differences over each point’s spread"),
    (Loss::Log, "differences of logarithms"),
];

#[component]
pub fn FitCards() -> impl IntoView {
    let workspace = Workspace::get();
    let (store, evidence) = (workspace.store, evidence(workspace));
    let mut movable = lists::sliders(&workspace.model());
    movable.pop();
    let (movable, usual) = (
        StoredValue::new(movable),
        workspace.name(workspace.featured.map_or(Control::Start(ClassId(0)), Control::Parameter)),
    );
    let free = store.watch(move |scenario| {
        let named: Vec<String> = scenario.options.free.iter().filter(|name| *name != TIME_SPAN).cloned().collect();
        if named.is_empty() { vec![usual.clone()] } else { named }
    });
    let present = move || Some(FitRequest { case: workspace.case()?, evidence: evidence.get()?, free: free.get() });
    let asked = RwSignal::new(None::<FitRequest>);
    let job = Resource::new(move || asked.get(), search);
    let start = move || if asked.get() == present() { job.progress.restart() } else { asked.set(present()) };
    let LastFit(last) = expect_context();
    Effect::new(move || job.answer().into_iter().for_each(|fitted| last.set(Some(fitted))));
    let result = Memo::new(move |_| -> Option<Loaded<Arc<Fitted>>> {
        let kept =
            || last.get().filter(|last| workspace.case().is_some_and(|case| case.model == last.request.case.model));
        if asked.read().is_some() { Some(job.current()) } else { kept().map(Ok) }
    });
    // A fit still holds after its own values have moved, as they do when it is applied.
    let holds = Memo::new(move |_| {
        let fixed = |request: Option<FitRequest>| {
            let mut request = request?;
            request.case.values.set.retain(|(name, _)| !request.free.contains(name));
            request.case.values.until = None;
            Some(request)
        };
        fixed(result.get().and_then(Result::ok).map(|fitted| fitted.request.clone())) == fixed(present())
    });
    let outcome = move || {
        Some(or_reason(result.get()?.map(|found| {
            let report = report(&found.request.evidence, &found.fit);
            let apply = move || store.edit(|scenario| found.fit.estimates.iter().for_each(|estimate| scenario.values.put(&estimate.name, Some(estimate.value))));
            view! {
                {report}
                <Show when=move || !holds.get()><p class="remark">"The data or other values have changed since this fit. Fit again."</p></Show>
                <div class="options"><Button class="primary" disabled=move || !holds.get() run=apply>"Apply the fit"</Button></div>
            }
            .into_any()
        })))
    };
    let chart = move |draw: fn(&Evidence, &Fit) -> crate::chart::Chart| {
        Memo::new(move |_| {
            result.get().unwrap_or(Err(Absence::Loading)).map(|found| draw(&found.request.evidence, &found.fit))
        })
    };
    let (fitted, residuals, has_result) = (
        chart(fit_charts::fitted),
        chart(fit_charts::residuals),
        Memo::new(move |_| matches!(*result.read(), Some(Ok(_)))),
    );
    view! {
        <Card title="Fit" id="fit" progress=job.progress>
            <p>{move || format!("Moves {} within the sliders’ ranges, and holds the rest.", words::listed(free.read().iter().map(|name| shown(name))))}</p>
            <Disclosure summary="Choose what to fit">
                <Ticks key=keys::FREE legend="Values to fit" choices=movable.get_value() chosen=free />
            </Disclosure>
            <div class="options">
                <Choice key=keys::LOSS label="Least squares of" choices=&LOSSES />
                <Button class="primary" run=start>"Fit"</Button>
            </div>
            <div class="stack" aria-live="polite">{outcome}</div>
        </Card>
        <Show when=move || has_result.get()>
            <ChartCard title="The fitted curve" id="fitted" chart=fitted />
            <ChartCard title="Residuals" id="residuals" chart=residuals summarised=true />
        </Show>
    }
}

async fn search(request: FitRequest, reporter: Reporter<Fitted>) -> Result<(), Error> {
    let FitRequest { case, evidence, free } = request.clone();
    let asked: Vec<_> = (0..FIT_STARTS)
        .map(|start| case.ask_with(Priority::Bulk, FitFrom { evidence: evidence.clone(), free: free.clone(), start }))
        .collect();
    let mut attempts = Vec::new();
    for answer in asked {
        attempts.push(answer.await);
        if !reporter.advance(attempts.len() as f64 / FIT_STARTS as f64) {
            return Err(PageError::Cancelled.into());
        }
    }
    let fit = case.ask(Appraise { evidence, free, attempts }).await?;
    reporter.show(Fitted { request, fit }, 1.0);
    Ok(())
}

fn report(evidence: &Evidence, fit: &Fit) -> AnyView {
    let row = |estimate: &Estimate| {
        let interval = estimate.interval.map_or("not fixed by the data".into(), |(low, high)| {
            format!("{} to {}", significant(low, 4), significant(high, 4))
        });
        cells([shown(&estimate.name), significant(estimate.value, 5), interval])
    };
    let (warnings, summary) = (fit_warnings(fit), fit_summary(fit, evidence));
    view! {
        {grid(["Value", "Estimate", "95% interval"], fit.estimates.iter().chain(&fit.r0).map(row))}
        {warnings.into_iter().map(|warning| view! { <p class="remark">{warning}</p> }).collect_view()}
        {caption(summary)}
    }
    .into_any()
}
