//! Which parameters matter most, and what their uncertainty does.

mod ranges;
mod uncertainty;

use leptos::prelude::*;
use rnought_api::description::Quantity;
use rnought_api::error::PageError;
use rnought_api::name::shown;
use rnought_api::protocol::Sensitivity;
use rnought_api::scenario::{IndexOf, keys};
use rnought_words as words;
use rnought_words::sensitivity;

use crate::chart::{Bar, Chart};
use crate::jobs::Loaded;
use crate::state::Workspace;
use crate::widgets::{Card, ChartCard, Choice, caption, or_reason};

#[component]
pub fn SensitivityView() -> impl IntoView {
    let workspace = Workspace::get();
    let query = workspace.query(|| Some(Sensitivity));
    let subject = workspace
        .store
        .watch(|scenario| if scenario.options.index == IndexOf::Endemic { "the endemic level" } else { "R₀" });
    let indices = Memo::new(move |_| {
        let answer = query.result()?;
        let indices = if subject.get() == "R₀" { &answer.r0 } else { &answer.prevalence }.clone()?;
        let mut indices: Vec<(Quantity, f64)> =
            workspace.model().parameters.iter().map(|p| p.quantity.clone()).zip(indices).collect();
        indices.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
        Loaded::Ok(indices)
    });
    let chart = Memo::new(move |_| {
        let indices = indices.get()?;
        let summary = sensitivity(indices.first().ok_or(PageError::NoParameters)?, subject.get());
        let bars = indices
            .iter()
            .map(|(quantity, value)| (words::label(quantity), Bar { value: *value, interval: None }))
            .collect();
        Ok(Chart::ranking(format!("Sensitivity of {}", subject.get()), summary, "Sensitivity index", bars))
    });
    let sentences = move || {
        or_reason(indices.get().map(|indices| {
            let (idle, moving): (Vec<_>, Vec<_>) = indices.iter().partition(|index| index.1 == 0.0);
            let idle = words::listed(idle.iter().map(|index| shown(&index.0.name)));
            let last = (!idle.is_empty())
                .then(|| format!("A small relative change in {idle} leaves {} as it is.", subject.get()));
            let items = moving.into_iter().take(Bar::MOST).map(|index| sensitivity(index, subject.get())).chain(last);
            view! { <ul class="sentences">{items.map(|text| view! { <li>{text}</li> }).collect_view()}</ul> }.into_any()
        }))
    };
    view! {
        <div class="view pair">
            <ChartCard title=move || format!("What moves {} most", subject.get()) id="indices" chart stale=query.stale>
                <div class="options"><Choice key=keys::INDEX label="Sensitivity of" choices=&[(IndexOf::R0, "R₀"), (IndexOf::Endemic, "The endemic level (prevalence)")] /></div>
            </ChartCard>
            <Card title="In words" id="index-words" stale=query.stale>
                {caption("An index is the change in percent that 1% more of a parameter makes. It is exact for small changes.")}
                {sentences}
            </Card>
            <uncertainty::Uncertainty />
        </div>
    }
}
