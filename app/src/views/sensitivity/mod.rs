//! Which parameters matter most, and what their uncertainty does.

mod outcome;
mod uncertainty;

use leptos::prelude::*;
use rnought_api::description::Quantity;
use rnought_api::error::PageError;
use rnought_api::name::shown;
use rnought_api::protocol::{Elasticities, Sensitivity};
use rnought_api::scenario::{IndexOf, Measure, keys};
use rnought_words as words;
use rnought_words::sensitivity;

use crate::chart::{Bar, Chart};
use crate::jobs::{Absence, Case, Loaded, Reporter, Resource};
use crate::state::Workspace;
use crate::widgets::{Card, ChartCard, caption, or_reason};

#[component]
pub fn SensitivityView() -> impl IntoView {
    let workspace = Workspace::get();
    let (store, measure) = (workspace.store, workspace.store.option(keys::OUTCOME));
    let accounting = store.watch(|scenario| scenario.options.accounting());
    let exact = workspace.query(move || measure.read().is_none().then_some(Sensitivity));
    let nudged = Resource::new(
        move || Some((workspace.case()?, Elasticities { measure: measure.get()?, accounting: accounting.get() })),
        async |(case, question): (Case, Elasticities), reporter: Reporter<_>| {
            reporter.show((question.measure.clone(), case.ask(question).await?), 1.0);
            Ok(())
        },
    );
    let stale = Signal::derive(move || exact.stale.get() || nudged.stale.get());
    let index = store.option(keys::INDEX);
    let subject = Memo::new(move |_| match (measure.get(), index.get()) {
        (Some(measure), _) => words::outcomes::measure(&workspace.model(), &measure),
        (None, IndexOf::Endemic) => "the endemic level".into(),
        (None, IndexOf::R0) => "R₀".into(),
    });
    let is_counted = move || matches!(*measure.read(), Some(Measure::Infections | Measure::Deaths | Measure::Cost));
    let indices = Memo::new(move |_| {
        let indices = match (measure.get(), index.get()) {
            // The last answer may be of another measure than the title names.
            (Some(measure), _) => {
                Some(nudged.result()?).filter(|last| last.0 == measure).ok_or(Absence::Loading)?.1.clone()
            }
            (None, IndexOf::Endemic) => exact.result()?.prevalence.clone()?,
            (None, IndexOf::R0) => exact.result()?.r0.clone()?,
        };
        let mut indices: Vec<(Quantity, f64)> =
            workspace.model().parameters.iter().map(|p| p.quantity.clone()).zip(indices).collect();
        indices.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
        Loaded::Ok(indices)
    });
    let chart = Memo::new(move |_| {
        let indices: Vec<_> = indices.get()?.into_iter().filter(|index| !index.1.is_nan()).collect();
        let summary = sensitivity(indices.first().ok_or(PageError::NoParameters)?, &subject.get());
        let bars = indices
            .iter()
            .map(|(quantity, value)| (words::label(quantity), Bar { value: *value, interval: None }))
            .collect();
        Ok(Chart::ranking(format!("Sensitivity of {}", subject.get()), summary, "Sensitivity index", bars))
    });
    let sentences = move || {
        or_reason(indices.get().map(|indices| {
            let (rough, smooth): (Vec<_>, Vec<_>) = indices.iter().partition(|index| index.1.is_nan());
            let rough = words::listed(rough.iter().map(|index| shown(&index.0.name)));
            let rough = (!rough.is_empty()).then(|| {
                format!("There is no index for {rough}, since {} jumps or turns sharply here.", subject.get())
            });
            let (idle, moving): (Vec<_>, Vec<_>) = smooth.into_iter().partition(|index| index.1 == 0.0);
            let idle = words::listed(idle.iter().map(|index| shown(&index.0.name)));
            let last = (!idle.is_empty())
                .then(|| format!("A small relative change in {idle} leaves {} as it is.", subject.get()));
            let items = moving
                .into_iter()
                .take(Bar::MOST)
                .map(|index| sensitivity(index, &subject.get()))
                .chain(last)
                .chain(rough);
            view! { <ul class="sentences">{items.map(|text| view! { <li>{text}</li> }).collect_view()}</ul> }.into_any()
        }))
    };
    view! {
        <div class="view pair">
            <ChartCard title=move || format!("What moves {} most", subject.get()) id="indices" chart stale>
                <div class="options"><outcome::SubjectSelect /></div>
                <Show when=is_counted><outcome::Counting /></Show>
            </ChartCard>
            <Card title="In words" id="index-words" stale>
                {caption("An index is the change in percent that 1% more of a parameter makes. It is exact for small changes.")}
                {sentences}
            </Card>
            <uncertainty::Uncertainty />
        </div>
    }
}
