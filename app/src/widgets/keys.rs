//! Keys that act anywhere on the page.

use leptos::ev::{KeyboardEvent, keydown};
use leptos::prelude::*;

/// Listens for as long as the caller is on the page.
pub fn on_key(press: impl Fn(KeyboardEvent) + 'static) {
    let listener = window_event_listener(keydown, press);
    on_cleanup(|| listener.remove());
}

/// Calls `turn` with 1 or −1 for a clicker's keys, for as long as the caller is on the page.
pub fn on_clicker(turn: impl Fn(isize) + 'static) {
    on_key(move |event| {
        let within =
            |selector| event_target::<web_sys::Element>(&event).closest(selector).is_ok_and(|found| found.is_some());
        let direction = match event.key().as_str() {
            _ if event.alt_key()
                || event.ctrl_key()
                || event.meta_key()
                || within("dialog, .editor, select, textarea") =>
            {
                return;
            }
            "PageDown" => 1,
            "PageUp" => -1,
            "ArrowRight" if !within("input, .scroller") => 1,
            "ArrowLeft" if !within("input, .scroller") => -1,
            _ => return,
        };
        event.prevent_default();
        turn(direction);
    });
}
