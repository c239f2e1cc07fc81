//! The bar along the top: the model, Undo and Redo, and Share.

use leptos::ev::{self, KeyboardEvent};
use leptos::prelude::*;
use leptos::task::spawn_local;
use rnought_solver::internal::catalog::{BuiltIn, catalog};
use rnought_solver::internal::scenario::Source;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;

use crate::state::{Store, link_to};

#[component]
pub fn Header() -> impl IntoView {
    let store = Store::get();
    window_event_listener(ev::keydown, move |event| undo_by_key(store, &event));
    view! {
        <header class="bar">
            <h1>"Rnought"</h1>
            <ModelSelect />
            <div class="actions">
                <button class="icon" title="Undo" aria-label="Undo" disabled=move || !store.can_undo() on:click=move |_| store.undo()>"↶"</button>
                <button class="icon" title="Redo" aria-label="Redo" disabled=move || !store.can_redo() on:click=move |_| store.redo()>"↷"</button>
                <Share />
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

#[component]
fn Share() -> impl IntoView {
    let store = Store::get();
    let copied = RwSignal::new(false);
    let share = move |_| {
        let (link, clipboard) = (link_to(&store.now()), window().navigator().clipboard());
        spawn_local(async move {
            if !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(&link)).await.is_ok() {
                copied.set(true);
                gloo::timers::future::TimeoutFuture::new(2500).await;
                copied.set(false);
            } else {
                store.notify(format!("This browser would not copy the link. Here it is: {link}"));
            }
        });
    };
    view! {
        <button class="primary" on:click=share>"Share"</button>
        <p class="toast" role="status">{move || copied.get().then_some("Link copied")}</p>
    }
}
