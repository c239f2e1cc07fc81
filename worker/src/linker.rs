//! Loads generated WebAssembly into this worker's own memory and table of functions, so that Rust can call it.
//!
//! This is the project's only `unsafe`. In WebAssembly a function pointer is an index into that table, and the call
//! below is sound because:
//! - the slot holds the module's `run` for as long as the [`Slot`] lives, and the kernel owns the slot;
//! - `run` takes two addresses and returns nothing, and the engine checks this type at each call;
//! - it touches only `Program::lengths` values from each address, which the two exclusive slices are checked to have;
//! - the values are `f64` or arrays of them, so any bits that it writes are valid;
//! - its only other import is `wasm::apply`, which touches no memory of ours.

#![expect(unsafe_code, reason = "see above")]

use std::cell::RefCell;
use std::collections::VecDeque;
use std::sync::Arc;

use js_sys::WebAssembly::{Instance, Module, Table};
use js_sys::{Object, Reflect, Uint8Array};
use rnought_expr::wasm::{Program, apply, program};
use rnought_expr::{Compiler, Job, Kernel, Lanes, Value};
use wasm_bindgen::{JsCast, JsValue};

/// Some tapes are made anew for each request. Their modules are kept, with the engine's work of optimising them.
const MODULES_KEPT: usize = 24;

struct Slot(u32);

thread_local! {
    static FREE_SLOTS: RefCell<Vec<u32>> = RefCell::default();
    static RECENT: RefCell<VecDeque<(Vec<u8>, Arc<Slot>)>> = RefCell::default();
}

impl Drop for Slot {
    fn drop(&mut self) {
        FREE_SLOTS.with_borrow_mut(|free| free.push(self.0));
    }
}

pub fn install() {
    Compiler { numbers: kernel::<f64>, lanes: kernel::<Lanes> }.install();
}

/// Where the browser refuses the module, the tape goes on.
fn kernel<T: Value + 'static>(job: Job) -> Option<Kernel<T>> {
    let Program { bytes, lengths } = program::<T>(job);
    let slot = RECENT.with_borrow_mut(|recent| {
        let slot = match recent.iter().position(|(known, _)| *known == bytes) {
            Some(place) => recent.remove(place)?.1,
            None => Arc::new(load(&bytes).ok()?),
        };
        recent.push_front((bytes, slot.clone()));
        recent.truncate(MODULES_KEPT);
        Some(slot)
    })?;
    Some(Arc::new(move |registers: &mut [T], stages: &mut [T]| {
        assert!(registers.len() >= lengths[0] && stages.len() >= lengths[1]);
        // SAFETY: see the top of this file.
        unsafe {
            let run = std::mem::transmute::<usize, unsafe extern "C" fn(*mut T, *mut T)>(slot.0 as usize);
            run(registers.as_mut_ptr(), stages.as_mut_ptr());
        }
    }))
}

fn load(bytes: &[u8]) -> Result<Slot, JsValue> {
    let table: Table = wasm_bindgen::function_table().unchecked_into();
    let (host, imports) = (Object::new(), Object::new());
    Reflect::set(&host, &"memory".into(), &wasm_bindgen::memory())?;
    Reflect::set(&host, &"apply".into(), &table.get(apply as *const () as u32)?.into())?;
    Reflect::set(&imports, &"host".into(), &host)?;
    let instance = Instance::new(&Module::new(&Uint8Array::from(bytes))?, &imports)?;
    let run = Reflect::get(&instance.exports(), &"run".into())?;
    let slot = Slot(FREE_SLOTS.with_borrow_mut(Vec::pop).map_or_else(|| table.grow(1), Ok)?);
    table.set(slot.0, run.unchecked_ref())?;
    Ok(slot)
}
