//! A button that opens the file picker.

use leptos::html::Input;
use leptos::prelude::*;
use web_sys::File;

use super::Button;

#[component]
pub fn FileButton(
    #[prop(into)] take: Callback<(File,)>,
    #[prop(optional)] class: &'static str,
    children: Children,
) -> impl IntoView {
    let input = NodeRef::<Input>::new();
    let picked = move |_| {
        let Some(input) = input.get() else { return };
        let file = input.files().and_then(|files| files.get(0));
        // So that the same file can be picked again.
        input.set_value("");
        file.into_iter().for_each(|file| take.run((file,)));
    };
    view! {
        <Button class run=move || _ = input.get().inspect(|input| input.click())>{children()}</Button>
        <input type="file" hidden node_ref=input on:change=picked />
    }
}
