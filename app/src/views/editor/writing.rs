//! The text being written: kept as a draft, checked, and made the model whenever it works.

use gloo::timers::future::TimeoutFuture;
use leptos::prelude::*;
use leptos::task::spawn_local;
use rnought_api::error::Fix;
use rnought_api::protocol::{Lint, Problem, Rewrite};
use rnought_api::scenario::{Source, with_places};

use crate::jobs::{Case, Reporter, Resource, ask_alone};
use crate::state::{Draft, Files, Library, Store};
use crate::widgets::save_text;

/// So that the results do not flicker at every key.
const PAUSE_MILLISECONDS: u32 = 250;

#[derive(Clone, Copy)]
pub struct Writing {
    store: Store,
    library: Library,
    pub text: RwSignal<String>,
    /// The text that was last checked, and what is wrong with it.
    pub checked: RwSignal<(String, Vec<Problem>)>,
    /// The key of this draft, once something has been typed. It is never another tab's, or an earlier draft's.
    key: StoredValue<Option<String>>,
    /// The draft that this one goes on from, and replaces unless that has changed since.
    resumed: StoredValue<Option<Draft>>,
}

impl Writing {
    pub fn start() -> Self {
        let (store, library, unfinished) = (Store::get(), Library::get(), Files::get().unfinished);
        let writing = Self {
            store,
            library,
            text: RwSignal::default(),
            checked: RwSignal::default(),
            key: StoredValue::default(),
            resumed: StoredValue::default(),
        };
        // A model that was not typed here, such as a link's, starts a draft of its own.
        let (model, applied) = (store.watch(|scenario| scenario.model.clone()), StoredValue::new(None::<Source>));
        let begin = move |text: String, resumed: Option<Draft>| {
            writing.key.set_value(None);
            writing.resumed.set_value(resumed);
            writing.text.set(text);
        };
        Effect::new(move || {
            let (model, incoming) = (model.get(), unfinished.get());
            if let Some(text) = incoming {
                unfinished.update_untracked(|text| *text = None);
                begin(text, None);
            } else if applied.get_value().as_ref() != Some(&model) {
                let draft = untrack(|| library.draft_of(model.text()))
                    .filter(|draft| applied.read_value().is_none() || draft.text == model.text());
                begin(draft.as_ref().map_or(model.text(), |draft| &draft.text).to_owned(), draft);
            }
            applied.set_value(Some(model));
        });
        Resource::new(
            move || Some(writing.text.get()),
            async move |text: String, reporter: Reporter<()>| {
                TimeoutFuture::new(PAUSE_MILLISECONDS).await;

                if !reporter.is_wanted() {
                    return Ok(());
                }
                let refusal = |cause| vec![Problem { span: 0..0, line: 1, cause, is_error: true, fixes: Vec::new() }];
                let problems = ask_alone(Lint(text.clone())).await.unwrap_or_else(refusal);
                if !reporter.is_wanted() {
                    return Ok(());
                }
                let works = problems.iter().all(|problem| !problem.is_error);
                store.outdated.set(!works);
                writing.checked.set((text.clone(), problems));
                if works && text != store.now().model.text() {
                    let source = Source::Text(text.into());
                    applied.set_value(Some(source.clone()));
                    store.revise(source).await;
                    writing.keep();
                }
                Ok(())
            },
        );
        on_cleanup(move || store.outdated.set(false));
        writing
    }

    pub fn typed(self, text: String) {
        self.text.set(text);
        self.key.update_value(|key| {
            _ = key.get_or_insert_with(|| format!("{:.6}", js_sys::Date::now() + js_sys::Math::random()))
        });
        self.keep();
    }

    /// The draft stays among the saved ones, and the model's own text starts another.
    pub fn set_aside(self) {
        self.typed(self.text.get_untracked());
        self.key.set_value(None);
        self.typed(self.store.now().model.text().into());
        self.store.toast("Your text is kept under More, in the drafts");
    }

    /// With the sliders' values, unless the text is not yet the model that they belong to.
    pub fn save(self) {
        let (store, scenario, text) = (self.store, self.store.now(), self.text.get_untracked());
        let title = store.model.get_untracked().map(|(_, model)| model.title.clone()).unwrap_or_default();
        spawn_local(store.activity.during(async move {
            let has_values = text == scenario.model.text() && !scenario.values.is_empty();
            match if has_values { Case::from(&scenario).ask(Rewrite::WithValues).await } else { Ok(text) } {
                Ok(text) => save_text(&title, "epi", "text/plain", &with_places(&text, &scenario.options.places)),
                Err(reason) => return store.notify(reason),
            }
            if !scenario.values.is_empty() {
                store.toast(if has_values {
                    "Saved with the sliders’ values"
                } else {
                    "Saved as typed, without the sliders’ values"
                });
            }
        }));
    }

    fn keep(self) {
        let Some(key) = self.key.try_get_value().flatten() else { return };
        if self.library.keep_draft(&key, self.store.now().model.text(), &self.text.read_untracked()) {
            let earlier = self.resumed.try_update_value(Option::take).flatten();
            earlier
                .filter(|earlier| untrack(|| self.library.all_drafts()).contains(earlier))
                .inspect(|earlier| self.library.drafts.remove(&earlier.key));
        }
    }

    pub fn fix(self, fix: &Fix) {
        let text = self.text.get();
        if self.checked.read().0 == text {
            let units: Vec<u16> = text.encode_utf16().collect();
            self.typed(
                String::from_utf16_lossy(&units[..fix.span.start])
                    + &fix.text
                    + &String::from_utf16_lossy(&units[fix.span.end..]),
            );
        }
    }

    pub fn rewrite(self, how: Rewrite) {
        let (store, case) = (self.store, Case::from(&self.store.now()));
        spawn_local(store.activity.during(async move {
            match case.ask(how).await {
                Ok(text) if !self.text.is_disposed() => {
                    self.typed(text);
                    // The text has them now, and would otherwise have them twice.
                    store.edit(|scenario| scenario.values.changes.retain(|_| how != Rewrite::WithValues));
                }
                outcome => outcome.err().into_iter().for_each(|reason| store.notify(reason)),
            }
        }));
    }
}
