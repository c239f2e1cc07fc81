//! What a printed page has besides the charts: the values and the link.

use crate::lists;
use leptos::prelude::*;
use rnought_words::number::{coordinate, significant};

use crate::state::{Control, Workspace, link_to};
use rnought_words as words;

#[component]
pub fn Handout() -> impl IntoView {
    let workspace = Workspace::get();
    let written = move |control| {
        if control == Control::Until {
            coordinate(workspace.value(control), 6)
        } else {
            significant(workspace.value(control), 6)
        }
    };
    let value = move |(control, (_, label))| view! { <li class:changed=workspace.changed(control).is_some()><span>{label}</span>{written(control)}</li> };
    let interventions = move || {
        let added = workspace.store.with(|scenario| words::interventions(&scenario.values));
        (!added.is_empty()).then(|| format!("Interventions: {added}."))
    };
    view! {
        <section class="handout">
            <h2>{format!("{}: the values", words::model_title(&workspace.model()))}</h2>
            <ul>{move || workspace.controls().into_iter().zip(lists::sliders(&workspace.model())).map(value).collect_view()}</ul>
            <p class="added">{interventions}</p>
            <p class="note">"Values in bold differ from the model’s own. "{workspace.built_in().and_then(|entry| entry.citation.as_deref())}</p>
            <p class="link">{move || workspace.store.with(|scenario| link_to(&scenario.bare()))}</p>
        </section>
    }
}
