//! Takes a table, and shows what was read before it is used.

use std::sync::Arc;

use leptos::ev::InputEvent;
use leptos::prelude::*;
use rnought_api::protocol::{ReadTable, Reading, Sheet};
use rnought_api::scenario::Scenario;
use rnought_catalog::catalog;
use rnought_words::{Words, data::timing, number::significant};

use super::candidate::Candidates;
use super::reading::{Question, ReadingChoices};
use crate::jobs::Resource;
use crate::state::{Files, Workspace};
use crate::widgets::{Button, Card, FileButton, caption, or_reason};

#[component]
pub fn ReaderCard() -> impl IntoView {
    let (store, files) = (Workspace::get().store, Files::get());
    let (table, preview) = (files.table, NodeRef::<leptos::html::Div>::new());
    // A second paste replaces the first.
    let make_room = move |event: InputEvent| {
        if event.input_type() == "insertFromPaste" || event.data().is_some_and(|text| text.trim().contains('\n')) {
            event_target::<web_sys::HtmlTextAreaElement>(&event).select();
        }
    };
    let example = move || {
        store.open(Scenario::from_link(&catalog().example_link).0);
        table.set(Some(("The simulated example".into(), catalog().example.as_bytes().into())));
    };
    let paste = move |event| {
        table.set(
            Some(("The pasted table".into(), Arc::from(event_target_value(&event).as_bytes())))
                .filter(|(_, bytes): &(_, Arc<[u8]>)| !bytes.is_empty()),
        )
    };
    // A file may be dropped while this card is out of sight.
    Effect::new(move || {
        if files.picked.read().is_some() && table.read().is_some() {
            request_animation_frame(move || {
                preview.try_get_untracked().flatten().into_iter().for_each(|own| own.scroll_into_view())
            });
        }
    });
    view! {
        <Card title="Add data" id="reader" class="wide">
            <p class="lead">"Drop a table anywhere on this page, pick one, or paste it. It can be a CSV file, an Excel workbook or a list of cases. Downloads from the World Bank, Our World in Data, UNAIDS and the WHO read as they are. It stays on this device."</p>
            <div class="options" node_ref=preview>
                <FileButton class="primary" take=move |file| files.open(file)>"Pick a file"</FileButton>
                <Button run=example>"Try a simulated example"</Button>
                <textarea rows="1" aria-label="Paste a table" placeholder="Paste cells here" on:beforeinput=make_room on:input=paste></textarea>
            </div>
            {move || table.get().map(|(name, bytes)| view! { <Preview name bytes /> })}
        </Card>
    }
}

#[component]
fn Preview(name: String, bytes: Arc<[u8]>) -> impl IntoView {
    let reading = RwSignal::new(Reading::default());
    let sheet = Resource::ask_alone(move || Some(ReadTable { bytes: bytes.clone(), reading: reading.get() }));
    // The choices stay when one of them leads to an error, so that another can be made.
    let last = Memo::new(move |last: Option<&Option<Arc<Sheet>>>| sheet.answer().or(last.cloned().flatten()));

    view! {
        <h3>{name}</h3>
        <ReadingChoices reading sheet=last />
        <div class="stack" aria-live="polite">{move || or_reason(sheet.current().map(|sheet| found(sheet, reading)))}</div>
    }
}

fn found(sheet: Arc<Sheet>, reading: RwSignal<Reading>) -> AnyView {
    let body = match sheet.doubt.clone() {
        Some(doubt) => view! { <Question doubt reading /> }.into_any(),
        None if sheet.needs_place() => {
            caption(format!("It has {} places or groups.", significant(sheet.places.len() as f64, 9)))
        }
        None if sheet.series.is_empty() => {
            caption("There are no values here: every cell is empty or marked as missing.")
        }
        None => view! { <Candidates sheet=sheet.clone() /> }.into_any(),
    };
    let notes = sheet.notes.iter().map(Words::words).chain(sheet.doubt.is_none().then(|| timing(&sheet.timing)));
    view! { {caption(notes.collect::<Vec<_>>().join(" "))}{body} }.into_any()
}
