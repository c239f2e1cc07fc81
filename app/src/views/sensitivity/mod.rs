//! Which parameters matter most, and what their uncertainty does.

mod ranges;
mod uncertainty;

use leptos::prelude::*;
use rnought_solver::internal::name::shown;
use rnought_solver::internal::number::significant;
use rnought_solver::internal::protocol::{Quantity, Sensitivity};
use rnought_solver::internal::scenario::Key;

use crate::chart::{Bar, Chart};
use crate::state::Workspace;
use crate::widgets::{Card, ChartCard, Choice, caption, choices, or_reason};
use crate::words;

#[component]
pub fn SensitivityView() -> impl IntoView {
    let workspace = Workspace::get();
    let query = workspace.query(|| Some(Sensitivity));
    let subject = workspace
        .store
        .watch(|scenario| if scenario.options.get(Key::Index) == Some("endemic") { "the endemic level" } else { "R₀" });
    let indices = Memo::new(move |_| {
        let answer = query.result()?;
        let indices = if subject.get() == "R₀" { &answer.r0 } else { &answer.prevalence }.clone()?;
        let mut indices: Vec<(Quantity, f64)> =
            workspace.model().parameters.iter().map(|p| p.quantity.clone()).zip(indices).collect();
        indices.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
        Ok::<_, String>(indices)
    });
    let chart = Memo::new(move |_| {
        let indices = indices.get()?;
        let summary = sentence(indices.first().ok_or("This model has no parameters.")?, subject.get());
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
            let items = moving.into_iter().take(Bar::MOST).map(|index| sentence(index, subject.get())).chain(last);
            view! { <ul class="sentences">{items.map(|text| view! { <li>{text}</li> }).collect_view()}</ul> }.into_any()
        }))
    };
    view! {
        <div class="view pair">
            <ChartCard title=move || format!("What moves {} most", subject.get()) id="indices" chart stale=query.behind>
                <div class="options"><Choice key=Key::Index label="Sensitivity of" choices=choices(&[("r0", "R₀"), ("endemic", "The endemic level (prevalence)")]) /></div>
            </ChartCard>
            <Card title="In words" id="index-words" stale=query.behind>
                {caption("An index is the change in percent that 1% more of a parameter makes. It is exact for small changes.")}
                {sentences}
            </Card>
            <uncertainty::Uncertainty />
        </div>
    }
}

fn sentence((quantity, index): &(Quantity, f64), subject: &str) -> String {
    let verb = if *index < 0.0 { "lowers" } else { "raises" };
    // Where the answer is steep, a change of 10% is not a small one.
    let step = if index.abs() > 3.0 { 1.0 } else { 10.0 };
    format!(
        "{step}% more {} {verb} {subject} by about {}%.",
        words::in_sentence(quantity),
        significant(step * index.abs(), 2)
    )
}
