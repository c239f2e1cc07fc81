//! The one scenario that the page shows, and every way in which it changes.

use std::sync::Arc;

use gloo::timers::callback::Timeout;
use leptos::prelude::*;
use leptos::task::spawn_local;
use rnought_api::description::Description;
use rnought_api::error::{Notice, PageNotice};
use rnought_api::protocol::Describe;
use rnought_api::scenario::form::{Form, Number};
use rnought_api::scenario::{Key, Scenario, Source, Values};
use rnought_words::Words;

use super::address::{self, Entry, Record};
use crate::jobs::{Activity, Case, Priority};

/// A run of changes that counts as one step.
#[derive(Clone, Copy, PartialEq)]
pub enum Gesture {
    /// The axes hold still until it ends.
    Drag,
    Typing,
}

#[derive(Clone, Copy)]
pub struct Store {
    scenario: RwSignal<Scenario>,
    /// The scenario's model, once it has been read.
    pub model: RwSignal<Option<(Source, Arc<Description>)>>,
    pub notices: RwSignal<Vec<String>>,
    /// A few words that show for a moment.
    pub toasted: RwSignal<Option<String>>,
    pub activity: Activity,
    /// Whether the editor's text has errors, so that the results are those of an earlier one.
    pub outdated: RwSignal<bool>,
    /// The gesture under way, and the control that it is made on.
    gesture: RwSignal<Option<(Gesture, String)>>,
    /// Keeps the address bar in step.
    record: fn(Record),
    /// Counts the scenarios opened, so that a slow one cannot overtake a later one.
    pub opened: RwSignal<usize>,
    /// The values of the last that was opened.
    pub opened_with: RwSignal<Values>,
}

impl Store {
    fn new(record: fn(Record)) -> Self {
        Self {
            scenario: RwSignal::default(),
            model: RwSignal::default(),
            notices: RwSignal::default(),
            toasted: RwSignal::default(),
            activity: Activity::default(),
            outdated: RwSignal::default(),
            gesture: RwSignal::default(),
            record,
            opened: RwSignal::new(0),
            opened_with: RwSignal::default(),
        }
    }

    /// Opens the address, and follows it from then on.
    pub fn start() -> Self {
        let store = Self::new(address::record);
        provide_context(store);
        provide_context(store.activity);
        let open_address = move || {
            let (scenario, notices) = Scenario::from_link(&address::read());
            store.arrive(scenario, worded(&notices), Entry::Same);
        };
        address::resume();
        open_address();
        window_event_listener(leptos::ev::popstate, move |_| _ = address::arrive().then(open_address));
        store
    }

    pub fn get() -> Self {
        expect_context()
    }

    pub fn with<T>(self, read: impl FnOnce(&Scenario) -> T) -> T {
        self.scenario.with(read)
    }

    pub fn now(self) -> Scenario {
        self.scenario.get_untracked()
    }

