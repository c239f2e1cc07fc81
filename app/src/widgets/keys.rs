//! Keys that act anywhere on the page.

use leptos::ev::{KeyboardEvent, keydown};
use leptos::prelude::*;

/// Listens for as long as the caller is on the page.
pub fn on_key(press: impl Fn(KeyboardEvent) + 'static) {
    let listener = window_event_listener(keydown, press);
    on_cleanup(|| listener.remove());
}
