//! Names, typeset as in a paper.

use leptos::prelude::*;
use rnought_api::description::Quantity;
use rnought_api::name;

#[component]
pub fn Symbol(#[prop(into)] name: String) -> impl IntoView {
    let name::Symbol { base, subscript } = name::Symbol::of(&name);
    view! { <var>{base}{(!subscript.is_empty()).then(|| view! { <sub>{subscript}</sub> })}</var> }
}

/// A symbol with its description.
#[component]
pub fn Labelled(quantity: Quantity) -> impl IntoView {
    view! { <Symbol name=quantity.name /> " " {quantity.description} }
}
