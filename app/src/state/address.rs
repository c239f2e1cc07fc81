//! Keeps the scenario in the address bar. The browser's history is the only one, and Undo and Redo move within it.

use std::cell::RefCell;

use gloo::timers::callback::Timeout;
use leptos::prelude::*;
use rnought_api::scenario::Scenario;

use super::trail::Trail;

/// Safari allows 100 changes of the address in 30 seconds. A burst and the trickle after it stay below.
const BURST: f64 = 25.0;
const MILLISECONDS_PER_WRITE: f64 = 450.0;
/// After this long, a browser that was asked to go back is taken to have refused.
const PATIENCE_MILLISECONDS: u32 = 3000;
/// In this tab's storage, so that Redo outlasts a reload: the first entry, the last, and the history's length.
const TRAIL_KEY: &str = "rnought.1.trail";

#[derive(Clone, Copy, PartialEq)]
pub enum Entry {
    New,
    Same,
}

pub enum Record {
    /// At once, if the browser's limit allows.
    Now(Scenario, Entry),
    /// For the middle of a drag. A write costs the browser several frames, so it waits for a pause.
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
    patience: Option<Timeout>,
}

thread_local! {
    static WRITER: RefCell<Writer> = RefCell::default();
    static TRAIL: ArcRwSignal<Trail> = ArcRwSignal::default();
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

pub fn trail() -> Trail {
    TRAIL.with(|trail| trail.get())
}

fn change_trail<T>(change: impl FnOnce(&mut Trail) -> T) -> T {
    TRAIL.with(|trail| change(&mut trail.write()))
}

fn entries() -> f64 {
    window().history().and_then(|history| history.length()).map_or(1.0, f64::from)
}

/// The number of the present entry. One that a link has just made has none.
fn entry_number() -> Option<f64> {
    window().history().and_then(|history| history.state()).ok()?.as_f64()
}

/// When the page loads.
pub fn resume() {
    let stored = window().session_storage().ok().flatten().and_then(|storage| storage.get_item(TRAIL_KEY).ok()?);
    let stored: Vec<f64> =
        stored.iter().flat_map(|text| text.split(' ')).filter_map(|number| number.parse().ok()).collect();
    let trail = match (entry_number(), &stored[..]) {
        (Some(present), &[first, last, length]) if (first..=last).contains(&present) => {
            // Another site may have taken the place of the later entries.
            Trail { first, present, last: if length == entries() { last } else { present }, wanted: None }
        }
        (present, _) => Trail::starting(present.unwrap_or(js_sys::Date::now())),
    };
    change_trail(|own| *own = trail);
}

/// When the browser has gone to another entry. Says whether it stays there.
pub fn arrive() -> bool {
    // A waiting write must not land on this entry, and an entry that was only waiting was never made.
    let waiting = WRITER.with_borrow_mut(|writer| writer.timer.take().and(writer.waiting.take()));
    let further = change_trail(|trail| {
        if matches!(waiting, Some((_, Entry::New))) {
            *trail = Trail { present: trail.present - 1.0, last: trail.last - 1.0, ..*trail };
        }
        entry_number().map(|entry| trail.reach(entry)).unwrap_or_else(|| {
            trail.step();
            0.0
        })
    });
    go(further);
    further == 0.0
}

/// Undo for −1, and Redo for 1.
pub fn travel(direction: f64) {
    WRITER.with_borrow_mut(Writer::write);
    let trail = untrack(trail);
    let Some(to) = trail.next(direction) else { return };
    change_trail(|trail| trail.wanted = Some(to));
    // A browser drops a move that is asked for during another, so the rest follow when that has ended.
    if trail.wanted.is_none() {
        go(direction);
    }
}

fn go(steps: f64) {
    let patience = (steps != 0.0).then(|| {
        _ = window().history().and_then(|history| history.go_with_delta(steps as i32));
        Timeout::new(PATIENCE_MILLISECONDS, || change_trail(|trail| trail.wanted = None))
    });
    WRITER.with_borrow_mut(|writer| writer.patience = patience);
}

fn flush() {
    WRITER.with_borrow_mut(|writer| {
        let now = js_sys::Date::now();
        writer.spent = (writer.spent - (now - writer.last).max(0.0) / MILLISECONDS_PER_WRITE).max(0.0);
        writer.last = now;
        let is_held_back = writer.waiting.is_some() && writer.spent >= BURST;
        writer.timer = is_held_back.then(|| Timeout::new(MILLISECONDS_PER_WRITE as u32, flush));
        if !is_held_back {
            writer.write();
        }
    });
}

impl Writer {
    fn wait(&mut self, scenario: Scenario, entry: Entry) {
        let new_already = matches!(self.waiting, Some((_, Entry::New)));
        // A frame shares its history with the page around it, whose Back button must keep working.
        let is_new = entry == Entry::New && !scenario.options.embed;
        if is_new && !new_already {
            change_trail(Trail::step);
        }
        self.waiting = Some((scenario, if is_new || new_already { Entry::New } else { Entry::Same }));
        self.timer = Some(Timeout::new(MILLISECONDS_PER_WRITE as u32, flush));
    }

    fn write(&mut self) {
        let Some((scenario, entry)) = self.waiting.take() else { return };
        self.spent += 1.0;
        let (link, number) = (link_to(&scenario), untrack(trail).present.into());
        // A sandboxed frame has no address to keep, and the page works without one.
        _ = window().history().and_then(|history| match entry {
            Entry::New => history.push_state_with_url(&number, "", Some(&link)),
            Entry::Same => history.replace_state_with_url(&number, "", Some(&link)),
        });
        let Trail { first, last, .. } = change_trail(|trail| {
            trail.keep(entries());
            *trail
        });
        if let Ok(Some(storage)) = window().session_storage() {
            _ = storage.set_item(TRAIL_KEY, &format!("{first} {last} {}", entries()));
        }
    }
}
