//! Sensitivity and uncertainty of an outcome other than R₀.

use leptos::prelude::*;
use rnought_api::ParameterId;
use rnought_api::description::Description;
use rnought_api::error::PageError;
use rnought_api::name::parts;
use rnought_api::protocol::{Correlate, Correlation, Design, Gauge};
use rnought_api::scenario::{Accounting, IndexOf, Measure, Named};
use rnought_api::tally::{quantile, sorted};
use rnought_words::outcomes::{self, money};
use rnought_words::{self as words, capitalised, sureness};

use crate::chart::Chart;
use crate::jobs::{Absence, Case, Loaded, Reporter, Resource, ask_alone};
use crate::plots::correlations_chart;
use crate::state::Workspace;
use crate::widgets::{Accounts, AccountsEditor, AccountsNote, ChartCard, Choices, Disclosure, Select, Years, choices};

const SAMPLES_AT_ONCE: usize = 128;
/// Sets a measure's name apart from those of R₀ and the endemic level, which a class might have too.
const MEASURE: &str = "of-";
/// The same for the name of a disease.
const DISEASE: &str = "r0-";

#[component]
pub fn SubjectSelect(disease: Memo<Option<usize>>) -> impl IntoView {
    let workspace = Workspace::get();
    let (store, model) = (workspace.store, workspace.model());
    let counted =
        model.has_transmission.then_some(Measure::Infections).into_iter().chain([Measure::Deaths, Measure::Cost]);
    // What has groups is offered as its sum.
    let ends = model
        .series()
        .filter(|series| parts(&series.name).1.is_empty())
        .map(|series| Measure::End(series.name.clone()));
    let mut measures: Vec<Measure> = counted.chain(model.has_infected().then_some(Measure::Peak)).chain(ends).collect();
    let by_link = store.now().options.outcome.filter(|measure| !measures.contains(measure));
    measures.extend(by_link);
    let r0_name = move |disease: Option<usize>| {
        disease.map_or(IndexOf::R0.name().into(), |own| format!("{DISEASE}{}", workspace.model().diseases[own].0.name))
    };
    let subjects = (0..model.diseases.len()).map(Some).chain((!model.has_diseases()).then_some(None));
    let mut all: Choices =
        subjects.map(|disease| (r0_name(disease), words::diseases::r0_of(&model, disease))).collect();
    all.extend(choices(&[(IndexOf::Endemic.name(), "The endemic level (prevalence)")]));
    all.extend(measures.iter().map(|own| (format!("{MEASURE}{}", own.name()), capitalised_measure(&model, own))));
    let chosen = store.watch(move |scenario| match &scenario.options.outcome {
        Some(measure) => format!("{MEASURE}{}", measure.name()),
        None if scenario.options.index == IndexOf::R0 => r0_name(disease.get()),
        None => scenario.options.index.name().into(),
    });
    let set = move |name: String| {
        store.edit(|scenario| {
            scenario.options.outcome = name.strip_prefix(MEASURE).map(Measure::named);
            scenario.options.index = IndexOf::named(&name).unwrap_or_default();
            if let Some(disease) = name.strip_prefix(DISEASE) {
                scenario.options.disease = Some(disease.into());
            }
        })
    };
    view! { <Select label="Sensitivity of" choices=all chosen set /> }
}

/// A name keeps its case, since `i` and `I` may both be in a model.
fn capitalised_measure(model: &Description, measure: &Measure) -> String {
    match (measure, model.series().find(|series| series.name == measure.name())) {
        (Measure::End(_), Some(series)) => format!("{}, at the end", words::label(series)),
        _ => capitalised(&outcomes::measure(model, measure)),
    }
}

/// Over which years infections, deaths or costs are counted, and what those are made of.
#[component]
pub fn Counting() -> impl IntoView {
    let accounts = Accounts::new(Workspace::get());
    view! {
        <div class="options"><Years /></div>
        <AccountsNote accounts from=move || accounts.over().0 />
        <Disclosure summary="Deaths and prices"><AccountsEditor accounts /></Disclosure>
    }
}

#[derive(Clone)]
struct Samples {
    measure: Measure,
    values: Vec<f64>,
    /// Each parameter's, once all samples are in.
    correlations: Loaded<Vec<(ParameterId, Correlation)>>,
}

/// How an outcome is spread over the samples, and what it goes with.
#[component]
pub fn OutcomeCards(measure: Memo<Option<Measure>>) -> impl IntoView {
    let workspace = Workspace::get();
    let accounting = workspace.store.watch(|scenario| scenario.options.accounting());
    let job = Resource::new(
        move || Some((workspace.case()?, measure.get()?, accounting.get(), workspace.design_when_known(&[])?)),
        async |(case, measure, accounting, design): (Case, Measure, Accounting, Result<Design, rnought_api::Error>),
               reporter: Reporter<Samples>| {
            let design = design?;
            let mut samples =
                Samples { measure: measure.clone(), values: Vec::new(), correlations: Err(Absence::Loading) };
            let take = |batch: Vec<f64>, share| {
                samples.values.extend(batch);
                reporter.show_sometimes(&samples, share)
            };
            let gauge =
                |rows| Gauge { measure: measure.clone(), accounting: accounting.clone(), design: design.clone(), rows };
            if case.share_out(design.samples, SAMPLES_AT_ONCE, gauge, take).await? {
                let found = ask_alone(Correlate { design: design.clone(), outcome: samples.values.clone() }).await;
                let parameters = design.ranges.iter().map(|range| range.0);
                samples.correlations = found.map_err(Absence::from).map(|found| parameters.zip(found).collect());
                reporter.show(samples, 1.0);
            }
            Ok(())
        },
    );
    let chart = move |draw: fn(&Description, &Samples) -> Loaded<Chart>| {
        Memo::new(move |_| job.progress.unless_cancelled(draw(&workspace.model(), &*job.result()?)))
    };
    let subject = Memo::new(move |_| {
        measure.get().map(|measure| outcomes::measure(&workspace.model(), &measure)).unwrap_or_default()
    });
    view! {
        <ChartCard title=move || format!("How {} is spread", subject.get()) id="outcome-spread" chart=chart(spread_chart) progress=job.progress summarised=true />
        <ChartCard title=move || format!("What {} goes with", subject.get()) id="outcome-correlations" class="tall" chart=chart(correlation_chart) stale=job.stale summarised=true />
    }
}

fn spread_chart(model: &Description, Samples { measure, values: all, .. }: &Samples) -> Loaded<Chart> {
    let values = sorted(all.iter().copied());
    values.first().ok_or(PageError::NoRunFinished)?;
    let [low, median, high] = [0.025, 0.5, 0.975].map(|share| money(quantile(&values, share)));
    let mut summary = format!("Its median is {median}, and 95% of the samples lie from {low} to {high}.");
    if values.len() < all.len() {
        summary += &format!(" {}", sureness::lost(all.len() - values.len(), all.len()));
    }
    let title = format!("How {} is spread", outcomes::measure(model, measure));
    Ok(Chart::histogram(title, summary, capitalised_measure(model, measure), &values, values.len(), Vec::new()))
}

fn correlation_chart(model: &Description, samples: &Samples) -> Loaded<Chart> {
    let (found, subject) = (samples.correlations.clone()?, outcomes::measure(model, &samples.measure));
    Ok(correlations_chart(
        model,
        format!("What {subject} goes with"),
        sureness::drivers(model, &subject, &found),
        &found,
    ))
}
