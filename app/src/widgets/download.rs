//! Hands a file to the user.

use gloo::file::{Blob, ObjectUrl};
use gloo::timers::callback::Timeout;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::HtmlAnchorElement;

/// Of each title in a file's name.
const MOST_WORDS: usize = 8;
const MOST_BYTES: usize = 100;

pub fn save_text(title: &str, extension: &str, media_type: &str, text: &str) {
    save_file(&file_name(&[title], extension), media_type, text.as_bytes());
}

/// From the first words of each title. MATLAB runs no script whose name has a hyphen.
pub fn file_name(titles: &[&str], extension: &str) -> String {
    let part = |title: &&str| {
        let spelled = rnought_api::name::canonical(title).to_lowercase();
        let words = spelled.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        let mut part = words.take(MOST_WORDS).collect::<Vec<_>>().join("_");
        while part.len() > MOST_BYTES {
            part.pop();
        }
        if part.is_empty() { "rnought".into() } else { part }
    };
    format!("{}.{extension}", titles.iter().map(part).collect::<Vec<_>>().join("_"))
}

pub fn save_file(name: &str, media_type: &str, bytes: &[u8]) {
    let address = ObjectUrl::from(Blob::new_with_options(bytes, Some(media_type)));
    let Ok(link) = document().create_element("a") else { return };
    let link: HtmlAnchorElement = link.unchecked_into();
    link.set_href(&address);
    link.set_download(name);
    link.click();
    Timeout::new(60_000, move || drop(address)).forget();
}
