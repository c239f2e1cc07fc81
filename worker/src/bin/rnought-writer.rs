//! What writes a chapter. It is fetched only for that.

use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen]
pub fn answer(request: &[u8]) -> Vec<u8> {
    rnought_documents::answer(request)
}

fn main() {}
