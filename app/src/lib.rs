//! The Rnought page. It knows no mathematics: it asks workers, and draws their answers.
//!
//! Each module uses only those before it: `jobs`, `lists`, `state`, `chart`, `widgets`, `plots`, `views`, `shell`.

mod chart;
mod jobs;
mod lists;
mod plots;
mod shell;
mod state;
mod views;
mod widgets;

use wasm_bindgen::prelude::wasm_bindgen;

/// Called by `public/boot.js`, with functions that start a worker, and that fetch the whole solver, the editor and
/// the writer of chapters.
#[wasm_bindgen]
pub fn start(
    new_worker: js_sys::Function,
    fetch_whole: js_sys::Function,
    load_editor: js_sys::Function,
    new_writer: js_sys::Function,
) {
    console_error_panic_hook::set_once();
    jobs::start(new_worker, fetch_whole);
    jobs::set_writer(new_writer);
    widgets::set_editor_loader(load_editor);
    leptos::mount::mount_to_body(shell::App);
}
