//! Text in and out: a field to type it in, and a button that copies it.

use leptos::prelude::*;
use leptos::task::spawn_local;
use rnought_api::error::PageNotice;
use rnought_api::scenario::form::Text;
use rnought_api::scenario::{Key, LONGEST_TEXT};
use wasm_bindgen_futures::JsFuture;

use super::Button;
use crate::state::{Gesture, Store};

#[component]
pub fn TextField(
    #[prop(into)] label: String,
    #[prop(into)] value: Signal<String>,
    #[prop(into)] set: Callback<(String,)>,
    #[prop(optional)] long: bool,
) -> impl IntoView {
    let store = Store::get();
    let typed = move |event| set.run((event_target_value(&event),));
    let field = if long {
        view! { <textarea rows="2" maxlength=LONGEST_TEXT prop:value=value on:input=typed on:blur=move |_| store.release()></textarea> }.into_any()
    } else {
        view! { <input type="text" maxlength="200" prop:value=value on:input=typed on:blur=move |_| store.release() /> }
            .into_any()
    };
    view! { <label class="field text" class:long=long><span>{label}</span>{field}</label> }
}

#[component]
pub fn TextOption(key: Key<Text>, label: &'static str, #[prop(optional)] long: bool) -> impl IntoView {
    let store = Store::get();
    let value = store.watch(move |scenario| (key.get)(&scenario.options).clone().unwrap_or_default());
    let set = move |text: String| {
        let text = Some(text).filter(|text| !text.is_empty());
        store.adjust(Gesture::Typing, key.name, |scenario| *(key.get_mut)(&mut scenario.options) = text);
    };
    view! { <TextField label value long set /> }
}

/// Says so if the browser agrees, and otherwise calls `refused`.
pub fn copy(store: Store, text: String, what: &'static str, refused: impl FnOnce(&str) + 'static) {
    let clipboard = window().navigator().clipboard();
    spawn_local(async move {
        if !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(&text)).await.is_ok() {
            store.toast(format!("{what} copied"));
        } else {
            refused(&text);
        }
    });
}

#[component]
pub fn CopyButton(
    #[prop(into)] text: Signal<String>,
    what: &'static str,
    #[prop(optional)] class: &'static str,
    children: Children,
) -> impl IntoView {
    let store = Store::get();
    let refused = move |text: &str| store.notify(PageNotice::NotCopied(text.into()));
    view! { <Button class run=move || copy(store, text.get(), what, refused)>{children()}</Button> }
}
