//! A line of small text: about a result, or in place of one.

use leptos::prelude::*;
use rnought_words::Words;

use super::explained;
use crate::jobs::{Absence, Loaded};

/// What `result` holds, or why there is nothing.
pub fn or_reason(result: Loaded<AnyView>) -> AnyView {
    result.unwrap_or_else(|absence| caption(why_absent(&absence)))
}

pub fn why_absent(absence: &Absence) -> String {
    match absence {
        Absence::Loading => "Working…".into(),
        Absence::Failed(error) => error.words(),
    }
}

pub fn caption(text: impl Into<String>) -> AnyView {
    let text: String = text.into();
    view! { <p class="caption">{explained(&text)}</p> }.into_any()
}
