//! The bar along the top: the model, the pages, Undo and Redo, and what can be done with a scenario.

use leptos::ev::{self, KeyboardEvent};
use leptos::prelude::*;
use rnought_solver::internal::catalog::{BuiltIn, catalog};
use rnought_solver::internal::scenario::{Source, View};
use wasm_bindgen::JsCast;

use super::explore::PinButton;
use super::shell::ViewButton;
use crate::state::{Store, link_to};
use crate::widgets::{Button, CopyButton};

#[component]
pub fn Header() -> impl IntoView {
    let store = Store::get();
    window_event_listener(ev::keydown, move |event| undo_by_key(store, &event));
    let on_page = store.watch(|scenario| scenario.view.is_page());
    view! {
        <header class="bar">
            <h1>"Rnought"</h1>
            <ModelSelect />
            <nav class="pages" aria-label="Pages">
                <Show when=move || on_page.get()><ViewButton view=View::Explore /></Show>
                {View::ALL.iter().filter(|view| view.is_page()).map(|&view| view! { <ViewButton view /> }).collect_view()}
            </nav>
            <div class="actions">
                <Button class="icon" label="Undo" disabled=move || !store.can_undo() run=move || store.undo()>"↶"</Button>
                <Button class="icon" label="Redo" disabled=move || !store.can_redo() run=move || store.redo()>"↷"</Button>
                <Show when=move || !on_page.get()><PinButton /></Show>
                <CopyButton class="primary" text=Signal::derive(move || link_to(&store.now())) what="Link">"Share"</CopyButton>
            </div>
        </header>
    }
}

fn undo_by_key(store: Store, event: &KeyboardEvent) {
    let target = event.target().and_then(|target| target.dyn_into::<web_sys::Element>().ok());
    let is_typing =
        target.is_some_and(|target| target.matches("input[type=text], textarea, [contenteditable]") == Ok(true));
    match event.key().to_lowercase().as_str() {
        _ if is_typing || !(event.ctrl_key() || event.meta_key()) => return,
        "z" if !event.shift_key() => store.undo(),
        "z" | "y" => store.redo(),
        _ => return,
    }
    event.prevent_default();
}

#[component]
fn ModelSelect() -> impl IntoView {
    let store = Store::get();
    let present = store.watch(|scenario| scenario.model.built_in().map(|model| model.name.as_str()));
    let option = move |model: &'static BuiltIn| {
        let name = model.name.as_str();
        view! { <option value=name prop:selected=move || present.get() == Some(name)>{model.title.as_str()}</option> }
    };
    let families = catalog().models.chunk_by(|a, b| a.family == b.family);
    let own_title = move || store.model.get().map(|(_, model)| model.title.clone()).filter(|title| !title.is_empty());
    view! {
        <select class="model" aria-label="Model" on:change:target=move |event| store.open_model(Source::BuiltIn(event.target().value()))>
            <Show when=move || present.get().is_none()>
                <option disabled prop:selected=true>{move || own_title().unwrap_or_else(|| "Your model".into())}</option>
            </Show>
            {families.map(|models| view! { <optgroup label=models[0].family.as_str()>{models.iter().map(option).collect_view()}</optgroup> }).collect_view()}
        </select>
    }
}
