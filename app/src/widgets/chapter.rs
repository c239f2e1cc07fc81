//! The way to the window that writes a chapter.

use leptos::prelude::*;

use super::{Button, Dialog, Later, Part};

/// Whether that window is open.
#[derive(Clone, Copy, Default)]
pub struct Writing(RwSignal<bool>);

#[component]
pub fn ChapterButton() -> impl IntoView {
    let Writing(open) = expect_context();
    view! { <Button run=move || open.set(true)>"Write a chapter…"</Button> }
}

#[component]
pub fn ChapterDialog() -> impl IntoView {
    let Writing(open) = expect_context();
    on_cleanup(move || _ = open.try_set(false));
    view! { <Dialog title="Write a chapter" open><Later part=Part::Chapter /></Dialog> }
}
