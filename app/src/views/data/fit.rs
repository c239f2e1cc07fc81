//! Fits chosen values to the data, and says how far the result can be trusted.

use std::sync::Arc;

use leptos::prelude::*;
use rnought_api::Error;
use rnought_api::description::Description;
use rnought_api::error::{FitError, PageError};
use rnought_api::name::shown;
use rnought_api::protocol::{Appraise, Attempt, Estimate, Evidence, FIT_STARTS, Fit, FitFrom, Probe, Profile};
use rnought_api::scenario::{Scenario, Series, keys};
use rnought_words as words;
use rnought_words::number::significant;
use rnought_words::{fit_summary, fit_warnings, inference};

use super::errors::Errors;
use super::fit_charts;
use super::fits::FitsCompared;
use super::free::free;
use super::posterior::PosteriorCards;
use crate::jobs::{Absence, Loaded, Priority, Reporter, Resource};
use crate::lists;
use crate::plots::evidence;
use crate::state::{FitRequest, Fits, Fitted, Workspace};
use crate::widgets::{Button, Card, ChartCard, Disclosure, Select, Ticks, caption, cells, grid, or_reason};

/// Of the fits that are kept to be compared.
const MOST_FITS: usize = 12;

/// Puts fitted values in a scenario.
pub fn apply<'v>(scenario: &mut Scenario, evidence: &Evidence, values: impl Iterator<Item = (&'v String, f64)>) {
    let mut data = scenario.data.to_vec();
    for (name, value) in values {
        match (0..data.len()).find(|&series| data[series].reported.is_some() && evidence.reported_name(series) == *name)
        {
            Some(series) => data[series].reported = Some(value),
            None => scenario.values.put(name, Some(value)),
        }
    }
    scenario.data = data.into();
}

/// With each share reported at one value, since that is only where its fit starts.
pub fn unfitted(evidence: Evidence) -> Evidence {
    let plain = |series: &Series| Series { reported: series.reported.and(Some(0.5)), ..series.clone() };
    Evidence { data: evidence.data.iter().map(plain).collect(), ..evidence }
}

#[component]
pub fn FitCards() -> impl IntoView {
    let workspace = Workspace::get();
    let (store, evidence) = (workspace.store, evidence(workspace));
    let mut movable = lists::sliders(&workspace.model());
    movable.pop();
    let (movable, free) = (StoredValue::new(movable), free(workspace));
    let present =
        move || Some(FitRequest { case: workspace.case()?, evidence: unfitted(evidence.get()?), free: free.get() });
    let asked = RwSignal::new(None::<FitRequest>);
    let job = Resource::new(move || Some((asked.get()?, words::model_title(&workspace.model()))), search);
    let start = move || if asked.get() == present() { job.progress.restart() } else { asked.set(present()) };
    let Fits(fits) = expect_context();
    let keep = move |new: Arc<Fitted>| {
        fits.update(|fits| {
            fits.retain(|old| !old.is_like(&new));
            fits.drain(..fits.len().saturating_sub(MOST_FITS - 1));
            fits.push(new);
        });
    };
    Effect::new(move || _ = job.answer().map(keep));
    let result = Memo::new(move |_| -> Option<Loaded<Arc<Fitted>>> {
        let is_of_model =
            |last: &Arc<Fitted>| workspace.case().is_some_and(|case| case.model == last.request.case.model);
        if asked.read().is_some() {
            Some(job.current())
        } else {
            fits.read().last().cloned().filter(is_of_model).map(Ok)
        }
    });
    // A fit still holds after its own values have moved, as they do when it is applied.
    let holds = Memo::new(move |_| {
        let fitted = result.get().and_then(Result::ok);
        fitted.map(|fitted| fitted.request.without_starts()) == present().map(|request| request.without_starts())
    });
    let outcome = move || {
        Some(or_reason(result.get()?.map(|found| {
            let report = report(&found);
            let apply = move || store.edit(|scenario| apply(scenario, &found.request.evidence, found.fit.estimates.iter().map(|estimate| (&estimate.name, estimate.value))));
            view! {
                {report}
                <Show when=move || !holds.get()><p class="remark">"The data or other values have changed since this fit. Fit again."</p></Show>
                <div class="options"><Button class="primary" disabled=move || !holds.get() run=apply>"Apply the fit"</Button></div>
            }
            .into_any()
        })))
    };
    let chart = move |draw: fn(&Description, &Evidence, &Fit) -> crate::chart::Chart| {
        Memo::new(move |_| {
            result
                .get()
                .unwrap_or(Err(Absence::Loading))
                .map(|found| draw(&workspace.model(), &found.request.evidence, &found.fit))
        })
    };
    let (fitted, residuals, has_result) = (
        chart(fit_charts::fitted),
        chart(fit_charts::residuals),
        Memo::new(move |_| matches!(*result.read(), Some(Ok(_)))),
    );
    let has_posterior = store.watch(Scenario::has_posterior);
    view! {
        <Card title="Fit" id="fit" progress=job.progress>
            <p>{move || format!("Moves {} within the sliders’ ranges, and holds the rest.", words::listed(free.read().iter().map(|name| shown(name))))}</p>
            <Disclosure summary="Choose what to fit">
                <Ticks key=keys::FREE legend="Values to fit" choices=movable.get_value() chosen=free />
            </Disclosure>
            <Errors />
            <div class="options"><Button class="primary" run=start>"Fit"</Button></div>
            <div class="stack" aria-live="polite">{outcome}</div>
        </Card>
        <Show when=move || has_result.get()>
            <ChartCard title="The fitted curve" id="fitted" chart=fitted />
            <ChartCard title="Residuals" id="residuals" chart=residuals summarised=true />
            <Profiles result />
        </Show>
        <FitsCompared />
        <Show when=move || has_result.get() || has_posterior.get()><PosteriorCards /></Show>
    }
}

