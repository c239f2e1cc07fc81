//! The bar along the top: the model, the pages, Undo and Redo, and what can be done with a scenario.

use leptos::ev::KeyboardEvent;
use leptos::prelude::*;
use rnought_api::scenario::{Named, Source, Step, View};
use rnought_catalog::catalog;
use rnought_words as words;
use wasm_bindgen::JsCast;

use crate::state::{Files, Library, Store, present};
use crate::widgets::{
    Button, ChapterButton, Dialog, FileButton, Later, Menu, Part, PinButton, ShareButton, SlimBar, ViewButton, on_key,
    shared_link,
};

#[component]
pub fn Header() -> impl IntoView {
    let store = Store::get();
    let (files, library, saved, help) = (Files::get(), Library::get(), RwSignal::new(false), RwSignal::new(false));
    on_key(move |event| undo_by_key(store, &event));
    let on_page = store.watch(|scenario| scenario.view.is_page());
    let pages =
        || View::ALL.iter().filter(|view| view.is_page()).map(|&view| view! { <ViewButton view /> }).collect_view();
    view! {
        <header class="bar" class:on-page=on_page>
            <h1>"Rnought"</h1>
            <ModelSelect />
            <nav class="pages" aria-label="Pages">
                <Show when=move || on_page.get()><ViewButton view=View::Explore /></Show>
                {pages}
            </nav>
            <div class="actions">
                <Button class="icon" label="Undo" disabled=move || !store.can_travel(-1.0) run=move || store.travel(-1.0)>"↶"</Button>
                <Button class="icon no-phone" label="Redo" disabled=move || !store.can_travel(1.0) run=move || store.travel(1.0)>"↷"</Button>
                <Show when=move || !on_page.get()>
                    <PinButton class="wide-only" />
                    <Button class="wide-only" run=move || present(store, true)>"Present"</Button>
                </Show>
                <Button class="quiet no-phone" run=move || help.set(true)>"Help"</Button>
                <Menu summary="More">
                    <div class="phone-only">
                        {pages}
                        <Button run=move || help.set(true)>"Help"</Button>
                        <Button disabled=move || !store.can_travel(1.0) run=move || store.travel(1.0)>"Redo"</Button>
                    </div>
                    <Show when=move || !on_page.get()>
                        <PinButton class="narrow-only" />
                        <Button class="narrow-only" run=move || present(store, true)>"Present"</Button>
                        <Button run=move || library.add_steps(store, vec![Step::of(&store.now())])>"Add as a lesson step"</Button>
                        <ChapterButton />
                    </Show>
                    <Button run=move || saved.set(true)>"Saved scenarios and drafts…"</Button>
                    <FileButton take=move |file| files.open(file)>"Open a file…"</FileButton>
                    <Button run=|| _ = window().print()>"Print a handout"</Button>
                </Menu>
            </div>
            <ShareButton />
            <Dialog title="Help" open=help><Later part=Part::Help /></Dialog>
            <Dialog title="Saved in this browser" open=saved><Later part=Part::Saved(saved) /></Dialog>
        </header>
    }
}

/// All that an embedded view has above it.
#[component]
pub fn EmbedBar() -> impl IntoView {
    let store = Store::get();
    view! {
        <SlimBar>
            <a class="actions" target="_blank" href=move || store.with(|scenario| shared_link(scenario, false))>"Open in Rnought"</a>
        </SlimBar>
    }
}

fn undo_by_key(store: Store, event: &KeyboardEvent) {
    let target = event.target().and_then(|target| target.dyn_into::<web_sys::Element>().ok());
    let is_typing = target.is_some_and(|target| target.matches("input[type=text], textarea, .code") == Ok(true));
    match event.key().to_lowercase().as_str() {
        _ if is_typing || !(event.ctrl_key() || event.meta_key()) => return,
        "z" if !event.shift_key() => store.travel(-1.0),
        "z" | "y" => store.travel(1.0),
        _ => return,
    }
    event.prevent_default();
}

#[component]
fn ModelSelect() -> impl IntoView {
    let store = Store::get();
    // One that is a built-in model too is listed as that.
    let templates = || catalog().templates.iter().filter(|template| template.file.starts_with("templates/"));
    let present = store.watch(move |scenario| {
        let template = || {
            templates().find(|template| template.text == scenario.model.text()).map(|template| template.file.as_str())
        };
        scenario.model.built_in().map(|model| model.name.as_str()).or_else(template)
    });
    let option = move |name: &'static str, label: &'static str| view! { <option value=name prop:selected=move || present.get() == Some(name)>{label}</option> };
    let families = catalog().models.chunk_by(|a, b| a.family == b.family);
    let own_title = move || store.model.get().map(|(_, model)| words::model_title(&model));
    let files = Files::get();
    let pick = move |list: web_sys::HtmlSelectElement| match list.value() {
        name if name.is_empty() => {
            list.set_value(present.get().unwrap_or("own"));
            files.edit(String::new());
        }
        name if let Some(template) = templates().find(|template| template.file == name) => {
            store.open_model(Source::Text(template.text.as_str().into()))
        }
        name => store.open_model(Source::BuiltIn(name)),
    };
    view! {
        <select class="model" aria-label="Model" on:change:target=move |event| pick(event.target())>
            <Show when=move || present.get().is_none()>
                <option disabled value="own" prop:selected=true>{own_title}</option>
            </Show>
            {families.map(|models| view! { <optgroup label=models[0].family.as_str()>{models.iter().map(|model| option(&model.name, &model.title)).collect_view()}</optgroup> }).collect_view()}
            <optgroup label="Templates">{templates().map(|template| option(&template.file, &template.label)).collect_view()}</optgroup>
            <option value="">"Type or paste your own…"</option>
        </select>
    }
}
