//! Tells when an element first comes near the screen.

use leptos::html::Div;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use wasm_bindgen::prelude::Closure;
use web_sys::{IntersectionObserver, IntersectionObserverEntry};

pub fn in_sight() -> (NodeRef<Div>, RwSignal<bool>) {
    struct Watch(
        IntersectionObserver,
        #[expect(dead_code, reason = "the observer calls it")] Closure<dyn Fn(js_sys::Array)>,
    );
    impl Drop for Watch {
        fn drop(&mut self) {
            self.0.disconnect();
        }
    }
    let (element, seen) = (NodeRef::<Div>::new(), RwSignal::new(false));
    Effect::new(move |_: Option<Option<Watch>>| {
        let element = element.get().filter(|_| !seen.get())?;
        let check = Closure::<dyn Fn(js_sys::Array)>::new(move |entries: js_sys::Array| {
            if entries.iter().any(|entry| entry.unchecked_ref::<IntersectionObserverEntry>().is_intersecting()) {
                seen.try_set(true);
            }
        });
        let observer = IntersectionObserver::new(check.as_ref().unchecked_ref()).ok()?;
        observer.observe(&element);
        Some(Watch(observer, check))
    });
    (element, seen)
}
