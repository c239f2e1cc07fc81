//! Help: the glossary, the language, the manual, and how to cite.

use leptos::prelude::*;
use rnought_words::capitalised;
use rnought_words::glossary::{TERMS, Term};

use crate::state::{Store, link_to};
use crate::widgets::{CopyButton, Disclosure, LanguageCard, caption};

/// Each is a page of `docs/`, which the build puts in the site.
const MANUAL: [(&str, &str); 18] = [
    ("teaching", "Teaching"),
    ("language", "Writing a model"),
    ("analysis", "Analysis in symbols"),
    ("groups", "Groups"),
    ("splitting", "Splitting a model"),
    ("diseases", "Two diseases"),
    ("outcomes", "Outcomes and costs"),
    ("control", "Optimal control"),
    ("forecasts", "Counts and forecasts"),
    ("data", "Data and fitting"),
    ("diagram", "The flow diagram"),
    ("figures", "Figures and tables"),
    ("chapter", "Writing a chapter"),
    ("formats", "Other tools"),
    ("methods", "Methods"),
    ("findings", "The papers"),
    ("links", "Links"),
    ("command-line", "Command line"),
];

#[component]
pub fn Help() -> impl IntoView {
    let scenario = Store::get().now();
    let source = StoredValue::new(scenario.model.built_in().and_then(|model| model.citation.clone()));
    let citation = StoredValue::new(format!(
        "Rnought, version {} [computer software]. {}",
        env!("CARGO_PKG_VERSION"),
        link_to(&scenario.bare())
    ));
    let page = |(name, title): (&str, &'static str)| view! { <a href=format!("manual/{name}.html") target="_blank">{title}</a> };
    let term = |&Term(name, _, meaning): &Term| view! { <dt>{capitalised(name)}</dt><dd>{meaning}</dd> };
    view! {
        <div class="stack help">
            <p>"Move a slider, and the charts follow. Press any word with a dotted line to see what it means."</p>
            <h3>"The manual"</h3>
            <p class="options">{MANUAL.map(page)}</p>
            {caption("After your first visit, it works with no network too.")}
            <Disclosure summary="The model language at a glance"><LanguageCard /></Disclosure>
            <Disclosure summary="How to cite">
                <div class="stack">
                    <p>"Give the link to your scenario, so that readers can repeat it."</p>
                    <p class="citation">{citation.get_value()}</p>
                    <div class="options"><CopyButton text=citation.get_value() what="Citation">"Copy the citation"</CopyButton></div>
                    {source.get_value().map(|source| view! { <p>"Cite the model’s source too: "{source}</p> })}
                </div>
            </Disclosure>
            <h3>"Glossary"</h3>
            <dl class="glossary">{TERMS.iter().map(term).collect_view()}</dl>
        </div>
    }
}
