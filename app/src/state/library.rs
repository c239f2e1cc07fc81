//! What the user keeps in this browser: scenarios, drafts of models, and the lesson that they are building.
//! `docs/links.md` gives the form in which each is stored.

use leptos::prelude::*;
use rnought_api::error::PageNotice;
use rnought_api::scenario::{Backup, Lesson, MOST_STEPS, Step};

use super::Store;
use super::shelf::{Shelf, fingerprint};

const OWN_LESSON: &str = "own";

#[derive(Clone, Copy)]
pub struct Library {
    pub scenarios: Shelf,
    pub drafts: Shelf,
    lessons: Shelf,
    pub lesson: RwSignal<Lesson>,
    /// Whether steps have changed places since one was last opened to be changed.
    pub is_reordered: RwSignal<bool>,
}

#[derive(Clone, PartialEq)]
pub struct Draft {
    /// The time at which it was begun, in milliseconds.
    pub key: String,
    /// The fingerprint of the last text that worked, which is the one in the address.
    base: String,
    pub text: String,
}

impl Library {
    pub fn provide() {
        let [scenarios, drafts, lessons] =
            ["rnought.1.scenario.", "rnought.1.draft.", "rnought.1.lesson."].map(Shelf::open);
        let library =
            Self { scenarios, drafts, lessons, lesson: RwSignal::default(), is_reordered: RwSignal::new(false) };
        Effect::new(move || {
            let newer =
                lessons.entries().remove(OWN_LESSON).filter(|text| *text != library.lesson.read_untracked().to_text());
            newer.and_then(|text| Lesson::read(&text).ok()).into_iter().for_each(|lesson| library.lesson.set(lesson));
        });
        provide_context(library);
    }

    pub fn get() -> Self {
        expect_context()
    }

    pub fn has_unsaved(self) -> bool {
        [self.scenarios, self.drafts, self.lessons].iter().any(|shelf| shelf.has_unsaved())
    }

    pub fn keep_scenario(self, link: &str) -> bool {
        self.scenarios.put(&fingerprint(link), link)
    }

    pub fn edit_lesson(self, change: impl FnOnce(&mut Lesson)) {
        self.lesson.update(change);
        self.lessons.put(OWN_LESSON, &self.lesson.read_untracked().to_text());
    }

    pub fn add_steps(self, store: Store, steps: Vec<Step>) {
        let count = self.lesson.read_untracked().steps.len() + steps.len();
        if count > MOST_STEPS {
            return store.notify(PageNotice::TooManySteps);
        }
        self.edit_lesson(|lesson| lesson.steps.extend(steps));
        store.toast(format!("Added as step {count} of your lesson, under Lessons"));
    }

    pub fn copy_lesson(self, store: Store, lesson: Lesson) {
        if self.lesson.read_untracked().steps.is_empty() {
            self.edit_lesson(|own| (own.title, own.about) = (lesson.title, lesson.about));
        }
        self.add_steps(store, lesson.steps);
    }

    pub fn backup(self) -> Backup {
        Backup {
            scenarios: self.scenarios.entries().into_values().collect(),
            drafts: self.all_drafts().into_iter().map(|Draft { key, base, text }| (key, base, text)).collect(),
            lesson: Some(self.lesson.read()).filter(|lesson| !lesson.steps.is_empty()).map(|lesson| lesson.to_text()),
        }
    }

    /// Adds to what is here, and writes over nothing. Returns a lesson that there is no room for.
    pub fn restore(self, backup: Backup) -> Option<Lesson> {
        backup.scenarios.iter().for_each(|link| _ = self.keep_scenario(link));
        let own = untrack(|| self.all_drafts());
        for (key, base, text) in backup.drafts.into_iter().filter(|draft| own.iter().all(|own| own.text != draft.2)) {
            let is_taken = own.iter().any(|own| own.key == key);
            let key = if is_taken { format!("{key}{:.0}", 1e6 * js_sys::Math::random()) } else { key };
            self.drafts.put(&key, &format!("{base}\n{text}"));
        }
        let lesson = Lesson::read(&backup.lesson?)
            .ok()
            .filter(|lesson| lesson.to_text() != self.lesson.read_untracked().to_text())?;
        if !self.lesson.read_untracked().steps.is_empty() {
            return Some(lesson);
        }
        self.edit_lesson(|own| *own = lesson);
        None
    }

    /// The newest first.
    pub fn all_drafts(self) -> Vec<Draft> {
        let draft = |(key, record): (String, String)| {
            record.split_once('\n').map(|(base, text)| Draft { key, base: base.into(), text: text.into() })
        };
        self.drafts.entries().into_iter().rev().filter_map(draft).collect()
    }

    /// The draft that was being written when `model` was on the screen.
    pub fn draft_of(self, model: &str) -> Option<Draft> {
        let base = fingerprint(model);
        self.all_drafts().into_iter().find(|draft| draft.base == base)
    }

    pub fn keep_draft(self, key: &str, model: &str, text: &str) -> bool {
        self.drafts.put(key, &format!("{}\n{text}", fingerprint(model)))
    }
}
