//! Check boxes and lists, most of them tied to an option of the scenario.

use leptos::prelude::*;
use rnought_solver::internal::scenario::Key;

use crate::state::{Store, Workspace};
use crate::words;

#[component]
pub fn Toggle(
    #[prop(into)] on: Signal<bool>,
    #[prop(into)] set: Callback<(bool,)>,
    /// A class that colours it.
    #[prop(optional, into)]
    ink: String,
    children: Children,
) -> impl IntoView {
    view! {
        <label class=format!("toggle {ink}")>
            <input type="checkbox" prop:checked=on on:change:target=move |event| set.run((event.target().checked(),)) />
            <span>{children()}</span>
        </label>
    }
}

#[component]
pub fn Flag(key: Key, label: &'static str) -> impl IntoView {
    let store = Store::get();
    view! { <Toggle on=store.flag(key) set=move |on| store.edit(|s| s.options.put_flag(key, on))>{label}</Toggle> }
}

/// Picks the parameter that an option names.
#[component]
pub fn ParameterSelect(key: Key, label: &'static str, #[prop(into)] chosen: Signal<Option<usize>>) -> impl IntoView {
    let workspace = Workspace::get();
    let options = workspace.model().parameters.clone().into_iter().enumerate().map(|(index, parameter)| {
        let text = words::label(&parameter.quantity);
        view! { <option value=parameter.quantity.name prop:selected=move || chosen.get() == Some(index)>{text}</option> }
    });
    view! {
        <select aria-label=label on:change:target=move |event| workspace.store.set_option(key, event.target().value())>
            {options.collect_view()}
        </select>
    }
}
