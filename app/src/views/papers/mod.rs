//! The five papers: what they ask, their figures, and how far their claims reproduce.

mod claims;
mod figure;

use leptos::prelude::*;
use rnought_api::protocol::Papers;
use rnought_catalog as catalog;
use rnought_catalog::Paper;

use crate::jobs::Resource;
use crate::widgets::{ScenarioLink, or_reason};

#[component]
pub fn PapersPage() -> impl IntoView {
    let papers = Resource::ask_alone(|| Some(Papers));
    let all = move |papers: &[Paper]| {
        let entry = |(index, paper): (usize, &Paper)| {
            let go = move |_| {
                _ = document()
                    .get_element_by_id(&format!("paper-{index}"))
                    .inspect(|section| section.scroll_into_view())
            };
            view! { <button on:click=go>{paper.name.clone()}</button> }
        };
        let sections = papers.iter().cloned().enumerate().map(|(index, paper)| view! { <PaperSection index paper /> });
        view! { <nav class="switch" aria-label="Papers">{papers.iter().enumerate().map(entry).collect_view()}</nav>{sections.collect_view()} }.into_any()
    };
    view! {
        <h2>"Five papers, reproduced and checked"</h2>
        <p class="lead">
            "Every figure and every check on this page is computed in your browser from the papers’ own equations. Most of the numbers reproduce. "
            "A few conclusions do not: above all, the range of immigration that the first paper recommends lies where infection grows, and its most sensitive parameter is another than it names. "
            "Pick any figure or claim to open it with live sliders."
        </p>
        {move || or_reason(papers.result().map(|papers| all(&papers)))}
    }
}

#[component]
fn PaperSection(index: usize, paper: Paper) -> impl IntoView {
    let models: Vec<_> = paper.models.iter().filter_map(|name| catalog::model(name)).collect();
    let link = |model: &&'static catalog::BuiltIn| {
        let title = model.title.as_str();
        view! { <ScenarioLink link=format!("model={}", model.name)>{title}</ScenarioLink> }
    };
    view! {
        <section class="paper" id=format!("paper-{index}")>
            <h2>{paper.name}</h2>
            <p class="note">{paper.citation}</p>
            <p>{paper.summary}</p>
            <p><strong>"What reproduces. "</strong>{paper.finding}</p>
            <p class="options">"Models: "{models.iter().map(link).collect_view()}</p>
            <claims::Claims claims=paper.claims />
            <div class="gallery">{paper.figures.into_iter().map(|figure| view! { <figure::FigureCard figure /> }).collect_view()}</div>
        </section>
    }
}
