//! A plain button.

use leptos::prelude::*;

#[component]
pub fn Button(
    #[prop(into)] run: Callback<()>,
    #[prop(optional)] class: &'static str,
    /// For a screen reader and as a tip, where the button's own text says too little.
    #[prop(optional, into)]
    label: Option<String>,
    #[prop(optional, into)] disabled: Signal<bool>,
    children: Children,
) -> impl IntoView {
    view! { <button class=class title=label.clone() aria-label=label disabled=disabled on:click=move |_| run.run(())>{children()}</button> }
}
