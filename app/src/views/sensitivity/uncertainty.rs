//! R₀ and the trajectories when every parameter is known only to within a range.

use leptos::prelude::*;
use rnought_api::description::Description;
use rnought_api::error::PageError;
use rnought_api::protocol::{Correlate, Correlation, Design, Draw, Drawn, Of, Regime};
use rnought_api::scenario::keys;
use rnought_api::tally::{Tally, quantile, share_interval, sorted};
use rnought_api::times::round_count;
use rnought_api::{Error, ParameterId, SeriesId};
use rnought_words::number::{percent, significant};
use rnought_words::{self as words, diseases};

use super::outcome::OutcomeCards;
use crate::chart::{Axis, Chart, Ink, Layer, fan};
use crate::jobs::{Absence, Case, Loaded, Reporter, Resource, ask_alone};
use crate::lists;
use crate::plots::correlations_chart;
use crate::state::Workspace;
use crate::widgets::{Card, ChartCard, Sampling, SeriesSelect, caption};

const SAMPLES_AT_ONCE: usize = 128;

#[derive(Clone)]
struct Samples {
    series: SeriesId,
    /// The one whose R₀ was taken.
    disease: Option<usize>,
    times: Vec<f64>,
    regimes: Vec<Regime>,
    r0: Vec<f64>,
    paths: Tally,
    /// Each parameter's, once all samples are in.
    correlations: Loaded<Vec<(ParameterId, Correlation)>>,
}

#[component]
pub fn Uncertainty(disease: Memo<Option<usize>>) -> impl IntoView {
    let workspace = Workspace::get();
    let store = workspace.store;
    let input = move || {
        Some((
            workspace.case()?,
            workspace.design_when_known(&[])?,
            store.with(|scenario| lists::chosen_series(&workspace.model(), &scenario.options)),
            workspace.times(round_count(workspace.span())),
            disease.get(),
        ))
    };
    let job = Resource::new(
        input,
        async |(case, design, series, times, disease): (Case, Result<Design, Error>, SeriesId, Vec<f64>, _),
               reporter: Reporter<Samples>| {
            let (design, points) = (design?, times.len());
            let mut samples = Samples {
                series,
                disease,
                times,
                regimes: Vec::new(),
                r0: Vec::new(),
                paths: Tally::default(),
                correlations: Err(Absence::Loading),
            };
            let take = |batch: Vec<Drawn>, share| {
                for Drawn { regime, r0, path } in batch {
                    samples.regimes.push(regime);
                    samples.r0.push(r0);
                    path.inspect(|path| samples.paths.add(path));
                }
                reporter.show_sometimes(&samples, share)
            };
            let draw = |rows| Of { disease, question: Draw { design: design.clone(), rows, series, points } };
            if case.share_out(design.samples, SAMPLES_AT_ONCE, draw, take).await? {
                let correlations = ask_alone(Correlate { design: design.clone(), outcome: samples.r0.clone() }).await;
                samples.correlations = correlations
                    .map_err(Absence::from)
                    .map(|found| design.ranges.iter().map(|range| range.0).zip(found).collect());
                reporter.show(samples, 1.0);
            }
            Ok(())
        },
    );
    let chart = move |draw: fn(&Description, &Samples) -> Loaded<Chart>| {
        Memo::new(move |_| job.progress.unless_cancelled(draw(&workspace.model(), &*job.result()?)))
    };
    let (stale, measure) = (job.stale, store.option(keys::OUTCOME));
    let r0 = move || diseases::r0_of(&workspace.model(), disease.get());
    view! {
        <Card title="If the parameters are uncertain" id="uncertainty" class="wide" progress=job.progress>
            <Show when=move || !workspace.uses_posterior()>
                {caption("The model is run many times. Each time, every parameter takes a random value near its own, within its slider (a Latin hypercube sample).")}
            </Show>
            <Sampling />
        </Card>
        <Show when=move || measure.read().is_none() fallback=move || view! { <OutcomeCards measure /> }>
            <ChartCard title=move || format!("How {} is spread", r0()) id="r0-spread" chart=chart(spread_chart) stale summarised=true />
            <ChartCard title=move || format!("What {} goes with", r0()) id="correlations" class="tall" chart=chart(correlation_chart) stale summarised=true />
        </Show>
        <ChartCard title="The range of trajectories" id="trajectory-bands" chart=chart(band_chart) stale summarised=true>
            <div class="options"><SeriesSelect /></div>
        </ChartCard>
    }
}

fn spread_chart(model: &Description, samples: &Samples) -> Loaded<Chart> {
    let (total, values) = (samples.r0.len(), sorted(samples.r0.iter().copied()));
    let count = |regime| samples.regimes.iter().filter(|other| **other == regime).count();
    // A sample with no verdict says nothing either way.
    let (ended, judged) = (count(Regime::DiesOut), total - count(Regime::NoVerdict));
    if judged == 0 {
        return Err(PageError::NoSampleHasR0.into());
    }
    let (low, high) = share_interval(ended, judged);
    let [share, low, high] = [ended as f64 / judged as f64, low, high].map(|share| percent(share, 2));
    let mut summary = format!(
        "{} die out in {ended} of {} samples: a chance of {share} (95% interval {low} to {high}).",
        diseases::few_cases(model, samples.disease),
        significant(judged as f64, 6)
    );
    if judged < total {
        summary += &format!(" Another {} have no R₀, and are not counted either way.", total - judged);
    }
    if count(Regime::PastPole) > 0 {
        summary += &format!(
            "  In {} more, infection grows even with no transmission, so they have no R₀ to draw.",
            count(Regime::PastPole)
        );
    }
    values.first().ok_or(PageError::OnlyPastPole(count(Regime::PastPole)))?;
    let [low, median, high] = [0.025, 0.5, 0.975].map(|share| significant(quantile(&values, share), 3));
    summary += &format!(" Where R₀ is defined its median is {median}, and 95% of it lies from {low} to {high}.");
    let one = Layer::Upright { at: 1.0, ink: Ink::Text, label: "R₀ = 1".into() };
    let r0 = diseases::r0_of(model, samples.disease);
    Ok(Chart::histogram(format!("How {r0} is spread"), summary, r0, &values, total, vec![one]))
}

fn correlation_chart(model: &Description, samples: &Samples) -> Loaded<Chart> {
    let poles = if samples.regimes.contains(&Regime::PastPole) {
        " Samples that grow even with no transmission count as the highest."
    } else {
        ""
    };
    let summary = format!(
        "Near ±1, R₀ rises or falls steadily with the parameter once the others are accounted for. Lines are 95% intervals.{poles}"
    );
    let title = format!("What {} goes with", diseases::r0_of(model, samples.disease));
    Ok(correlations_chart(model, title, summary, &samples.correlations.clone()?))
}

fn band_chart(model: &Description, Samples { series, times, paths, r0, .. }: &Samples) -> Loaded<Chart> {
    paths.mean.first().ok_or(PageError::NoRunFinished)?;
    let lost = Some(r0.len() - paths.runs)
        .filter(|lost| *lost > 0)
        .map(|lost| format!(" {lost} runs could not be finished, and are not in them."));
    let summary = format!("The bands hold 50% and 95% of the runs at each time.{}", lost.unwrap_or_default());
    let x = Axis::over_time(model, times);
    Ok(Chart::new(
        "The range of trajectories",
        summary,
        x,
        Axis::titled(words::series_label(model, *series)),
        fan(times, paths, Ink::Series(0)).into(),
    ))
}
