//! The whole solver, which is fetched when a view first needs it.

use rnought_answer::{answer_any, bench};
use rnought_api::Error;
use wasm_bindgen::JsError;
use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen]
pub fn answer(request: &[u8]) -> Vec<u8> {
    answer_any(request)
}

/// A model for `tests/bench` to time, with no messages in the way.
#[wasm_bindgen]
pub struct Bench(bench::Bench);

#[wasm_bindgen]
impl Bench {
    #[wasm_bindgen(constructor)]
    pub fn new(text: &str) -> Result<Self, JsError> {
        bench::Bench::new(text).map(Self).map_err(for_script)
    }

    #[wasm_bindgen(js_name = fromText)]
    pub fn from_text(text: &str) -> Result<Vec<f64>, JsError> {
        bench::Bench::from_text(text).map_err(for_script)
    }

    pub fn solve(&self, sets: &[f64], points: usize, tolerance: f64, lanes: bool) -> Vec<f64> {
        self.0.solve(sets, points, tolerance, lanes)
    }

    pub fn noisy(&self, runs: usize, steps: usize) -> Result<Vec<f64>, JsError> {
        self.0.noisy(runs, steps).map_err(for_script)
    }
}

/// The worker carries no sentences.
fn for_script(_: Error) -> JsError {
    JsError::new("the benchmark's model cannot be run")
}

fn main() {
    rnought_worker::linker::install();
}
