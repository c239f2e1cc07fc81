//! The text editor, which is CodeMirror behind `public/editor.js`.

use std::cell::OnceCell;

use js_sys::{Array, Function, Promise};
use leptos::html::Div;
use leptos::prelude::*;
use leptos::task::spawn_local;
use rnought_api::error::{Fix, PageNotice};
use rnought_api::protocol::Problem;
use rnought_words::{Words, fix_label};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

use crate::state::Store;

thread_local! {
    static LOADER: OnceCell<Function> = const { OnceCell::new() };
}

pub fn set_editor_loader(loader: Function) {
    LOADER.with(|own| _ = own.set(loader));
}

#[wasm_bindgen]
extern "C" {
    type Module;
    #[wasm_bindgen(method)]
    fn create(this: &Module, parent: &JsValue, on_change: &JsValue) -> Editor;

    type Editor;
    #[wasm_bindgen(method)]
    fn show(this: &Editor, text: &str);
    #[wasm_bindgen(method)]
    fn mark(this: &Editor, text: &str, problems: Array);
    #[wasm_bindgen(method)]
    fn destroy(this: &Editor);
}

struct Mounted(Editor, #[expect(dead_code, reason = "the editor calls it")] Closure<dyn Fn(String)>);

impl Drop for Mounted {
    fn drop(&mut self) {
        self.0.destroy();
    }
}

#[component]
pub fn CodeEditor(
    #[prop(into)] text: Signal<String>,
    #[prop(into)] typed: Callback<(String,)>,
    /// A text, and what is wrong with it.
    #[prop(into)]
    problems: Signal<(String, Vec<Problem>)>,
) -> impl IntoView {
    let (store, place, mounted) = (Store::get(), NodeRef::<Div>::new(), RwSignal::new_local(None::<Mounted>));
    spawn_local(store.activity.during(async move {
        let Some(loading) = LOADER.with(|loader| loader.get()?.call0(&JsValue::NULL).ok()) else { return };
        match (JsFuture::from(Promise::from(loading)).await, place.try_get_untracked().flatten()) {
            (Ok(module), Some(place)) => {
                let on_change = Closure::<dyn Fn(String)>::new(move |text| _ = typed.try_run((text,)));
                mounted
                    .set(Some(Mounted(module.unchecked_ref::<Module>().create(&place, on_change.as_ref()), on_change)));
            }
            (Err(_), _) => store.notify(PageNotice::EditorNotLoaded),
            _ => {}
        }
    }));
    Effect::new(move || text.with(|text| mounted.read().iter().for_each(|editor| editor.0.show(text))));
    Effect::new(move || {
        let fix = |fix: &Fix| {
            Array::of4(&fix.span.start.into(), &fix.span.end.into(), &fix_label(fix).into(), &fix.text.as_str().into())
        };
        let problem = |own: &Problem| {
            Array::of5(
                &own.span.start.into(),
                &own.span.end.into(),
                &own.cause.words().into(),
                &own.is_error.into(),
                &own.fixes.iter().map(fix).collect::<Array>(),
            )
        };
        problems.with(|(text, problems)| {
            mounted.read().iter().for_each(|editor| editor.0.mark(text, problems.iter().map(problem).collect()))
        });
    });
    view! { <div class="code" node_ref=place></div> }
}
