//! Where the epidemic ends: along each parameter, over two at once, and by several levers together.

mod drawn;
mod joint;
mod map;
mod multiples;

use leptos::prelude::*;
use rnought_api::scenario::ThresholdsPart;

use crate::plots::R0Card;
use crate::state::{Store, Workspace};

#[component]
pub fn Thresholds() -> impl IntoView {
    let store = Store::get();
    let part = store.watch(|scenario| (scenario.options.part == ThresholdsPart::Map, scenario.options.large));
    let workspace = Workspace::get();
    let is_drawn = Memo::new(move |_| workspace.uses_posterior() && !part.get().0);
    let switch = move |map: bool, label: &'static str| {
        let open = move |_| {
            store.edit(|scenario| {
                scenario.options.part = if map { ThresholdsPart::Map } else { ThresholdsPart::Curves };
                scenario.options.large = false;
            });
        };
        view! { <button aria-pressed=move || (part.get() == (map, false)).to_string() on:click=open>{label}</button> }
    };
    view! {
        <div class="view thresholds">
            <div class="switch">{switch(false, "Every parameter")}{switch(true, "Two or more together")}</div>
            <Show when=move || is_drawn.get()><drawn::DrawnThresholds /></Show>
            {move || match part.get() {
                (true, _) => view! { <div class="pair"><map::MapCard /><joint::JointCard /></div> }.into_any(),
                (_, true) => view! { <R0Card /> }.into_any(),
                _ => view! { <multiples::Multiples /> }.into_any(),
            }}
        </div>
    }
}
