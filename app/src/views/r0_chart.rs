//! R₀ against one parameter, as a chart and as a card that sets the parameter.

use leptos::prelude::*;
use rnought_solver::internal::name::shown;
use rnought_solver::internal::number::significant;
use rnought_solver::internal::protocol::{Curve, Description, Regime, Zone};
use rnought_solver::internal::scenario::{Key, Options};
use rnought_solver::internal::words::FROZEN_RATES;

use crate::chart::{Axis, Chart, Extent, Ink, Layer, Line, Pick, Stroke};
use crate::state::{Control, Gesture, Workspace};
use crate::widgets::{ChartCard, Flag, ParameterSelect};
use crate::words;

/// Enough to tell a threshold from the one that a paper prints.
const DIGITS: usize = 6;

#[derive(Clone, Copy, PartialEq)]
pub enum Size {
    Small,
    Large,
}

/// The large chart, of the parameter last touched or picked.
#[component]
pub fn R0Card() -> impl IntoView {
    let workspace = Workspace::get();
    let curve = Memo::new(move |_| match workspace.exploration.response() {
        Some(response) => response?.curve.clone().ok_or_else(|| "This model has no parameters.".to_owned()),
        None => Err(String::new()),
    });
    let marks = workspace.store.watch(move |scenario| {
        published_marks(&workspace.model(), &scenario.options, workspace.focus.get().unwrap_or(usize::MAX))
    });
    let labels = workspace.store.watch(move |scenario| scenario.run_labels(&workspace.model()));
    let chart = Memo::new(move |_| {
        let curve = curve.get()?;
        let mut extra = marks.get();
        for (index, other) in workspace.other_runs().iter().enumerate() {
            // A run that differs only in this parameter has the same curve, and is a point on it.
            let Some((other, label)) = other
                .as_ref()
                .and_then(|run| run.curve.as_ref())
                .filter(|other| other.parameter == curve.parameter)
                .zip(labels.read().get(index + 1).cloned())
            else {
                continue;
            };
            extra.push(
                Line {
                    stroke: Stroke::Faint,
                    ..Line::new(format!("R₀ ({label})"), Ink::run(index + 1), other.points.clone())
                }
                .into(),
            );
            extra.push(Layer::Mark { at: other.present, ink: Ink::run(index + 1), filled: true, label });
        }
        r0_chart(&workspace.model(), &curve, Size::Large, extra)
    });
    let title =
        Memo::new(move |_| workspace.focus.get().map_or("R₀".into(), |index| title(&workspace.model(), index)));
    let drag = Callback::new(move |Pick { at: (value, _), .. }| {
        curve.with(|curve| {
            curve.iter().for_each(|curve| workspace.adjust(Gesture::Drag, Control::Parameter(curve.parameter), value))
        });
    });
    view! {
        <ChartCard title=move || title.get() chart drag id="r0-card" summarised=true>
            <div class="options">
                <ParameterSelect key=Key::X label="Against" chosen=workspace.focus />
                <Flag key=Key::Lock label="Stay on this one" />
                <Show when=move || workspace.model().has_infected_arrivals><Flag key=Key::Other label="Count infected arrivals as new infections too" /></Show>
            </div>
        </ChartCard>
    }
}

fn title(model: &Description, parameter: usize) -> String {
    format!("R₀ against {}", shown(&model.parameters[parameter].quantity.name))
}

/// The values that a paper gives, to set beside the computed ones.
pub fn published_marks(model: &Description, options: &Options, parameter: usize) -> Vec<Layer> {
    let values = model.parameters.get(parameter).and_then(|parameter| options.row(Key::Mark, &parameter.quantity.name));
    values
        .into_iter()
        .flatten()
        .map(|at| Layer::Upright { at, ink: Ink::Series(6), label: format!("published {}", significant(at, 7)) })
        .collect()
}

