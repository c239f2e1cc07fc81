//! Keeps the scenario in the address bar.

use std::cell::RefCell;

use gloo::timers::callback::Timeout;
use leptos::prelude::window;
use rnought_api::scenario::Scenario;
use wasm_bindgen::JsValue;

/// Safari allows 100 changes of the address in 30 seconds. A burst and the trickle after it stay below.
const BURST: f64 = 25.0;
const MILLISECONDS_PER_WRITE: f64 = 450.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Entry {
    New,
    Same,
}

pub enum Record {
    /// At once, if the browser's limit allows.
    Now(Scenario, Entry),
    /// For the middle of a drag, where the address need only keep up roughly.
    Soon(Scenario),
    /// Whatever is waiting.
    Flush,
}

#[derive(Default)]
struct Writer {
    /// The writes made lately, which fade with time.
    spent: f64,
    last: f64,
    waiting: Option<(Scenario, Entry)>,
    timer: Option<Timeout>,
}

thread_local! {
    static WRITER: RefCell<Writer> = RefCell::default();
}

pub fn read() -> String {
    window().location().hash().unwrap_or_default()
}

/// The whole address of a scenario.
pub fn link_to(scenario: &Scenario) -> String {
    let address = window().location().href().unwrap_or_default();
    format!("{}#{}", address.split('#').next().unwrap_or_default(), scenario.to_link())
}

pub fn record(record: Record) {
    match record {
        Record::Now(scenario, entry) => WRITER.with_borrow_mut(|writer| writer.wait(scenario, entry)),
        Record::Soon(scenario) => return WRITER.with_borrow_mut(|writer| writer.wait(scenario, Entry::Same)),
        Record::Flush => {}
    }
    flush();
}

/// Drops a waiting write, which must not land on an entry that the user has since gone to.
pub fn forget() {
    WRITER.with_borrow_mut(|writer| (writer.waiting, writer.timer) = (None, None));
}

fn flush() {
    WRITER.with_borrow_mut(|writer| {
        let now = js_sys::Date::now();
        writer.spent = (writer.spent - (now - writer.last).max(0.0) / MILLISECONDS_PER_WRITE).max(0.0);
        (writer.last, writer.timer) = (now, None);
        let Some((scenario, entry)) = writer.waiting.take() else { return };
        if writer.spent >= BURST {
            return writer.wait(scenario, entry);
        }
        writer.spent += 1.0;
        // A frame shares its history with the page around it, whose Back button must keep working.
        let entry = if scenario.options.embed { Entry::Same } else { entry };
        let (link, state) = (link_to(&scenario), JsValue::NULL);
        // A sandboxed frame has no address to keep, and the page works without one.
        _ = window().history().and_then(|history| match entry {
            Entry::New => history.push_state_with_url(&state, "", Some(&link)),
            Entry::Same => history.replace_state_with_url(&state, "", Some(&link)),
        });
    });
}

impl Writer {
    fn wait(&mut self, scenario: Scenario, entry: Entry) {
        let new_already = matches!(self.waiting, Some((_, Entry::New)));
        self.waiting = Some((scenario, if new_already { Entry::New } else { entry }));
        self.timer.get_or_insert_with(|| Timeout::new(MILLISECONDS_PER_WRITE as u32, flush));
    }
}
