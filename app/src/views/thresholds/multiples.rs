//! R₀ against every parameter at once.

use leptos::prelude::*;
use rnought_api::ParameterId;
use rnought_api::description::Description;
use rnought_api::name::shown;
use rnought_api::protocol::{Curve, EachCurve};
use rnought_words::{self as words, diseases};

use crate::chart::Chart;
use crate::jobs::{Absence, Case, Loaded, Reporter, Resource};
use crate::plots::{Size, r0_chart};
use crate::state::{Control, Workspace};
use crate::widgets::{ChartView, Labelled, explained};

/// Each has a canvas, and a phone has memory for only so many.
const MOST_MULTIPLES: usize = 60;
const CURVES_AT_ONCE: usize = 4;

#[component]
pub fn Multiples(disease: Memo<Option<usize>>) -> impl IntoView {
    let workspace = Workspace::get();
    let model = workspace.model();
    let (mut drawn, idle): (Vec<ParameterId>, Vec<ParameterId>) =
        model.leading_parameters().into_iter().partition(|&index| model.parameters[index].moves_r0);
    drawn.extend(&idle);
    let left_out = drawn.split_off(drawn.len().min(MOST_MULTIPLES));
    let by_disease = model.has_diseases().then(|| disease_curves(workspace, drawn.clone()));
    // With diseases, only what moves an R₀ on show gets a chart.
    let flat = Memo::new(move |_| {
        let (curves, disease) = (by_disease?.answer()?, disease.get());
        let is_flat = |each: &&Vec<Curve>| disease.map_or(each.iter().all(Curve::is_flat), |own| each[own].is_flat());
        Some(curves.iter().filter(is_flat).map(|each| each[0].parameter).collect())
    });
    let lead = move || {
        let (model, idle) = (workspace.model(), flat.get().unwrap_or_else(|| idle.clone()));
        let r0 = diseases::r0_of(&model, disease.get());
        let idle_note = (!idle.is_empty()).then(|| format!(" {r0} does not depend on {}.", names(&model, &idle)));
        explained(&format!(
            "Each chart changes one parameter and keeps the rest. A threshold is where {r0} crosses 1. Near a pole, R₀ grows without limit. Pick a chart to open it large.{}",
            idle_note.unwrap_or_default()
        ))
    };
    let multiple = move |(place, parameter): (usize, ParameterId)| {
        let Some(curves) = by_disease else { return view! { <WholeMultiple parameter /> }.into_any() };
        let chart = Memo::new(move |_| {
            let (model, curves) = (workspace.model(), curves.result()?);
            let each = curves.get(place).ok_or(Absence::Loading)?;
            match disease.get() {
                Some(disease) => r0_chart(&model, &each[disease], Size::Small, Vec::new()),
                None => Ok(Chart::each_r0(&model, each, false)),
            }
        });
        let matters = move || !flat.read().as_ref().is_some_and(|flat: &Vec<ParameterId>| flat.contains(&parameter));
        view! { <Show when=matters><Multiple parameter chart is_live=false /></Show> }.into_any()
    };
    view! {
        <p class="lead">{lead}</p>
        <div class="multiples">{drawn.into_iter().enumerate().map(multiple).collect_view()}</div>
        {(!left_out.is_empty()).then(|| view! { <p class="lead">"For " {names(&model, &left_out)} ", open any chart and pick from its list."</p> })}
    }
}

fn names(model: &Description, parameters: &[ParameterId]) -> String {
    words::listed(parameters.iter().map(|&index| shown(&model.parameters[index].quantity.name)))
}

/// For each of the parameters, a curve for each disease. Those on the screen stay until they are replaced.
fn disease_curves(workspace: Workspace, parameters: Vec<ParameterId>) -> Resource<Vec<Vec<Curve>>> {
    Resource::new(
        move || Some((workspace.resting_case()?, parameters.clone())),
        async |(case, parameters): (Case, Vec<ParameterId>), reporter: Reporter<Vec<Vec<Curve>>>| {
            let mut curves = reporter.shown().and_then(Result::ok).map(|earlier| earlier.to_vec()).unwrap_or_default();
            let mut done = 0;
            let take = |found: Vec<Vec<Curve>>, share| {
                let replaced = done..curves.len().min(done + found.len());
                done += found.len();
                curves.splice(replaced, found);
                reporter.show_sometimes(&curves, share)
            };
            let question = |part: std::ops::Range<usize>| EachCurve(parameters[part].to_vec());
            case.share_out(parameters.len(), CURVES_AT_ONCE, question, take).await.map(drop)
        },
    )
}

#[component]
fn WholeMultiple(parameter: ParameterId) -> impl IntoView {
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
    view! { <Multiple parameter chart is_live /> }
}

#[component]
fn Multiple(parameter: ParameterId, chart: Memo<Loaded<Chart>>, #[prop(into)] is_live: Signal<bool>) -> impl IntoView {
    let workspace = Workspace::get();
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
