//! Which parameters matter most, and what their uncertainty does.

mod outcome;
mod uncertainty;

use leptos::prelude::*;
use rnought_api::name::shown;
use rnought_api::protocol::{DiseaseIndices, Elasticities, Sensitivity};
use rnought_api::scenario::{IndexOf, Measure, keys};
use rnought_words as words;
use rnought_words::sensitivity;

use crate::chart::Bar;
use crate::jobs::{Absence, Case, Loaded, Reporter, Resource};
use crate::plots::{indices_chart, ranked_indices};
use crate::state::Workspace;
use crate::widgets::{Card, ChartCard, caption, or_reason};

/// The whole model's R₀ is that of its strongest disease, and says nothing of the rest. So the view is always about one.
fn chosen_disease(workspace: Workspace) -> Memo<Option<usize>> {
    let chosen = workspace.chosen_disease();
    Memo::new(move |_| chosen.get().or(workspace.model().has_diseases().then_some(0)))
}

#[component]
pub fn SensitivityView() -> impl IntoView {
    let workspace = Workspace::get();
    let (store, measure) = (workspace.store, workspace.store.option(keys::OUTCOME));
    let accounting = store.watch(|scenario| scenario.options.accounting());
    let (index, disease) = (store.option(keys::INDEX), chosen_disease(workspace));
    let of_disease =
        Memo::new(move |_| disease.get().filter(|_| measure.read().is_none() && index.get() == IndexOf::R0));
    let exact =
        workspace.query(move || (measure.read().is_none() && of_disease.get().is_none()).then_some(Sensitivity));
    let alone = Resource::new(
        move || workspace.case().zip(of_disease.get()),
        async |(case, disease): (Case, usize), reporter: Reporter<_>| {
            reporter.show((disease, case.ask(DiseaseIndices(disease)).await?), 1.0);
            Ok(())
        },
    );
    let nudged = Resource::new(
        move || Some((workspace.case()?, Elasticities { measure: measure.get()?, accounting: accounting.get() })),
        async |(case, question): (Case, Elasticities), reporter: Reporter<_>| {
            reporter.show((question.measure.clone(), case.ask(question).await?), 1.0);
            Ok(())
        },
    );
    let stale = Signal::derive(move || exact.stale.get() || alone.stale.get() || nudged.stale.get());
    let subject = Memo::new(move |_| match (measure.get(), index.get()) {
        (Some(measure), _) => words::outcomes::measure(&workspace.model(), &measure),
        (None, IndexOf::Endemic) => "the endemic level".into(),
        (None, IndexOf::R0) => words::diseases::r0_of(&workspace.model(), disease.get()),
    });
    let is_counted = move || matches!(*measure.read(), Some(Measure::Infections | Measure::Deaths | Measure::Cost));
    let indices = Memo::new(move |_| {
        let indices = match (measure.get(), index.get()) {
            // The last answer may be of another measure than the title names.
            (Some(measure), _) => {
                Some(nudged.result()?).filter(|last| last.0 == measure).ok_or(Absence::Loading)?.1.clone()
            }
            (None, IndexOf::Endemic) => exact.result()?.prevalence.clone()?,
            (None, IndexOf::R0) if let Some(disease) = disease.get() => {
                Some(alone.result()?).filter(|last| last.0 == disease).ok_or(Absence::Loading)?.1.clone()
            }
            (None, IndexOf::R0) => exact.result()?.r0.clone()?,
        };
        Loaded::Ok(ranked_indices(&workspace.model(), &indices))
    });
    let chart = Memo::new(move |_| indices_chart(&subject.get(), &indices.get()?));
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
                <div class="options"><outcome::SubjectSelect disease /></div>
                <Show when=is_counted><outcome::Counting /></Show>
            </ChartCard>
            <Card title="In words" id="index-words" stale>
                {caption("An index is the change in percent that 1% more of a parameter makes. It is exact for small changes.")}
                {sentences}
            </Card>
            <uncertainty::Uncertainty disease />
        </div>
    }
}
