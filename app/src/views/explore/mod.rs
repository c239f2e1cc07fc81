//! The opening view: the epidemic over time, R₀'s curve, and what would end it.

mod compare;
mod interventions;
mod levers;

mod over_time;

use leptos::prelude::*;

use crate::plots::R0Card;
use crate::state::Store;
use compare::Comparison;
use levers::Levers;
use over_time::OverTime;

#[component]
pub fn Explore() -> impl IntoView {
    let compares = Store::get().watch(|scenario| !scenario.other_runs().is_empty());
    let intervenes = Store::get().watch(|scenario| !scenario.values.changes.is_empty());
    view! {
        <div class="view explore" tabindex="0" class:extended=move || compares.get() || intervenes.get()>
            <OverTime />
            <R0Card />
            <Levers />
            <Show when=move || intervenes.get()><interventions::Interventions /></Show>
            <Show when=move || compares.get()><Comparison /></Show>
        </div>
    }
}
