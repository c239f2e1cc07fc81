//! A button that opens the file picker, and the bytes of a file.

use leptos::html::Input;
use leptos::prelude::*;
use rnought_api::error::FileError;
use rnought_api::limits;
use wasm_bindgen_futures::JsFuture;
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

pub async fn bytes_of(file: &File) -> Result<Vec<u8>, FileError> {
    if file.size() > limits::DATA_BYTES as f64 {
        return Err(FileError::TooLarge(file.name()));
    }
    let buffer = JsFuture::from(file.array_buffer()).await.map_err(|_| FileError::Unreadable(file.name()))?;
    Ok(js_sys::Uint8Array::new(&buffer).to_vec())
}
