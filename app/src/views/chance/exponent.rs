//! The top Lyapunov exponent, which decides whether noise ends an epidemic.

use leptos::prelude::*;
use rnought_api::ParameterId;
use rnought_api::description::Description;
use rnought_api::error::PageError;
use rnought_api::name::shown;
use rnought_api::number::rounded;
use rnought_api::protocol::{Evaluate, Exponent, Lyapunov};
use rnought_api::scenario::keys;
use rnought_words as words;
use rnought_words::noise_verdict;

use crate::chart::{Axis, Chart, Ink, Layer, Line, Stroke};
use crate::jobs::{Absence, Case, Loaded, Priority, Reporter, Resource};
use crate::state::{Control, Workspace};
use crate::widgets::{ChartCard, ParameterSelect, caption, or_reason};

const CURVE_POINTS: usize = 21;
const STEPS: usize = 200_000;

/// A parameter, its name and its range.
type Along = (ParameterId, String, (f64, f64));
type Curve = (ParameterId, (f64, f64), Vec<(f64, Option<Exponent>)>);

#[component]
pub fn ExponentCard() -> impl IntoView {
    let workspace = Workspace::get();
    let seed = workspace.store.number(keys::SEED, 1.0);
    let present = workspace.query(move || Some(Lyapunov { seed: seed.get() as u64, steps: STEPS }));
    let against = workspace.store.watch(move |scenario| {
        workspace.model().noise_level.filter(|_| scenario.options.x.is_none()).or(workspace.focus.get())
    });
    let input = move || {
        let (mut case, parameter) = (workspace.case()?, against.get());
        let along =
            parameter.map(|parameter| (parameter, workspace.parameter_name(parameter), workspace.reach(parameter)));
        along.iter().for_each(|along| case.values.put(&along.1, None));
        Some((case, along, seed.get() as u64))
    };
    let job =
        Resource::new(input, async |(mut case, along, seed): (Case, Option<Along>, u64), reporter: Reporter<Curve>| {
            let (parameter, name, range) = along.ok_or(PageError::NoParameters)?;
            let mut points = Vec::new();
            for share in (0..CURVE_POINTS).map(|point| point as f64 / (CURVE_POINTS - 1) as f64) {
                let value = rounded(range.0 + share * (range.1 - range.0), 12);
                case.values.put(&name, Some(value));
                points.push((value, case.ask_with(Priority::Bulk, Lyapunov { seed, steps: STEPS / 4 }).await.ok()));
                if !reporter.show((parameter, range, points.clone()), share) {
                    break;
                }
            }
            Ok(())
        });
    let chart = Memo::new(move |_| {
        let curve = job.result()?;
        let now = present.answer().map(|exponent| (workspace.value(Control::Parameter(curve.0)), exponent.value));
        chart(&workspace.model(), &curve, now)
    });
    let source = workspace.built_in().and_then(|entry| entry.bound.as_ref());
    let bound = workspace.query(move || Some(Evaluate(vec![source?.1.clone()])));
    let bound = move || Some(caption(format!("{} {}.", source?.0, words::r0(bound.answer()?[0].clone().ok()?))));
    let verdict = move || or_reason(present.result().map(|exponent| verdict(&workspace.model(), &exponent)));
    view! {
        <ChartCard title="Does noise end it?" id="exponent" class="wide" chart progress=job.progress summarised=true>
            {verdict}
            {bound}
            <div class="options"><ParameterSelect key=keys::X label="Against" chosen=against /></div>
        </ChartCard>
    }
}

fn verdict(model: &Description, exponent: &Exponent) -> AnyView {
    let (headline, detail) = noise_verdict(model, exponent);
    view! { <p><strong>{headline}</strong>" "{detail}</p> }.into_any()
}

fn chart(model: &Description, (parameter, range, points): &Curve, now: Option<(f64, f64)>) -> Loaded<Chart> {
    let quantity = &model.parameters[*parameter].quantity;
    if points.iter().all(|point| point.1.is_none()) {
        return Err(if points.len() < CURVE_POINTS {
            Absence::Loading
        } else {
            PageError::NoExponentAlong(quantity.name.clone()).into()
        });
    }
    let line = |read: fn(&Exponent) -> f64| {
        points.iter().map(|(at, exponent)| (*at, exponent.as_ref().map_or(f64::NAN, read))).collect::<Vec<_>>()
    };
    let band = points
        .iter()
        .filter_map(|(at, exponent)| exponent.as_ref().map(|e| (*at, e.value - e.error, e.value + e.error)));
    let mut layers = vec![
        Layer::Level { at: 0.0, label: "dies out below this line".into() },
        Layer::Band { name: "95% interval".into(), ink: Ink::Series(0), points: band.collect() },
        Line {
            stroke: Stroke::Dashed,
            label: "No\u{a0}noise".into(),
            ..Line::new("Without noise", Ink::Muted, line(|exponent| exponent.growth))
        }
        .into(),
        Line {
            label: "With\u{a0}noise".into(),
            ..Line::new("With noise", Ink::Series(0), line(|exponent| exponent.value))
        }
        .into(),
    ];
    layers.extend(now.map(|at| Layer::Mark { at, ink: Ink::Danger, filled: true, label: "now".into() }));
    let summary = "The top Lyapunov exponent is the rate at which a few cases grow in the long run, with noise. Its sign, not R₀, decides whether they die out.";
    let title = format!("The Lyapunov exponent against {}", shown(&quantity.name));
    Ok(Chart::new(
        title,
        summary.into(),
        Axis::between(words::axis_title(quantity), *range),
        Axis::titled("Lyapunov exponent"),
        layers,
    ))
}
