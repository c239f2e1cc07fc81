//! The model itself: its diagram, its equations, and how R₀ comes out of them.

mod analysis;
mod arithmetic;
mod diagram;
mod steps;
mod tools;

use leptos::prelude::*;
use rnought_api::ParameterId;
use rnought_api::description::Quantity;
use rnought_api::name::shown;
use rnought_api::protocol::{Mathematics, Structure};
use rnought_words::groups::INDICES;
use rnought_words::listed;
use rnought_words::number::significant;
use rnought_words::seasons::NO_FORMULA;

use crate::jobs::{Case, Resource};
use crate::state::{Control, Workspace};
use crate::widgets::{Card, Labelled, TableButton, caption, equations, grid, or_reason};

#[component]
pub fn ModelView() -> impl IntoView {
    let workspace = Workspace::get();
    let structure = Resource::ask(move || Some((Case::of(workspace.source()), Structure)));
    let model = workspace.model();
    let is_cycle =
        Memo::new(move |_| workspace.exploration.answer().is_some_and(|answer| answer.verdict.basis.is_cycle()));
    let formula = move || {
        if is_cycle.get() { caption(NO_FORMULA) } else { or_reason(structure.result().map(|found| formula(&found))) }
    };
    let parameter = |index: ParameterId| {
        if let Some(family) = model.scaled_by(index) {
            let own = &model.groups.families[family];
            let quantity = Quantity { name: own.pattern(&model.groups, None), ..own.quantity.clone() };
            return vec![
                view! { <Labelled quantity /> }.into_any(),
                view! { <TableButton family /> }.into_any(),
                ().into_any(),
            ];
        }
        let parameter = &model.parameters[index];
        let (quantity, (low, high)) = (parameter.quantity.clone(), parameter.range);
        let value = move || significant(workspace.value(Control::Parameter(index)), 6);
        vec![
            view! { <Labelled quantity /> }.into_any(),
            value.into_any(),
            format!("{} to {}", significant(low, 4), significant(high, 4)).into_any(),
        ]
    };
    let parameters = grid(["Parameter", "Value", "Range"], model.leading_parameters().into_iter().map(parameter));
    let noise =
        model.has_noise.then(|| caption("ξ is white noise, the rate of a Wiener process, read in Itô’s sense."));
    let indices = (!model.groups.is_empty()).then(|| caption(INDICES));
    view! {
        <div class="view pair">
            <tools::ModelTools />
            <diagram::DiagramCard />
            <Card title="Equations" id="equations">{move || or_reason(structure.result().map(|found| equations(&found.equations)))}{noise}{indices}</Card>
            <Card title="R₀ as a formula" id="formula">{formula}</Card>
            <analysis::AnalysisCard />
            <steps::StepsCard is_cycle />
            <Card title="Parameters" id="parameters">{parameters}</Card>
            <arithmetic::ArithmeticCard />
        </div>
    }
}

fn formula(found: &Mathematics) -> AnyView {
    let Some(found) = &found.formula else {
        return caption("No short formula was found for this model. Where R₀ exists, it is computed numerically.");
    };
    let held = (!found.held.is_empty()).then(|| {
        caption(format!(
            "It leaves out what is 0 in this model: {}.",
            listed(found.held.iter().map(|name| shown(name)))
        ))
    });
    let marks = if found.has_classes { " A raised 0 marks a class’s value at the disease-free state." } else { "" };
    view! { {equations(&found.lines)}{held}{caption(format!("It holds only where R₀ is defined. Beyond a pole, its value means nothing.{marks}"))} }.into_any()
}
