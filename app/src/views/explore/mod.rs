//! The opening view: the epidemic over time, R₀'s curve, and what would end it.

mod levers;
mod over_time;

use leptos::prelude::*;

use super::r0_chart::R0Card;
use levers::Levers;
use over_time::OverTime;

#[component]
pub fn Explore() -> impl IntoView {
    view! {
        <div class="view explore">
            <OverTime />
            <R0Card />
            <Levers />
        </div>
    }
}
