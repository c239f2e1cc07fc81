//! What the bars along the top have in common.

use leptos::prelude::*;
use rnought_api::error::PageNotice;
use rnought_api::scenario::{MOST_PINS, Named, Pin, Scenario, Values, View};
use rnought_words as words;

use super::{Button, Dialog, Later, Part, copy};
use crate::state::{Store, link_to};

/// The model's title, in place of the whole bar.
#[component]
pub fn SlimBar(children: Children) -> impl IntoView {
    let store = Store::get();
    view! {
        <header class="bar slim">
            <h1>{move || store.model.get().map_or("Rnought".into(), |(_, model)| words::model_title(&model))}</h1>
            {children()}
        </header>
    }
}

#[component]
pub fn ViewButton(view: View) -> impl IntoView {
    let store = Store::get();
    let current = store.watch(move |scenario| (scenario.view == view).then_some("page"));
    let open = move |_| {
        store.edit(|scenario| {
            scenario.view = view;
            scenario.options.large = false;
        });
    };
    view! { <button aria-current=current on:click=open>{words::capitalised(view.name())}</button> }
}

#[component]
pub fn PinButton(#[prop(optional)] class: &'static str) -> impl IntoView {
    let store = Store::get();
    let pin = move || {
        if store.now().pins.len() >= MOST_PINS {
            return store.notify(PageNotice::TooManyPins);
        }
        store.edit(|scenario| {
            scenario.pins.push(Pin { values: Values { until: None, ..scenario.values.clone() }, ..Pin::default() })
        });
        store.toast("Pinned. Now move a slider.");
    };
    view! { <Button class run=pin>"Pin to compare"</Button> }
}

/// Those who follow a lecture get the page itself, and not the projector's view of it.
pub fn shared_link(scenario: &Scenario, embed: bool) -> String {
    let mut scenario = scenario.clone();
    scenario.options.present = false;
    scenario.options.embed = embed;
    scenario.options.revising = None;
    link_to(&scenario)
}

#[component]
pub fn ShareButton() -> impl IntoView {
    let (store, open) = (Store::get(), RwSignal::new(false));
    let share = move || {
        // The window shows the link in any case, and says if it lacks the editor's text.
        if !store.outdated.get() {
            copy(store, shared_link(&store.now(), false), "Link", |_| ());
        }
        open.set(true);
    };
    view! {
        <Button class="primary share" run=share>"Share"</Button>
        <Dialog title="Share this scenario" class="sharing" open><Later part=Part::Sharing /></Dialog>
    }
}
