//! Names, typeset as in a paper.

use leptos::prelude::*;
use rnought_api::description::Quantity;
use rnought_api::name;

#[component]
pub fn Symbol(#[prop(into)] name: String) -> impl IntoView {
    let name::Symbol { base, subscript, indices } = name::Symbol::of(&name);
    let is_scale = name::is_scale(&name);
    let lowered: Vec<String> =
        [subscript].into_iter().chain(indices).filter(|part| !part.is_empty() && part != name::SCALE).collect();
    view! { <var>{base}{(!lowered.is_empty()).then(|| view! { <sub>{lowered.join(", ")}</sub> })}{is_scale.then_some("\u{a0}×")}</var> }
}

/// A symbol with its description.
#[component]
pub fn Labelled(quantity: Quantity) -> impl IntoView {
    view! { <Symbol name=quantity.name /> " " {quantity.description} }
}
