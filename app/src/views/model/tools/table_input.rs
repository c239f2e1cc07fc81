//! A table that is pasted, opened or dropped, and how it was read.

use leptos::ev::DragEvent;
use leptos::prelude::*;
use leptos::task::spawn_local;
use rnought_api::Error;
use rnought_api::error::{GroupTable, GroupTableError, SplitError};
use rnought_api::protocol::GroupFile;
use rnought_words::Words;
use web_sys::File;

use super::form::{Form, Given};
use crate::jobs::Absence;
use crate::state::Store;
use crate::widgets::{Button, FileButton, bytes_of};

#[component]
pub fn TableInput(form: Form, table: GroupTable) -> impl IntoView {
    let store = Store::get();
    let (given, label, example) = match table {
        GroupTable::Sizes => {
            (form.sizes, "Table of sizes", "Paste names or ages, each with its size:\n0-14, 4200\n15+, 5800")
        }
        GroupTable::Contacts => {
            (form.contacts, "Contact matrix", "Paste a row and a column for each group:\n8, 3\n2, 5")
        }
    };
    let give = move |bytes: Vec<u8>, name: Option<String>| {
        let is_blank = name.is_none() && bytes.trim_ascii().is_empty();
        form.bands.try_set(None);
        if table == GroupTable::Sizes {
            form.column.try_set(None);
        }
        given
            .try_set((!is_blank).then(|| Given { file: GroupFile { bytes: bytes.into(), decimal_comma: None }, name }));
    };
    let open = move |file: File| {
        spawn_local(store.activity.during(async move {
            match bytes_of(&file).await {
                Ok(bytes) => give(bytes, Some(file.name())),
                Err(reason) => store.notify(reason),
            }
        }));
    };
    // Anywhere else on the page, a dropped table is taken for data.
    let dropped = move |event: DragEvent| {
        if let Some(file) = event.data_transfer().and_then(|dropped| dropped.files()?.get(0)) {
            event.prevent_default();
            event.stop_propagation();
            open(file);
        }
    };
    let file_name = Memo::new(move |_| given.read().as_ref().and_then(|given| given.name.clone()));
    let pasted =
        move || given.get().map(|given| String::from_utf8_lossy(&given.file.bytes).into_owned()).unwrap_or_default();
    let contents = move || {
        match file_name.get() {
        Some(name) => view! {
            <div class="split-row"><strong>{name}</strong><Button run=move || give(Vec::new(), None)>"Remove"</Button></div>
        }
        .into_any(),
        None => view! {
            <textarea rows="3" wrap="off" spellcheck="false" aria-label=label placeholder=example prop:value=pasted on:input:target=move |event| give(event.target().value().into(), None)></textarea>
            <div class="split-row"><FileButton take=open>"Open a file"</FileButton><span class="note">"CSV, text or a spreadsheet"</span></div>
        }
        .into_any(),
    }
    };
    view! { <div class="stack split-table" role="group" aria-label=format!("{label}: paste or open") on:drop=dropped>{contents}{move || reading(form, table, given)}</div> }
}

/// How the table was read, or the choice that is needed to read it.
fn reading(form: Form, table: GroupTable, given: RwSignal<Option<Given>>) -> Option<AnyView> {
    given.read().as_ref()?;
    let mark = move |(label, comma): (&'static str, bool)| {
        let run = move || given.write().iter_mut().for_each(|given| given.file.decimal_comma = Some(comma));
        view! { <Button run>{label}</Button> }
    };
    match form.tables.result() {
        Ok(read) => {
            let notes = if table == GroupTable::Sizes { &read.size_notes } else { &read.contact_notes };
            Some(
                view! { <p class="note">{notes.iter().map(Words::words).collect::<Vec<_>>().join(" ")}</p> }.into_any(),
            )
        }
        Err(Absence::Failed(Error::Split(SplitError::InTable(own, GroupTableError::DecimalMark(_)))))
            if own == table =>
        {
            let marks = [("Decimal point: 1,234.5", false), ("Decimal comma: 1.234,5", true)];
            Some(view! { <div class="split-row">{marks.map(mark)}</div> }.into_any())
        }
        Err(_) => None,
    }
}