    /// A part of the scenario, which changes only when that part does.
    pub fn watch<T: PartialEq + Send + Sync + 'static>(
        self,
        read: impl Fn(&Scenario) -> T + Send + Sync + 'static,
    ) -> Memo<T> {
        Memo::new(move |_| self.with(&read))
    }

    pub fn option<F: Form>(self, key: Key<F>) -> Memo<F::Value> {
        self.watch(move |scenario| (key.get)(&scenario.options).clone())
    }

    pub fn number(self, key: Key<Number>, default: f64) -> Memo<f64> {
        self.watch(move |scenario| (key.get)(&scenario.options).unwrap_or(default))
    }

    pub fn set_option<F: Form>(self, key: Key<F>, value: F::Value) {
        self.edit(|scenario| *(key.get_mut)(&mut scenario.options) = value);
    }

    pub fn is_dragging(self) -> bool {
        self.gesture.with(|gesture| matches!(gesture, Some((Gesture::Drag, _))))
    }

    /// Makes a change to the present model's scenario, as one step.
    pub fn edit(self, change: impl FnOnce(&mut Scenario)) {
        self.release();
        if let Some(next) = self.changed(change) {
            self.step_to(next);
        }
    }

    /// Makes a change that joins the others on the same control, until [`Self::release`].
    pub fn adjust(self, gesture: Gesture, control: &str, change: impl FnOnce(&mut Scenario)) {
        let Some(next) = self.changed(change) else { return };
        let gesture = Some((gesture, control.to_owned()));
        if self.gesture.with_untracked(|present| *present == gesture) {
            (self.record)(Record::Soon(next.clone()));
            self.scenario.set(next);
        } else {
            self.release();
            self.gesture.set(gesture);
            self.step_to(next);
        }
    }

    pub fn release(self) {
        if self.gesture.with_untracked(Option::is_some) {
            self.gesture.set(None);
            (self.record)(Record::Flush);
        }
    }

    /// Goes to a scenario that may have another model.
    pub fn open(self, scenario: Scenario) {
        self.arrive(scenario, Vec::new(), Entry::New);
    }

    /// The same, with no step to go back to.
    pub fn redirect(self, scenario: Scenario) {
        self.arrive(scenario, Vec::new(), Entry::Same);
    }

    /// Ends the typing under way, and leaves nothing of it.
    pub fn take_back(self, before: Scenario) {
        if self.gesture.with_untracked(|gesture| matches!(gesture, Some((Gesture::Typing, _))))
            && before.model == self.now().model
        {
            (self.record)(Record::Soon(before.clone()));
            self.scenario.set(before);
        }
        self.release();
    }

    pub fn open_model(self, model: Source) {
        let view = Some(self.now().view).filter(|view| !view.is_page()).unwrap_or_default();
        let mut scenario = Scenario { view, ..self.now().for_model(model) };
        scenario.options.present = self.now().options.present;
        self.open(scenario);
    }

    /// Puts an edited text in place of the model. The sliders stay, unless the text now gives them another value.
    pub async fn revise(self, source: Source) {
        let ticket = self.opened.get_untracked();
        let Ok(model) = Case::of(source.clone()).ask_with(Priority::Live, Describe).await else { return };
        let Some((_, old)) = self.model.get_untracked().filter(|_| self.opened.get_untracked() == ticket) else {
            return;
        };
        self.adjust(Gesture::Typing, "editor", |scenario| {
            scenario.model = source.clone();
            scenario.values.set.retain(|(name, _)| old.written_value(name) == model.written_value(name));
            scenario.values.until.take_if(|_| old.span != model.span);
            scenario.follow_renaming(&old, &model);
            scenario.conform(&model);
        });
        self.model.set(Some((source, Arc::new(model))));
    }

    /// Whether there is a step to undo, for −1, or to redo, for 1.
    pub fn can_travel(self, direction: f64) -> bool {
        address::trail().next(direction).is_some()
    }

    pub fn travel(self, direction: f64) {
        self.release();
        address::travel(direction);
    }

    pub fn is_busy(self) -> bool {
        self.activity.is_busy() || address::trail().wanted.is_some()
    }

    pub fn notify(self, notice: impl Words) {
        self.notices.set(vec![notice.words()]);
    }

    pub fn toast(self, text: impl Into<String>) {
        let text = Some(text.into());
        self.toasted.set(text.clone());
        Timeout::new(2500, move || {
            self.toasted.update(|shown| _ = shown.take_if(|shown| Some(&*shown) == text.as_ref()))
        })
        .forget();
    }

    fn changed(self, change: impl FnOnce(&mut Scenario)) -> Option<Scenario> {
        let mut next = self.now();
        change(&mut next);
        self.scenario.with_untracked(|present| *present != next).then_some(next)
    }

    fn step_to(self, next: Scenario) {
        (self.record)(Record::Now(next.clone(), Entry::New));
        self.scenario.set(next);
    }

    /// Has the model read first, so that a scenario is never shown with another's model.
    fn arrive(self, mut scenario: Scenario, mut notices: Vec<String>, entry: Entry) {
        self.release();
        self.opened.update(|count| *count += 1);
        let ticket = self.opened.get_untracked();
        if let Some((_, model)) = self.model.get_untracked().filter(|(source, _)| *source == scenario.model) {
            notices.extend(worded(&scenario.conform(&model)));
            return self.show(scenario, notices, entry);
        }
        spawn_local(self.activity.during(async move {
            let described = Case::of(scenario.model.clone()).ask_with(Priority::Live, Describe).await;
            match described {
                _ if self.opened.get_untracked() != ticket => {}
                Ok(model) => {
                    notices.extend(worded(&scenario.conform(&model)));
                    notices
                        .extend(model.warnings.iter().map(|warning| PageNotice::ModelWarning(warning.clone()).words()));
                    let source = scenario.model.clone();
                    self.show(scenario, notices, entry);
                    self.model.set(Some((source, Arc::new(model))));
                }
                Err(errors) if scenario.model == Source::default() => self.notify(errors),
                Err(errors) => {
                    notices.push(PageNotice::ModelUnreadable.words());
                    notices.extend(errors.words().lines().map(rnought_words::capitalised));
                    // A new entry, so that the link itself is not lost.
                    self.arrive(Scenario::default(), notices, Entry::New);
                }
            }
        }));
    }

    fn show(self, scenario: Scenario, notices: Vec<String>, entry: Entry) {
        let is_step = self.model.with_untracked(Option::is_none) || scenario != self.now();
        (self.record)(Record::Now(scenario.clone(), if is_step { entry } else { Entry::Same }));
        self.notices.set(notices);
        self.opened_with.set(scenario.values.clone());
        self.scenario.set(scenario);
    }
}

fn worded(notices: &[Notice]) -> Vec<String> {
    notices.iter().map(Words::words).collect()
}

#[cfg(test)]
mod tests;
