//! The equilibria along one parameter.

use leptos::prelude::*;
use rnought_api::description::{Description, Headcount};
use rnought_api::error::{AnalysisError, PageError};
use rnought_api::name::shown;
use rnought_api::number::tidy;
use rnought_api::protocol::{Bifurcate, Bifurcation, EventKind, Regime};
use rnought_api::scenario::keys;
use rnought_words as words;
use rnought_words::number::significant;

use crate::chart::{Axis, Chart, Ink, Layer, Line, Pick, Point, Stroke};
use crate::jobs::{Loaded, Resource};
use crate::state::{Control, Gesture, Workspace};
use crate::widgets::{ChartCard, ParameterSelect};

#[component]
pub fn BifurcationCard() -> impl IntoView {
    let workspace = Workspace::get();
    let diagram = Resource::ask(move || {
        let (mut case, parameter) = (workspace.case()?, workspace.focus.get()?);
        // Within the slider's range, the diagram does not depend on the present value.
        if workspace.reach(parameter) == workspace.model().parameters[parameter].range {
            case.values.put(&workspace.parameter_name(parameter), None);
        }
        Some((case, Bifurcate(parameter)))
    });
    let chart = Memo::new(move |_| {
        workspace.focus.get().ok_or(PageError::NoParameters)?;
        let diagram = diagram.result()?;
        chart(&workspace.model(), &diagram, workspace.value(Control::Parameter(diagram.parameter)))
    });
    let drag = Callback::new(move |Pick { at, .. }| {
        diagram
            .answer()
            .inspect(|diagram| workspace.adjust(Gesture::Drag, Control::Parameter(diagram.parameter), at.0));
    });
    view! {
        <ChartCard title="Bifurcation diagram" id="bifurcation" chart drag stale=diagram.stale summarised=true>
            <div class="options"><ParameterSelect key=keys::X label="Along" chosen=workspace.focus /></div>
        </ChartCard>
    }
}

fn branch(name: &str, ink: Ink, stable: bool, points: Vec<Point>) -> Layer {
    let (word, stroke) = if stable { ("stable", Stroke::Solid) } else { ("unstable", Stroke::Dashed) };
    Line { stroke, ..Line::new(format!("{name}, {word}"), ink, points) }.into()
}

fn chart(model: &Description, diagram: &Bifurcation, present: f64) -> Loaded<Chart> {
    if model.headcount == Headcount::Unknown {
        return Err(AnalysisError::NoShares.into());
    }
    let quantity = &model.parameters[diagram.parameter].quantity;
    let range = diagram
        .zones
        .first()
        .zip(diagram.zones.last())
        .map(|(first, last)| (first.from, last.to))
        .ok_or(PageError::EmptyRange)?;
    let mut layers = vec![Layer::Upright { at: present, ink: Ink::Muted, label: "now".into() }];
    let free = diagram.zones.iter().filter(|zone| zone.regime.is_verdict());
    layers.extend(free.map(|zone| {
        branch("Disease-free", Ink::Series(0), zone.regime == Regime::DiesOut, vec![(zone.from, 0.0), (zone.to, 0.0)])
    }));
    for points in &diagram.branches {
        let pairs: Vec<_> = points.array_windows::<2>().collect();
        for run in pairs.chunk_by(|a, b| a[1].stable == b[1].stable) {
            let points = [&run[0][0]]
                .into_iter()
                .chain(run.iter().map(|pair| &pair[1]))
                .map(|point| (point.value, point.prevalence));
            layers.push(branch("Endemic", Ink::Danger, run[0][1].stable, points.collect()));
        }
    }
    let name = shown(&quantity.name);
    let mut sentences = vec![if diagram.branches.is_empty() {
        format!(
            "No endemic equilibrium was found for any value of {name} here. The disease-free state is solid where stable, and dashed where not."
        )
    } else {
        "Solid lines are stable equilibria and dashed ones unstable; the line along zero is disease-free.".to_owned()
    }];
    let place = |value: f64| significant(tidy(value, range.1 - range.0), 6);
    let mut mark = |at: Point, kind: &str| {
        layers.push(Layer::Mark { at, ink: Ink::Text, filled: false, label: format!("{kind} {}", place(at.0)) })
    };
    for &(value, coefficients) in &diagram.thresholds {
        mark((value, 0.0), "branch point");
        let Some((a, b)) = coefficients.filter(|_| !diagram.branches.is_empty()) else { continue };
        let kind = if a > 0.0 {
            "backward: infection can persist with R₀ just below 1"
        } else {
            "forward: a small endemic level appears as R₀ passes 1"
        };
        let (value, [a, b]) = (place(value), [tidy(a, b), b].map(|number| significant(number, 4)));
        sentences.push(format!(
            "At {name} = {value} the bifurcation is {kind} (centre-manifold coefficients a = {a}, b = {b})."
        ));
    }
    for event in &diagram.events {
        let (kind, meaning) = match event.kind {
            EventKind::Fold => ("fold", "two endemic equilibria meet and vanish"),
            EventKind::Hopf => ("Hopf point", "oscillations stop dying away"),
            EventKind::Branch => ("branch point", "two branches cross"),
        };
        mark((event.value, event.prevalence), kind);
        sentences.push(format!("At the {kind}, {name} = {}, {meaning}.", place(event.value)));
    }
    let percent = diagram.branches.iter().flatten().all(|point| point.prevalence <= 1.0 + 1e-9);
    let y = Axis { percent, ..Axis::titled("Prevalence at equilibrium") };
    Ok(Chart::new(
        format!("Equilibria along {name}"),
        sentences.join(" "),
        Axis::between(words::label(quantity), range),
        y,
        layers,
    )
    .plane())
}
