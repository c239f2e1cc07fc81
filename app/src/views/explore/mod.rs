//! The opening view: the epidemic over time, R₀'s curve, and what would end it.

mod adding;
mod by_group;
mod compare;
mod drivers;
mod interventions;
mod kinds;
mod levers;
mod outcomes;
mod over_time;
mod reach;
mod sureness;
mod target;

use leptos::prelude::*;

use crate::plots::R0Card;
use crate::state::{Store, Workspace};
use crate::widgets::{Later, Part};
pub use by_group::Groups;
pub use compare::Comparison;
pub use interventions::Interventions;
use levers::Levers;
use over_time::OverTime;
pub use target::Target;

#[component]
pub fn Explore() -> impl IntoView {
    let compares = Store::get().watch(|scenario| !scenario.baselines().is_empty());
    let intervenes = Store::get().watch(|scenario| !scenario.values.changes.is_empty());
    let aims = Store::get().watch(|scenario| scenario.options.target.is_some());
    let workspace = Workspace::get();
    let set = workspace.store.watch(move |scenario| workspace.model().groups.set_named(scenario.options.by.as_ref()?));
    view! {
        <div class="view explore" tabindex="0" class:extended=move || compares.get() || aims.get() || set.get().is_some()>
            <OverTime />
            <R0Card />
            <Levers />
            {move || set.get().map(|set| view! { <Later part=Part::Groups(set) /> })}
            <Show when=move || aims.get()><Later part=Part::Target /></Show>
            <Show when=move || intervenes.get()><Later part=Part::Interventions /></Show>
            <Show when=move || compares.get()><Later part=Part::Comparison /></Show>
        </div>
    }
}
