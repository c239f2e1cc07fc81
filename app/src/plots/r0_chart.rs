//! R₀ against one parameter, as a chart and as a card that sets the parameter.

use leptos::prelude::*;
use rnought_api::ParameterId;
use rnought_api::description::Description;
use rnought_api::error::PageError;
use rnought_api::name::shown;
use rnought_api::number::tidy;
use rnought_api::protocol::{Curve, Regime, Zone};
use rnought_api::scenario::{Options, keys};
use rnought_words as words;
use rnought_words::number::significant;
use rnought_words::{THRESHOLD_DIGITS, curve_summary};

use crate::chart::{Axis, Chart, Extent, Ink, Layer, Line, Pick, Stroke};
use crate::jobs::Loaded;
use crate::state::{Control, Gesture, R0_CARD, Workspace};
use crate::widgets::{ChartCard, Disclosure, Flag, ParameterSelect};

#[derive(Clone, Copy, PartialEq)]
pub enum Size {
    Small,
    Large,
}

/// The large chart, of the parameter last touched or picked.
#[component]
pub fn R0Card() -> impl IntoView {
    let workspace = Workspace::get();
    let curve =
        Memo::new(move |_| Loaded::Ok(workspace.exploration.result()?.curve.clone().ok_or(PageError::NoParameters)?));
    let marks = workspace.store.watch(move |scenario| {
        workspace
            .focus
            .get()
            .map(|parameter| published_marks(&workspace.model(), &scenario.options, parameter))
            .unwrap_or_default()
    });
    let labels = workspace.store.watch(move |scenario| words::run_labels(&workspace.model(), scenario));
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
        <ChartCard title=move || title.get() chart drag id=R0_CARD summarised=true>
            <div class="options">
                <ParameterSelect key=keys::X label="Against" chosen=workspace.focus />
            </div>
            <Disclosure summary="More options">
                <div class="options">
                    <Flag key=keys::LOCK label="Keep this parameter when I move other sliders" />
                    <Show when=move || workspace.model().has_infected_arrivals><Flag key=keys::OTHER label="Count infected arrivals as new infections too" /></Show>
                </div>
            </Disclosure>
        </ChartCard>
    }
}

fn title(model: &Description, parameter: ParameterId) -> String {
    format!("R₀ against {}", shown(&model.parameters[parameter].quantity.name))
}

/// The values that a paper gives, to set beside the computed ones.
pub fn published_marks(model: &Description, options: &Options, parameter: ParameterId) -> Vec<Layer> {
    let values = options.mark.get(&model.parameters[parameter].quantity.name);
    values
        .into_iter()
        .flatten()
        .map(|&at| Layer::Upright { at, ink: Ink::Series(6), label: format!("published {}", significant(at, 7)) })
        .collect()
}

/// `extra` goes under the curve.
pub fn r0_chart(model: &Description, curve: &Curve, size: Size, extra: Vec<Layer>) -> Loaded<Chart> {
    let quantity = &model.parameters[curve.parameter].quantity;
    if curve.zones.iter().all(|zone| !zone.regime.is_verdict()) {
        let (parameter, but_now) = (quantity.name.clone(), curve.present.1.is_finite());
        return Err(PageError::NoR0Along { parameter, but_now }.into());
    }
    let range = (curve.points[0].0, curve.points[curve.points.len() - 1].0);
    let place = |at: f64| significant(tidy(at, range.1 - range.0), THRESHOLD_DIGITS);
    let when_large = |text: &str| if size == Size::Large { text.to_owned() } else { String::new() };
    let mut layers: Vec<Layer> = curve.zones.iter().filter_map(|zone| zone_layer(zone, size)).collect();
    layers.push(Layer::Level { at: 1.0, label: when_large("R₀ = 1") });
    let pole = |&at: &f64| Layer::Upright { at, ink: Ink::Danger, label: format!("pole {}", place(at)) };
    layers.extend(curve.poles.iter().map(pole));
    let highest = extra
        .iter()
        .filter_map(|layer| if let Layer::Mark { at, .. } = layer { Some(1.05 * at.1) } else { None })
        .fold(0.0, f64::max);
    layers.extend(extra);
    let stroke = if curve.is_scattered { Stroke::Dots } else { Stroke::Solid };
    layers.push(Line { stroke, ..Line::new("R₀", Ink::Text, curve.points.clone()) }.into());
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
    let threshold = |&at: &f64| Layer::Mark { at: (at, 1.0), ink: Ink::Text, filled: false, label: place(at) };
    layers.push(match curve.present {
        (at, r0) if r0 <= top => Layer::Mark { at: (at, r0), ink: Ink::Danger, filled: true, label: when_large("now") },
        (at, _) => Layer::Upright { at, ink: Ink::Text, label: "now".into() },
    });
    layers.extend(curve.thresholds.iter().map(threshold));
    let (x, y) = (
        Axis::between(when_large(&words::label(quantity)), range),
        Axis { extent: Extent::Around(0.0, top), ..Axis::default() },
    );
    Ok(Chart::new(title(model, curve.parameter), curve_summary(model, curve), x, y, layers))
}

fn zone_layer(zone: &Zone, size: Size) -> Option<Layer> {
    let (ink, hatched, label) = match (zone.regime, size) {
        (Regime::DiesOut, _) => (Ink::Safe, false, "dies out"),
        (Regime::PastPole, Size::Large) => (Ink::Danger, true, "grows even with no transmission"),
        (Regime::PastPole, Size::Small) => (Ink::Danger, true, "always grows"),
        (Regime::NoVerdict, _) => (Ink::Muted, true, "no R₀"),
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
