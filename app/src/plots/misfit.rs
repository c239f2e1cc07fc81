//! How far the model lies from the data.

use leptos::prelude::*;
use rnought_api::protocol::{Compare, Evidence};
use rnought_words as words;

use crate::state::Workspace;
use crate::widgets::{explained, why_absent};

pub fn evidence(workspace: Workspace) -> Memo<Option<Evidence>> {
    workspace.store.watch(move |scenario| {
        let loss = scenario.options.loss;
        (!scenario.data.is_empty()).then(|| Evidence {
            data: scenario.data.clone(),
            clock: scenario.clock(&workspace.model()),
            loss,
            held_back: scenario.options.hold.unwrap_or(0.0) as usize,
        })
    })
}

/// It follows the sliders, so that a class can fit by hand.
#[component]
pub fn MisfitLine() -> impl IntoView {
    let workspace = Workspace::get();
    let evidence = evidence(workspace);
    let misfit = workspace.query(move || evidence.get().map(Compare));
    move || {
        let evidence = evidence.get()?;
        let text =
            misfit.result().map_or_else(|absence| why_absent(&absence), |misfit| words::misfit(&misfit, &evidence));
        Some(view! { <p class="misfit"><strong>{explained("Misfit. ")}</strong>{explained(&text)}</p> })
    }
}
