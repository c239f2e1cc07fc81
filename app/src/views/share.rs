//! A scenario's link: copied, as a QR code, on the phone's share sheet, and in a frame for a course page.

use leptos::prelude::*;
use rnought_api::protocol::Encode;
use rnought_api::scenario::keys;

use crate::jobs::Resource;
use crate::state::Store;
use crate::widgets::{Button, CopyButton, Disclosure, Picker, TextOption, caption, copy, or_reason, shared_link};

/// Past this many modules across, the back row may have to come closer.
const DENSE: usize = 65;

#[component]
pub fn Ways() -> impl IntoView {
    let store = Store::get();
    let link = store.watch(|scenario| shared_link(scenario, false));
    // A title that is typed now belongs in the link that was copied.
    Effect::new(move |earlier: Option<()>| {
        let link = link.get();
        if earlier.is_some() && !store.outdated.get_untracked() {
            copy(store, link, "Link", |_| ());
        }
    });
    let code = Resource::ask_alone(move || Some(Encode(link.get())));
    let picture = move || {
        or_reason(code.result().map(|code| {
            view! {
                <svg class="qr" role="img" aria-label="QR code of the link" viewBox=format!("0 0 {0} {0}", code.size)><path d=code.path.clone() /></svg>
                {(code.size > DENSE).then(|| caption("The link is long, so the code is fine: the back row may have to zoom in."))}
            }
            .into_any()
        }))
    };
    let has_sheet = js_sys::Reflect::has(&window().navigator(), &"share".into()) == Ok(true);
    let sheet = move || {
        let data = web_sys::ShareData::new();
        data.set_title(&document().title());
        data.set_url(&link.get());
        // Closing the sheet rejects the promise, which is no fault.
        let sent = wasm_bindgen_futures::JsFuture::from(window().navigator().share_with_data(&data));
        leptos::task::spawn_local(async { _ = sent.await });
    };
    let frame = store.watch(|scenario| {
        let address = shared_link(scenario, true).replace('&', "&amp;").replace('"', "%22");
        format!("<iframe src=\"{address}\" title=\"An epidemic model in Rnought\" width=\"100%\" height=\"600\" style=\"border: 0\"></iframe>")
    });
    view! {
        <Show when=move || store.outdated.get()>
            <p class="remark" role="alert">"The text in the editor is not a model yet, so no link was copied. The link below is for the last model that worked. To send your text as it is, use “Save as .epi”."</p>
        </Show>
        <div class="ways">
            <div>{picture}</div>
            <div class="stack">
                <label class="field text long"><span>"Link"</span><input type="text" readonly prop:value=link /></label>
                <div class="options">
                    <CopyButton class="primary" text=link what="Link">"Copy the link"</CopyButton>
                    {has_sheet.then(|| view! { <Button run=sheet>"Send…"</Button> })}
                </div>
                <TextOption key=keys::TITLE label="Title" />
                <TextOption key=keys::NOTE label="Note" long=true />
                <Disclosure summary="Embed in a course page">
                    <div class="stack">
                        <label class="field text long"><span>"HTML"</span><textarea rows="3" readonly prop:value=frame></textarea></label>
                        <div class="options"><CopyButton text=frame what="HTML">"Copy the HTML"</CopyButton></div>
                        <Picker />
                    </div>
                </Disclosure>
            </div>
        </div>
    }
}