/// A descent from each start. `advance` is told the share that is done, and says whether to go on.
pub async fn attempts(
    request: &FitRequest,
    advance: impl Fn(f64) -> bool,
) -> Result<Vec<Result<Attempt, Error>>, Error> {
    let FitRequest { case, evidence, free } = request;
    let asked: Vec<_> = (0..FIT_STARTS)
        .map(|start| case.ask_with(Priority::Bulk, FitFrom { evidence: evidence.clone(), free: free.clone(), start }))
        .collect();
    let mut attempts = Vec::new();
    for answer in asked {
        attempts.push(answer.await);
        if !advance(attempts.len() as f64 / FIT_STARTS as f64) {
            return Err(PageError::Cancelled.into());
        }
    }
    Ok(attempts)
}

async fn search((request, title): (FitRequest, String), reporter: Reporter<Fitted>) -> Result<(), Error> {
    let attempts = attempts(&request, |share| reporter.advance(0.5 * share)).await?;
    let FitRequest { case, evidence, free } = request.clone();
    let fit = case.ask(Appraise { evidence: evidence.clone(), free: free.clone(), attempts }).await?;
    let count = fit.estimates.len();
    let trace = |which| {
        case.ask_with(Priority::Bulk, Probe { evidence: evidence.clone(), free: free.clone(), fits: fit.all(), which })
    };
    let asked: Vec<_> = (0..count).map(trace).collect();
    let mut fitted = Fitted { request, title, fit, profiles: Vec::new() };
    for answer in asked {
        if !reporter.show(fitted.clone(), 0.5 + 0.5 * fitted.profiles.len() as f64 / count as f64) {
            return Ok(());
        }
        fitted.profiles.push(answer.await.ok());
    }
    reporter.show(fitted, 1.0);
    Ok(())
}

fn report(Fitted { request, fit, profiles, .. }: &Fitted) -> AnyView {
    let rough = |estimate: &Estimate| {
        // A straight line misses what the profiles find on a long side, or at a rival fit.
        let met =
            profiles.iter().flatten().flat_map(|profile| &profile.r0).filter(|_| Some(estimate) == fit.r0.as_ref());
        estimate
            .interval
            .map(|straight| met.fold(straight, |(low, high), &r0| (low.min(r0), high.max(r0))))
            .map_or("not fixed by the data".into(), |(low, high)| format!("roughly {}", inference::interval(low, high)))
    };
    let row = |(place, estimate): (usize, &Estimate)| {
        let interval = match profiles.get(place) {
            Some(Some(profile)) => inference::profile_interval(profile),
            None if place < fit.estimates.len() => "…".into(),
            _ => rough(estimate),
        };
        cells([inference::value_label(&estimate.name), significant(estimate.value, 5), interval])
    };
    let is_doubtful = |profile: &&Profile| profile.finds_better || profile.is_open.contains(&true);
    let doubts = profiles.iter().flatten().filter(is_doubtful).map(inference::profile_summary);
    view! {
        {grid(["Value", "Estimate", "95% interval"], fit.estimates.iter().chain(&fit.r0).enumerate().map(row))}
        {fit_warnings(fit).into_iter().chain(doubts).map(|warning| view! { <p class="remark">{warning}</p> }).collect_view()}
        {caption(format!("{} {}", fit_summary(fit, &request.evidence), inference::likelihood_summary(&fit.likelihood)))}
    }
    .into_any()
}

/// One fitted value's profile at a time.
#[component]
fn Profiles(result: Memo<Option<Loaded<Arc<Fitted>>>>) -> impl IntoView {
    let picked = RwSignal::new(String::new());
    let names = Memo::new(move |_| {
        let found = result.get().and_then(Result::ok);
        found.iter().flat_map(|found| &found.fit.estimates).map(|estimate| estimate.name.clone()).collect::<Vec<_>>()
    });
    let place = Memo::new(move |_| names.read().iter().position(|name| *name == *picked.read()).unwrap_or(0));
    let chart = Memo::new(move |_| {
        let found = result.get().ok_or(Absence::Loading)??;
        let profile = found.profiles.get(place.get()).ok_or(Absence::Loading)?;
        Ok(fit_charts::profile(profile.as_ref().ok_or(FitError::NoIntervals)?))
    });
    let select = move || {
        let choices: Vec<_> =
            names.get().into_iter().map(|name| (name.clone(), inference::value_label(&name))).collect();
        let chosen = move || names.read().get(place.get()).cloned().unwrap_or_default();
        (choices.len() > 1).then(|| view! { <Select label="Of" choices chosen set=move |name| picked.set(name) /> })
    };
    view! { <ChartCard title="What the data can tell" id="profile" chart summarised=true><div class="options">{select}</div></ChartCard> }
}