/// `extra` goes under the curve. `Err` if there is nothing to draw.
pub fn r0_chart(model: &Description, curve: &Curve, size: Size, extra: Vec<Layer>) -> Result<Chart, String> {
    let quantity = &model.parameters[curve.parameter].quantity;
    if curve.zones.iter().all(|zone| !zone.regime.is_verdict()) {
        let other = if curve.present.1.is_finite() { "other " } else { "" };
        return Err(format!("No {other}value of {} was found at which R₀ is defined.", shown(&quantity.name)));
    }
    let when_large = |text: &str| if size == Size::Large { text.to_owned() } else { String::new() };
    let mut layers: Vec<Layer> = curve.zones.iter().filter_map(|zone| zone_layer(zone, size)).collect();
    layers.push(Layer::Level { at: 1.0, label: when_large("R₀ = 1") });
    let pole = |&at: &f64| Layer::Upright { at, ink: Ink::Danger, label: format!("pole {}", significant(at, DIGITS)) };
    layers.extend(curve.poles.iter().map(pole));
    let highest = extra
        .iter()
        .filter_map(|layer| if let Layer::Mark { at, .. } = layer { Some(1.05 * at.1) } else { None })
        .fold(0.0, f64::max);
    layers.extend(extra);
    layers.push(Layer::Line(Line::new("R₀", Ink::Text, curve.points.clone())));
    if let Some(&at) = curve.other_bookkeeping.get(curve.other_bookkeeping.len() * 2 / 3) {
        layers.push(
            Line {
                stroke: Stroke::Dashed,
                ..Line::new("R₀, counting arrivals", Ink::Series(0), curve.other_bookkeeping.clone())
            }
            .into(),
        );
        layers.push(Layer::Note { at, ink: Ink::Series(0), label: "counting arrivals".into() });
    }
    let top = top(curve).max(highest.min(4.0 * top(curve)));
    let threshold =
        |&at: &f64| Layer::Mark { at: (at, 1.0), ink: Ink::Text, filled: false, label: significant(at, DIGITS) };
    layers.push(match curve.present {
        (at, r0) if r0 <= top => Layer::Mark { at: (at, r0), ink: Ink::Danger, filled: true, label: when_large("now") },
        (at, _) => Layer::Upright { at, ink: Ink::Text, label: "now".into() },
    });
    layers.extend(curve.thresholds.iter().map(threshold));
    let range = (curve.points[0].0, curve.points[curve.points.len() - 1].0);
    let (x, y) = (
        Axis::between(when_large(&words::label(quantity)), range),
        Axis { extent: Extent::Around(0.0, top), ..Axis::default() },
    );
    Ok(Chart::new(title(model, curve.parameter), summary(model, curve), x, y, layers))
}

fn zone_layer(zone: &Zone, size: Size) -> Option<Layer> {
    let (ink, hatched, label) = match (zone.regime, size) {
        (Regime::DiesOut, _) => (Ink::Safe, false, "dies out"),
        (Regime::PastPole, Size::Large) => (Ink::Danger, true, "R₀ undefined: infection grows anyway"),
        (Regime::PastPole, Size::Small) => (Ink::Danger, true, "grows anyway"),
        (Regime::NoVerdict, _) => (Ink::Muted, true, "no verdict"),
        (Regime::TakesHold | Regime::Balanced, _) => return None,
    };
    Some(Layer::Zone { from: zone.from, to: zone.to, ink, hatched, label: label.into() })
}

/// High enough for the present value and the line at 1, but not so high that a pole flattens them.
fn top(curve: &Curve) -> f64 {
    let defined = || curve.points.iter().map(|point| point.1).filter(|r0| r0.is_finite());
    let (least, most) = (defined().fold(f64::INFINITY, f64::min), defined().fold(0.0, f64::max));
    let present = curve.present.1;
    let anchor = if present.is_finite() { present } else { least.min(most) };
    most.min(2.5 * anchor.max(1.0)).max(1.05 * anchor).max(1.2)
}

fn summary(model: &Description, curve: &Curve) -> String {
    let name = shown(&model.parameters[curve.parameter].quantity.name);
    let (low, high) = (curve.points[0].0, curve.points[curve.points.len() - 1].0);
    let stretches = |regime: Regime| {
        let stretch = |zone: &Zone| match (
            zone.from == low,
            zone.to == high,
            [zone.from, zone.to].map(|end| significant(end, DIGITS)),
        ) {
            (true, true, _) => "throughout".to_owned(),
            (true, false, [_, to]) => format!("below {name} = {to}"),
            (false, true, [from, _]) => format!("above {name} = {from}"),
            (false, false, [from, to]) => format!("from {name} = {from} to {to}"),
        };
        Some(words::listed(curve.zones.iter().filter(|zone| zone.regime == regime).map(stretch)))
            .filter(|text| !text.is_empty())
    };
    let ending = stretches(Regime::DiesOut).map(|where_| format!("A few cases die out {where_}."));
    let sentences = [
        Some(ending.unwrap_or_else(|| format!("No value of {name} in this range was found that brings R₀ below 1."))),
        stretches(Regime::PastPole)
            .map(|where_| format!("Past the pole ({where_}), R₀ is undefined and infection grows anyway.")),
        stretches(Regime::NoVerdict).map(|where_| format!("There is no verdict {where_}.")),
        model.changes_with_time.then(|| FROZEN_RATES.into()),
curve.other_bookkeeping.first().map(|_| {
            "The dashed curve counts infected newborns and immigrants as new infections, not against those who leave. It crosses 1 at the same values, and has no pole where arrivals outrun departures.".into()
        }),
    ];
    sentences.into_iter().flatten().collect::<Vec<_>>().join(" ")
}
