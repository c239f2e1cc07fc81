//! The Rnought page. It knows no mathematics: it asks workers, and draws their answers.

mod chart;
mod jobs;
mod state;
mod views;
mod widgets;
mod words;

use wasm_bindgen::prelude::wasm_bindgen;

/// Called by `public/boot.js`, with a function that starts a worker.
#[wasm_bindgen]
pub fn start(new_worker: js_sys::Function) {
    console_error_panic_hook::set_once();
    jobs::start(new_worker);
    leptos::mount::mount_to_body(views::App);
}
