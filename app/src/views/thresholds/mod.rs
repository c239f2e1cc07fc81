//! Where the epidemic ends: along each parameter, over two at once, and by several levers together.

mod joint;
mod map;
mod multiples;

use leptos::prelude::*;
use rnought_solver::internal::scenario::Key;

use super::r0_chart::R0Card;
use crate::state::Store;

#[component]
pub fn Thresholds() -> impl IntoView {
    let store = Store::get();
    let part =
        store.watch(|scenario| (scenario.options.get(Key::Part) == Some("map"), scenario.options.flag(Key::Large)));
    let switch = move |map: bool, label: &'static str| {
        let open = move |_| {
            store.edit(|scenario| {
                scenario.options.put(Key::Part, if map { "map" } else { "" });
                scenario.options.put_flag(Key::Large, false);
            });
        };
        view! { <button aria-pressed=move || (part.get() == (map, false)).to_string() on:click=open>{label}</button> }
    };
    view! {
        <div class="view thresholds">
            <div class="switch">{switch(false, "Every parameter")}{switch(true, "Two or more together")}</div>
            {move || match part.get() {
                (true, _) => view! { <div class="pair"><map::MapCard /><joint::JointCard /></div> }.into_any(),
                (_, true) => view! { <R0Card /> }.into_any(),
                _ => view! { <multiples::Multiples /> }.into_any(),
            }}
        </div>
    }
}
