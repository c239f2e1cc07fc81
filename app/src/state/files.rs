//! Files that are picked or dropped: each goes where its contents belong.

use std::sync::Arc;

use leptos::ev;
use leptos::prelude::*;
use leptos::task::spawn_local;
use rnought_api::error::FileError;
use rnought_api::protocol::{Decode, Describe, is_xml};
use rnought_api::scenario::{COLLECTION_HEADING, LESSON_HEADING, Lesson, Scenario, Source, View, read_collection};
use rnought_api::{Error, limits};
use wasm_bindgen_futures::JsFuture;
use web_sys::File;

use super::{Library, Store};
use crate::jobs::{Case, ask_alone};

#[derive(Clone, Copy)]
pub struct Files {
    store: Store,
    library: Library,
    /// The name and the bytes of the table that the Data tab is reading.
    pub table: RwSignal<Option<(String, Arc<[u8]>)>>,
    /// An SBML file that waits to be told which species are infected.
    pub sbml: RwSignal<Option<Arc<str>>>,
    /// A text for the editor that is not yet a model.
    pub unfinished: RwSignal<Option<String>>,
}

pub async fn read_file(file: &File) -> Result<Arc<[u8]>, FileError> {
    if file.size() > limits::DATA_BYTES as f64 {
        return Err(FileError::TooLarge(file.name()));
    }
    let buffer = JsFuture::from(file.array_buffer()).await.map_err(|_| FileError::Unreadable(file.name()))?;
    Ok(js_sys::Uint8Array::new(&buffer).to_vec().into())
}

impl Files {
    pub fn provide(store: Store, library: Library) -> Self {
        let files = Self {
            store,
            library,
            table: RwSignal::default(),
            sbml: RwSignal::default(),
            unfinished: RwSignal::default(),
        };
        window_event_listener(ev::dragover, |event| event.prevent_default());
        window_event_listener(ev::drop, move |event| {
            if let Some(file) = event.data_transfer().and_then(|dropped| dropped.files()?.get(0)) {
                event.prevent_default();
                files.open(file);
            }
        });
        provide_context(files);
        files
    }

    pub fn get() -> Self {
        expect_context()
    }

    pub fn open(self, file: File) {
        spawn_local(self.store.activity.during(async move {
            self.sort(&file).await.unwrap_or_else(|reason| self.store.notify(reason));
        }));
    }

    async fn sort(self, file: &File) -> Result<(), Error> {
        let (bytes, name, store) = (read_file(file).await?, file.name(), self.store);
        let extension = name.rsplit('.').next().unwrap_or("").to_lowercase();
        let is_table = matches!(extension.as_str(), "csv" | "tsv" | "tab")
            || (store.now().view == View::Data && !matches!(extension.as_str(), "epi" | "xml" | "sbml"));
        if is_table {
            store.edit(|scenario| scenario.view = View::Data);
            self.table.set(Some((name, bytes)));
            return Ok(());
        }
        let text = ask_alone(Decode(bytes)).await?;
        let opening: String = text.trim_start().chars().take(20).collect::<String>().to_lowercase();
        if is_xml(&text) {
            self.sbml.set(Some(text.into()));
        } else if opening.starts_with(LESSON_HEADING) {
            store.open(Lesson::read(&text)?.opening(None));
        } else if opening.starts_with(COLLECTION_HEADING) {
            let links = read_collection(&text)?;
            links.iter().for_each(|link| _ = self.library.keep_scenario(link));
            store.toast(format!("Scenarios imported: {}", links.len()));
        } else if text.len() > limits::TEXT_BYTES {
            return Err(FileError::ModelTooLong(name).into());
        } else {
            self.edit(text);
        }
        Ok(())
    }

    /// Opens a text in the editor, whether or not it is a model yet.
    pub fn edit(self, text: String) {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        spawn_local(self.store.activity.during(async move {
            let model = Source::Text(text.as_str().into());
            let works = Case::of(model.clone()).ask(Describe).await.is_ok();
            let mut scenario = Scenario {
                model: if works { model } else { self.store.now().model },
                view: View::Model,
                ..Scenario::default()
            };
            scenario.options.edit = true;
            self.store.open(scenario);
            self.unfinished.set(Some(text).filter(|_| !works));
        }));
    }
}
