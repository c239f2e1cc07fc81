//! The analysis in symbols, one step at a time.

use leptos::prelude::*;
use rnought_api::protocol::Analyse;
use rnought_words::analysis::sections;

use crate::jobs::Resource;
use crate::state::Workspace;
use crate::widgets::{Card, or_reason, prose};

#[component]
pub fn AnalysisCard() -> impl IntoView {
    let workspace = Workspace::get();
    let analysis = Resource::ask(move || Some((workspace.resting_case()?, Analyse(None))));
    let all = Memo::new(move |_| analysis.result().map(|found| sections(&found)));
    let titles = Memo::new(move |_| {
        all.with(|all| all.iter().flatten().map(|section| section.title.clone()).collect::<Vec<_>>())
    });
    let chosen = RwSignal::new(0);
    let place = move || chosen.get().min(titles.read().len().saturating_sub(1));
    let button = move |(number, title): (usize, String)| {
        view! { <li><button class="quiet" aria-pressed=move || (place() == number).to_string() on:click=move |_| chosen.set(number)>{title}</button></li> }
    };
    let step = move || {
        let shown = all.with(|all| all.as_ref().map(|all| all[place()].clone()).map_err(Clone::clone));
        or_reason(shown.map(|section| {
            view! { <h3>{format!("{}. {}", place() + 1, section.title)}</h3>{prose(&section)} }.into_any()
        }))
    };
    view! {
        <Card title="Analysis in symbols" id="analysis" class="wide" stale=analysis.stale>
            <div class="stepper">
                <ol aria-label="Steps of the analysis">{move || titles.get().into_iter().enumerate().map(button).collect_view()}</ol>
                <div>{step}</div>
            </div>
        </Card>
    }
}
