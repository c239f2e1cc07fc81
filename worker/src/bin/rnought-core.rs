//! The part of the solver that the first view needs. `public/worker.js` passes it the page's messages.

use rnought_answer::answer_core;
use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen]
pub fn answer(request: &[u8]) -> Vec<u8> {
    answer_core(request)
}

fn main() {}
