//! What has been picked or dropped, and waits to be used.

use std::sync::Arc;

use leptos::ev;
use leptos::prelude::*;
use leptos::task::spawn_local;
use rnought_api::protocol::Describe;
use rnought_api::scenario::{Source, View, without_places};
use web_sys::File;

use super::Store;
use crate::jobs::Case;

/// What a file was picked for.
#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Anything,
    SavedWork,
    LessonToBuild,
}

#[derive(Clone, Copy)]
pub struct Files {
    store: Store,
    /// The last that was picked.
    pub picked: RwSignal<Option<(File, Wanted)>, LocalStorage>,
    /// The name and the bytes of the table that the Data tab is reading.
    pub table: RwSignal<Option<(String, Arc<[u8]>)>>,
    /// A text for the editor that is not yet a model.
    pub unfinished: RwSignal<Option<String>>,
}

impl Files {
    pub fn provide(store: Store) -> Self {
        let files = Self {
            store,
            picked: RwSignal::new_local(None),
            table: RwSignal::default(),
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
        self.picked.set(Some((file, Wanted::Anything)));
    }

    /// Opens a text in the editor, whether or not it is a model yet.
    pub fn edit(self, text: String) {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        spawn_local(self.store.activity.during(async move {
            let (own, places) = without_places(&text);
            let model = Source::Text(own.into());
            let works = Case::of(model.clone()).ask(Describe).await.is_ok();
            let mut scenario = if works { self.store.now().for_model(model) } else { self.store.now() };
            if works {
                scenario.options.places = places;
            }
            scenario.view = View::Model;
            scenario.options.edit = true;
            self.store.open(scenario);
            self.unfinished.set(Some(text).filter(|_| !works));
        }));
    }
}
