//! Takes each file that is picked or dropped to where its contents belong.

mod sbml;

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use rnought_api::Error;
use rnought_api::error::{FileError, PageNotice};
use rnought_api::protocol::{Contents, Identify};
use rnought_api::scenario::{Backup, LESSON_HEADING, Lesson, View, read_collection};
use web_sys::File;

use crate::jobs::ask_alone;
use crate::state::{Files, Library, Store, Wanted};
use crate::widgets::bytes_of;
use crate::widgets::save_text;
use sbml::SbmlDialog;

#[derive(Clone, Copy)]
struct Places {
    store: Store,
    library: Library,
    files: Files,
    /// An SBML file that waits to be told which species are infected.
    sbml: RwSignal<Option<Arc<str>>>,
}

#[component]
pub fn Opener() -> impl IntoView {
    let places =
        Places { store: Store::get(), library: Library::get(), files: Files::get(), sbml: RwSignal::default() };
    Effect::new(move || {
        let Some((file, wanted)) = places.files.picked.get() else { return };
        spawn_local(places.store.activity.during(async move {
            places.open(&file, wanted).await.unwrap_or_else(|reason| places.store.notify(reason));
        }));
    });
    view! { <SbmlDialog xml=places.sbml /> }
}

impl Places {
    async fn open(self, file: &File, wanted: Wanted) -> Result<(), Error> {
        let (bytes, name, Self { store, library, files, sbml }) =
            (Arc::<[u8]>::from(bytes_of(file).await?), file.name(), self);
        let contents = ask_alone(Identify { name: name.clone(), bytes: bytes.clone() }).await?;
        store.notices.set(Vec::new());
        match contents {
            Contents::Scenarios(text) => {
                let links = read_collection(&text)?;
                links.iter().for_each(|link| _ = library.keep_scenario(link));
                store.toast(format!("Scenarios imported: {}. They are under More.", links.len()));
            }
            Contents::Backup(text) => {
                if let Some(lesson) = library.restore(Backup::read(&text)?) {
                    save_text(&lesson.title, "txt", "text/plain", &lesson.to_text());
                    store.notify(PageNotice::LessonNotRestored);
                }
                store.toast("The backup is restored");
            }
            _ if wanted == Wanted::SavedWork => return Err(FileError::NotSavedWork(name).into()),
            Contents::Lesson(text) if wanted == Wanted::LessonToBuild => {
                let (lesson, own) = (Lesson::read(&text)?, library.lesson.get_untracked());
                let loses_nothing = own.steps.is_empty() || own.to_text() == lesson.to_text();
                if loses_nothing
                    || window().confirm_with_message("Replace the lesson that you are building with this one?")
                        == Ok(true)
                {
                    library.edit_lesson(|own| *own = lesson);
                }
            }
            _ if wanted == Wanted::LessonToBuild => return Err(FileError::WrongHeading(LESSON_HEADING.into()).into()),
            Contents::Table => {
                store.edit(|scenario| scenario.view = View::Data);
                files.table.set(Some((name, bytes)));
            }
            Contents::Sbml(text) => sbml.set(Some(text.into())),
            Contents::Lesson(text) => store.open(Lesson::read(&text)?.opening(None)),
            Contents::Model(text) => files.edit(text),
        }
        Ok(())
    }
}
