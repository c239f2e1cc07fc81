//! A modal window. Its contents are made only while it is open.

use leptos::prelude::*;

use super::Button;
use crate::state::Store;

#[component]
pub fn Dialog(
    title: &'static str,
    open: RwSignal<bool>,
    #[prop(optional)] class: &'static str,
    children: ChildrenFn,
) -> impl IntoView {
    let (store, dialog) = (Store::get(), NodeRef::<leptos::html::Dialog>::new());
    let is_open = Memo::new(move |_| open.get());
    Effect::new(move || {
        dialog.get().into_iter().for_each(|dialog| if is_open.get() { _ = dialog.show_modal() } else { dialog.close() })
    });
    // What the page says is out of reach behind the window, so it is said here too.
    let said = move || store.toasted.get().or_else(|| store.notices.read().first().cloned()).filter(|_| is_open.get());
    view! {
        <dialog class=class aria-label=title node_ref=dialog on:close=move |_| _ = open.try_set(false)>
            <div class="dialog-head">
                <h2>{title}</h2>
                <p class="note" role="status">{said}</p>
                <Button run=move || open.set(false)>"Close"</Button>
            </div>
            {move || is_open.get().then(|| untrack(|| children()))}
        </dialog>
    }
}
