//! R₀ against every parameter at once.

use leptos::prelude::*;
use rnought_api::ParameterId;
use rnought_api::name::shown;
use rnought_words as words;

use crate::plots::{Size, r0_chart};
use crate::state::{Control, Workspace};
use crate::widgets::{ChartView, Labelled, explained};

/// Each has a canvas, and a phone has memory for only so many.
const MOST_MULTIPLES: usize = 60;

#[component]
pub fn Multiples() -> impl IntoView {
    let model = Workspace::get().model();
    let (mut moving, idle): (Vec<ParameterId>, Vec<ParameterId>) =
        model.parameter_ids().partition(|&index| model.parameters[index].moves_r0);
    let names = |indices: &[ParameterId]| {
        words::listed(indices.iter().map(|&index| shown(&model.parameters[index].quantity.name)))
    };
    let idle_note = (!idle.is_empty()).then(|| format!(" R₀ does not depend on {}.", names(&idle)));
    moving.extend(idle);
    let left_out = moving.split_off(moving.len().min(MOST_MULTIPLES));
    view! {
        <p class="lead">
            {explained(&format!("Each chart changes one parameter and keeps the rest. A threshold is where R₀ crosses 1. Near a pole, R₀ grows without limit. Pick a chart to open it large.{}", idle_note.unwrap_or_default()))}
        </p>
        <div class="multiples">{moving.into_iter().map(|parameter| view! { <Multiple parameter /> }).collect_view()}</div>
        {(!left_out.is_empty()).then(|| view! { <p class="lead">"For " {names(&left_out)} ", open any chart and pick from its list."</p> })}
    }
}

#[component]
fn Multiple(parameter: ParameterId) -> impl IntoView {
    let workspace = Workspace::get();
    // The parameter that is being dragged has a curve that keeps up.
    let is_live = Memo::new(move |_| workspace.focus.get() == Some(parameter) && workspace.curves_behind.get());
    let chart = Memo::new(move |_| {
        let answer = is_live.get().then(|| workspace.exploration.answer()).flatten();
        let curve = match answer.and_then(|answer| answer.curve.clone()).filter(|curve| curve.parameter == parameter) {
            Some(curve) => curve.into(),
            None => workspace.curve(parameter)?,
        };
        r0_chart(&workspace.model(), &curve, Size::Small, Vec::new())
    });
    let open = move |_| {
        workspace.store.edit(|scenario| {
            scenario.options.x = Some(workspace.name(Control::Parameter(parameter)));
            scenario.options.large = true;
        });
    };
    let quantity = workspace.model().parameters[parameter].quantity.clone();
    view! {
        <section class="card multiple" class:live=is_live>
            <h2><button on:click=open><Labelled quantity /></button></h2>
            <ChartView chart still=true />
        </section>
    }
}
