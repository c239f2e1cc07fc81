//! The five papers: what they ask, their figures, and how far their claims reproduce.

mod claims;
mod figure;

use std::cell::RefCell;

use leptos::prelude::*;
use rnought_api::protocol::Papers;
use rnought_api::scenario::Scenario;
use rnought_catalog as catalog;
use rnought_catalog::Paper;

use crate::jobs::Resource;
use crate::widgets::{ScenarioLink, or_reason};

thread_local! {
    /// A selector for the figure that was last opened, or its paper.
    static LAST_OPENED: RefCell<Option<String>> = RefCell::default();
}

/// A figure's link, with its name and its caption, and with its axis held as the sliders move.
fn live_link(link: &str, title: String, note: Option<String>) -> String {
    let mut scenario = Scenario::from_link(link).0;
    (scenario.options.title, scenario.options.note) = (Some(title), note);
    scenario.options.lock = scenario.options.x.is_some();
    scenario.to_link()
}

/// A claim's table will be folded away on the way back, so its paper stands in for it.
fn remember(index: usize, event: &leptos::ev::MouseEvent) {
    let Ok(Some(link)) = event_target::<web_sys::Element>(event).closest("a") else { return };
    let figure = link.get_attribute("href").filter(|_| link.matches(".figure a") == Ok(true));
    LAST_OPENED.set(Some(figure.map_or(format!("#paper-{index}"), |href| format!(".figure:has(a[href=\"{href}\"])"))));
}

#[component]
pub fn PapersPage() -> impl IntoView {
    let papers = Resource::ask_alone(|| Some(Papers));
    Effect::new(move || {
        if let Some(selector) = papers.answer().and_then(|_| LAST_OPENED.take()) {
            request_animation_frame(move || {
                document().query_selector(&selector).into_iter().flatten().for_each(|place| place.scroll_into_view())
            });
        }
    });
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
        <section class="paper" id=format!("paper-{index}") on:click=move |event| remember(index, &event)>
            <h2>{paper.name.clone()}</h2>
            <p class="note">{paper.citation}</p>
            <p>{paper.summary}</p>
            <p><strong>"What reproduces. "</strong>{paper.finding}</p>
            <p class="options">"Models: "{models.iter().map(link).collect_view()}</p>
            <claims::Claims claims=paper.claims />
            <div class="gallery">{paper.figures.into_iter().map(|figure| view! { <figure::FigureCard figure paper=paper.name.clone() /> }).collect_view()}</div>
        </section>
    }
}
