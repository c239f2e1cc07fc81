//! The way from the sliders to the table of a family's values.

use leptos::prelude::*;
use rnought_api::ClassId;
use rnought_api::name::{is_scale, parts, shown};
use rnought_words as words;

use super::{Dialog, Later, Part, Symbol};
use crate::state::{Control, Workspace};

#[component]
pub fn TableButton(family: usize) -> impl IntoView {
    let (workspace, open) = (Workspace::get(), RwSignal::new(false));
    let stem = workspace.model().groups.families[family].name().to_owned();
    let label = format!("Table of {}", shown(&stem));
    let is_changed = workspace
        .store
        .watch(move |scenario| scenario.values.set.iter().any(|(name, _)| parts(name).0 == stem && !is_scale(name)));
    let text = Memo::new(move |_| match (workspace.is_all_zero(family), is_changed.get()) {
        (true, _) => "Table, all 0",
        (_, true) => "Table, changed",
        _ => "Table",
    });
    view! {
        <button class="table-button" class:changed=is_changed aria-label=label on:click=move |_| open.set(true)>
            {text}
        </button>
        <Show when=move || open.get()><Dialog title="Values by group" class="by-elements" open><Later part=Part::Elements(family) /></Dialog></Show>
    }
}

/// In place of a slider, for a class with groups: how many start in all of them.
#[component]
pub fn Starts(family: usize) -> impl IntoView {
    let workspace = Workspace::get();
    let own = workspace.model().groups.families[family].clone();
    let sum = Memo::new(move |_| {
        own.elements.clone().map(|class| workspace.value(Control::Start(ClassId(class)))).sum::<f64>()
    });
    view! {
        <div class="slider starts">
            <span class="name"><Symbol name=own.quantity.name /><span>{own.quantity.description}" "<TableButton family /></span></span>
            <span class="sum">{move || words::number::significant(sum.get(), 7)}</span>
        </div>
    }
}
