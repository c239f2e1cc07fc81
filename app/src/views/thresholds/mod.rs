//! Where the epidemic ends: along each parameter, over two at once, and by several levers together.

mod drawn;
mod joint;
mod map;
mod multiples;
mod persistence;
mod plane;
mod standings;

use leptos::prelude::*;
use rnought_api::scenario::{ThresholdsPart, keys};
use rnought_words::{capitalised, diseases};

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
    let has_diseases = workspace.model().has_diseases();
    let disease = workspace.chosen_disease();
    let standings = move || has_diseases.then(standings::StandingsCard);
    view! {
        <div class="view thresholds">
            <div class="switch">
                {switch(false, "Every parameter")}{switch(true, "Two or more together")}
                {has_diseases.then(|| view! { <DiseaseSwitch disease /> })}
            </div>
            <Show when=move || is_drawn.get()><drawn::DrawnThresholds disease /></Show>
            {move || match part.get() {
                (true, _) => view! { <div class="pair"><map::MapCard disease />{standings()}<joint::JointCard disease /></div> }.into_any(),
                (_, true) => view! { <R0Card /> }.into_any(),
                _ => view! { {standings()}<multiples::Multiples disease /> }.into_any(),
            }}
        </div>
    }
}

#[component]
fn DiseaseSwitch(disease: Memo<Option<usize>>) -> impl IntoView {
    let (store, model) = (Store::get(), Workspace::get().model());
    let button = |own: Option<usize>| {
        let name = own.map(|own| model.diseases[own].0.name.clone());
        let label = own.map_or("Every disease".into(), |own| capitalised(&diseases::name(&model, own)));
        let open = move |_| store.set_option(keys::DISEASE, name.clone());
        view! { <button aria-pressed=move || (disease.get() == own).to_string() on:click=open>{label}</button> }
    };
    let buttons = [None].into_iter().chain((0..model.diseases.len()).map(Some)).map(button).collect_view();
    view! { <div class="switch which-disease" role="group" aria-label="Disease">{buttons}</div> }
}
