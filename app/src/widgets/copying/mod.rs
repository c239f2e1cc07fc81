//! Copies any table as it stands on the page: for a word processor or a spreadsheet, or as LaTeX.

mod cell;
mod latex;
mod office;
mod read;

use gloo::file::Blob;
use js_sys::{Array, Object, Promise, Reflect};
use leptos::html::Table;
use leptos::prelude::*;
use leptos::task::spawn_local;
use rnought_api::error::PageNotice;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::JsFuture;
use web_sys::ClipboardItem;

use super::{Button, copy};
use crate::state::Store;

#[component]
pub fn Copying(table: NodeRef<Table>) -> impl IntoView {
    let store = Store::get();
    let rows = move || table.get().map(|table| read::rows(&table)).unwrap_or_default();
    let refused = move |text: &str| store.notify(PageNotice::NotCopied(text.into()));
    let for_office = move || {
        let rows = rows();
        let text = office::tabbed(&rows);
        let written = offer(&[("text/html", &office::html(&rows)), ("text/plain", &text)]);
        spawn_local(async move {
            match written {
                Some(written) if JsFuture::from(written.clone()).await.is_ok() => store.toast("Table copied"),
                _ => copy(store, text, "Table", refused),
            }
        });
    };
    view! {
        <Button run=for_office>"Copy table"</Button>
        <Button run=move || copy(store, latex::latex(&rows()), "LaTeX", refused)>"Copy as LaTeX"</Button>
    }
}

/// Puts several forms of one thing on the clipboard. `None` in a browser that takes plain text only.
fn offer(forms: &[(&str, &str)]) -> Option<Promise> {
    let record = Object::new();
    for &(media_type, text) in forms {
        let blob = JsValue::from(Blob::new_with_options(text, Some(media_type)));
        Reflect::set(&record, &media_type.into(), &blob).ok()?;
    }
    let item = ClipboardItem::new_with_record_from_str_to_blob_promise(&record).ok()?;
    Some(window().navigator().clipboard().write(&Array::of1(&item)))
}
