//! Asks which species of an SBML file are infected, which SBML has no word for.

use std::sync::Arc;

use leptos::prelude::*;
use rnought_api::protocol::ImportSbml;

use crate::jobs::Resource;
use crate::state::Files;
use crate::widgets::{Button, Dialog, Toggle, caption, why_absent};

#[component]
pub fn SbmlDialog(xml: RwSignal<Option<Arc<str>>>) -> impl IntoView {
    let open = RwSignal::new(false);
    Effect::new(move || open.set(xml.read().is_some()));
    view! { <Dialog title="Import SBML" open><Species xml open /></Dialog> }
}

#[component]
fn Species(xml: RwSignal<Option<Arc<str>>>, open: RwSignal<bool>) -> impl IntoView {
    let (files, infected) = (Files::get(), RwSignal::new(None));
    Effect::new(move || xml.with(|_| infected.set(None)));
    let query = Resource::ask_alone(move || Some(ImportSbml { xml: xml.get()?, infected: infected.get() }));
    let species = Memo::new(move |_| {
        query
            .result()
            .map(|found| found.species.iter().map(|(id, name, _)| (id.clone(), name.clone())).collect::<Vec<_>>())
    });
    let ticked = move || {
        infected
            .get()
            .or_else(|| {
                Some(
                    query
                        .answer()?
                        .species
                        .iter()
                        .filter(|species| species.2)
                        .map(|species| species.0.clone())
                        .collect(),
                )
            })
            .unwrap_or_default()
    };
    let toggle = move |(id, name): (String, String)| {
        let (label, own) = (if name == id { id.clone() } else { format!("{id} {name}") }, id.clone());
        let set = move |on: bool| {
            infected
                .set(Some(ticked().into_iter().filter(|other| *other != id).chain(on.then(|| id.clone())).collect()))
        };
        view! { <Toggle on=move || ticked().contains(&own) set>{label}</Toggle> }
    };
    let accept = move || {
        query.current().ok().inspect(|found| files.edit(found.text.clone()));
        open.set(false);
    };
    move || {
        match species.get() {
        Err(reason) => view! { <p role="alert">{why_absent(&reason)}</p> }.into_any(),
        Ok(species) => view! {
            <div class="stack">
                <fieldset class="ticks"><legend>"Which species are infected?"</legend>{species.into_iter().map(toggle).collect_view()}</fieldset>
                {caption("Tick all that would be empty without the disease, such as the exposed and the infectious. With none, the model runs but has no R₀.")}
                <div class="options"><Button class="primary" disabled=query.stale run=accept>"Import"</Button></div>
            </div>
        }
        .into_any(),
    }
    }
}
