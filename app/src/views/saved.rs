//! The scenarios and drafts that are kept in this browser.

use leptos::prelude::*;
use leptos::task::spawn_local;
use rnought_api::scenario::{Backup, Scenario, keys, write_collection};
use rnought_words as words;
use wasm_bindgen_futures::JsFuture;

use crate::state::{Draft, Files, Library, Store, Wanted, ask_to_keep};
use crate::widgets::{Button, FileButton, TextOption, caption, save_text};

#[component]
pub fn Saved(open: RwSignal<bool>) -> impl IntoView {
    view! { <Scenarios open /><Drafts open /><Safekeeping /> }
}

#[component]
fn Safekeeping() -> impl IntoView {
    let (store, library, files, is_lasting) = (Store::get(), Library::get(), Files::get(), RwSignal::new(false));
    let has_work = Memo::new(move |_| library.backup() != Backup::default());
    Effect::new(move || {
        let Some(asked) = has_work.get().then(ask_to_keep).flatten() else { return };
        spawn_local(async move {
            _ = is_lasting.try_set(JsFuture::from(asked).await.is_ok_and(|answer| answer.is_truthy()))
        });
    });
    let back_up = move || {
        save_text("rnought backup", "txt", "text/plain", &library.backup().to_text());
        store.toast("The backup is saved as a file");
    };
    let export =
        move || save_text("rnought scenarios", "txt", "text/plain", &write_collection(&library.backup().scenarios));
    view! {
        <div class="stack">
            <h3>"Backup"</h3>
            {move || match has_work.get() && !is_lasting.get() {
                true => view! { <p class="remark">"This browser has not agreed to keep your work. It may delete it: Safari does after seven days without a visit. Save a backup."</p> }.into_any(),
                false => caption("Clearing the browser’s data deletes your work. A backup holds your scenarios, your drafts and your lesson."),
            }}
            <div class="options">
                <Button disabled=move || !has_work.get() run=back_up>"Save a backup"</Button>
                <Button disabled=move || library.scenarios.entries().is_empty() run=export>"Export the scenarios"</Button>
                <FileButton take=move |file| files.picked.set(Some((file, Wanted::SavedWork)))>"Import a file"</FileButton>
            </div>
        </div>
    }
}

/// A name that opens something, and a way to delete it that asks first.
fn entry(
    name: String,
    detail: String,
    open: impl Fn() + Send + Sync + 'static,
    delete: impl Fn() + Send + Sync + 'static,
) -> AnyView {
    let (asked, label) = (RwSignal::new(false), format!("Delete {name}"));
    // The second half of a double click is no answer.
    let press =
        move |event: leptos::ev::MouseEvent| if asked.get() && event.detail() < 2 { delete() } else { asked.set(true) };
    view! {
        <li>
            <Button class="entry" run=open>{name}</Button>
            <span class="note">{detail}</span>
            <button class="quiet" aria-label=move || (!asked.get()).then(|| label.clone()) on:click=press on:blur=move |_| _ = asked.try_set(false)>
                {move || if asked.get() { "Really delete" } else { "Delete" }}
            </button>
        </li>
    }
    .into_any()
}

#[component]
fn Scenarios(open: RwSignal<bool>) -> impl IntoView {
    let (store, library) = (Store::get(), Library::get());
    let save = move || {
        let mut scenario = store.now().bare();
        let unnamed = store
            .model
            .get()
            .map(|(_, model)| words::model_title(&model))
            .filter(|_| scenario.options.title.as_deref().is_none());
        unnamed
            .into_iter()
            .for_each(|title| scenario.options.title = Some(title.chars().take(200).collect::<String>()));
        if library.keep_scenario(&scenario.to_link()) {
            store.toast("Saved");
        }
    };
    let list = move || {
        let titled = |(key, link): (String, String)| {
            (Scenario::from_link(&link).0.options.title.as_deref().unwrap_or("Untitled").to_owned(), key, link)
        };
        let mut saved: Vec<_> = library.scenarios.entries().into_iter().map(titled).collect();
        saved.sort();
        let row = |(title, key, link): (String, String, String)| {
            let detail = words::scenario_summary(&Scenario::from_link(&link).0);
            let go = move || {
                _ = window().location().set_hash(&link);
                open.set(false);
            };
            entry(title, detail, go, move || library.scenarios.remove(&key))
        };
        saved.into_iter().map(row).collect_view()
    };
    view! {
        <div class="stack">
            <div class="options"><TextOption key=keys::TITLE label="Name" /><Button class="primary" run=save>"Save this scenario"</Button></div>
            <ul class="entries">{list}</ul>
        </div>
    }
}

#[component]
fn Drafts(open: RwSignal<bool>) -> impl IntoView {
    let (library, files) = (Library::get(), Files::get());
    let row = move |Draft { key, text, .. }| {
        let begun = js_sys::Date::new(&key.parse::<f64>().unwrap_or(0.0).into())
            .to_locale_string("en-GB", &js_sys::Object::new());
        let first = text
            .lines()
            .map(str::trim)
            .find(|line| !line.is_empty() && !line.starts_with('#') && !line.starts_with("time "))
            .unwrap_or("Empty");
        let name: String =
            first.strip_prefix("title ").map_or(first, |title| title.trim_matches('"')).chars().take(50).collect();
        let edit = move || {
            files.edit(text.clone());
            open.set(false);
        };
        entry(name, begun.into(), edit, move || library.drafts.remove(&key))
    };
    move || {
        let drafts = library.all_drafts();
        (!drafts.is_empty()).then(|| view! { <h3>"Drafts of models"</h3><ul class="entries">{drafts.into_iter().map(row).collect_view()}</ul> })
    }
}
