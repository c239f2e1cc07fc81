//! What a stage shows.

use leptos::prelude::*;
use rnought_api::scenario::keys;

use super::Ticks;
use crate::lists;
use crate::state::{Stage, Store};

/// Ticks the sliders and the charts that a projector, a course page or a lesson's step shows.
#[component]
pub fn Picker() -> impl IntoView {
    let (store, stage) = (Store::get(), Stage::get());
    let charts = move || {
        stage.cards.get().into_iter().map(|(id, title)| (id.to_owned(), untrack(|| title.get().to_string()))).collect()
    };
    let picked = Signal::derive(move || stage.picked_cards.get().into_iter().map(String::from).collect::<Vec<_>>());
    view! {
        {move || view! { <Ticks key=keys::CHARTS legend="Charts" choices=charts() chosen=picked /> }}
        {move || store.model.get().map(|(_, model)| view! { <Ticks key=keys::SLIDERS legend="Sliders" choices=lists::sliders(&model) chosen=stage.picked_sliders /> })}
    }
}
