//! The solver for a web worker. `public/worker.js` passes it the page's messages.

use std::cell::RefCell;

use rnought_solver::internal::Session;
use wasm_bindgen::prelude::wasm_bindgen;

thread_local! {
    static SESSION: RefCell<Session> = RefCell::default();
}

#[wasm_bindgen]
pub fn answer(request: &[u8]) -> Vec<u8> {
    SESSION.with_borrow_mut(|session| session.answer(request))
}
