//! R₀ against one parameter, as a chart and as a card that sets the parameter.

use leptos::prelude::*;
use rnought_api::ParameterId;
use rnought_api::description::Description;
use rnought_api::error::PageError;
use rnought_api::name::shown;
use rnought_api::number::tidy;
use rnought_api::protocol::{Curve, EachCurve, InvasionCurve, InvasionNumbers, Regime, Zone};
use rnought_api::scenario::{Options, keys};
use rnought_words as words;
use rnought_words::number::significant;
use rnought_words::{THRESHOLD_DIGITS, curve_summary, diseases};

use crate::chart::{Axis, Chart, Extent, Ink, Layer, Line, Panel, Pick, Rows, Stroke, r0_top};
use crate::jobs::{Absence, Loaded, Resource};
use crate::state::{Control, Gesture, R0_CARD, Workspace};
use crate::widgets::{ChartCard, Disclosure, Flag, ParameterSelect, Select};

#[derive(Clone, Copy, PartialEq)]
pub enum Size {
    Small,
    Large,
}

/// The large chart, of the parameter last touched or picked.
#[component]
pub fn R0Card() -> impl IntoView {
    let workspace = Workspace::get();
    let (chart, disease) = (focused_r0_chart(workspace), workspace.chosen_disease());
    let title = Memo::new(move |_| {
        workspace.focus.get().map_or("R₀".into(), |index| title(&workspace.model(), disease.get(), index))
    });
    let drag = Callback::new(move |Pick { at: (value, _), .. }| {
        let drawn = workspace.exploration.answer().and_then(|answer| Some(answer.curve.as_ref()?.parameter));
        drawn.inspect(|&parameter| workspace.adjust(Gesture::Drag, Control::Parameter(parameter), value));
    });
    view! {
        <ChartCard title=move || title.get() chart drag id=R0_CARD summarised=true>
            <div class="options">
                <ParameterSelect key=keys::X label="Against" chosen=workspace.focus />
                {workspace.model().has_diseases().then(|| disease_select(workspace, disease))}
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

/// Against the parameter in focus, with the other runs, as it follows the sliders.
pub fn focused_r0_chart(workspace: Workspace) -> Memo<Loaded<Chart>> {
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
    let disease = workspace.chosen_disease();
    let by_disease = workspace.model().has_diseases().then(|| disease_chart(workspace, disease));
    Memo::new(move |_| {
        let curve = curve.get()?;
        if let Some(chart) = by_disease {
            return chart.get();
        }
        let mut extra = marks.get();
        for (index, other) in workspace.other_runs().iter().enumerate() {
            let Some((other, label)) = other
                .as_ref()
                .and_then(|run| run.curve.as_ref())
                .filter(|other| other.parameter == curve.parameter)
                .zip(labels.read().get(index + 1).cloned())
            else {
                continue;
            };
            // A run that differs only in this parameter has the same curve, and is a point on it.
            let differs =
                |&(at, r0): &(f64, f64)| curve.points.iter().any(|own| own.0 == at && (own.1 - r0).abs() > 1e-9 * r0);
            extra.extend(other.points.iter().any(differs).then(|| {
                Line {
                    stroke: Stroke::Faint(index),
                    key: label.clone(),
                    ..Line::new(format!("R₀ ({label})"), Ink::run(index + 1), other.points.clone())
                }
                .into()
            }));
            extra.push(Layer::Mark { at: other.present, ink: Ink::run(index + 1), filled: true, label });
        }
        let chart = r0_chart(&workspace.model(), &curve, Size::Large, extra)?;
        Ok(Chart { summary: format!("{} {}", chart.summary, chart.footnote).trim_end().into(), ..chart })
    })
}

fn disease_select(workspace: Workspace, disease: Memo<Option<usize>>) -> AnyView {
    let model = workspace.model();
    let name = move |disease: usize| workspace.model().diseases[disease].0.name.clone();
    let each = (0..model.diseases.len()).map(|disease| (name(disease), diseases::name(&model, disease)));
    let choices = [(String::new(), "Every disease".into())].into_iter().chain(each).collect();
    let set = move |name: String| workspace.store.set_option(keys::DISEASE, Some(name).filter(|name| !name.is_empty()));
    view! { <Select label="For" choices chosen=move || disease.get().map(name).unwrap_or_default() set /> }.into_any()
}

/// Every disease's R₀ or, for the one that is chosen, its R₀ and its invasion number.
fn disease_chart(workspace: Workspace, disease: Memo<Option<usize>>) -> Memo<Loaded<Chart>> {
    let curves = workspace.query(move || Some(EachCurve(vec![workspace.focus.get()?])));
    let invasion = Resource::ask(move || {
        let parameter = workspace.focus.get()?;
        Some((workspace.case_along(parameter)?, InvasionCurve { disease: disease.get()?, parameter }))
    });
    Memo::new(move |_| {
        let (model, curves) = (workspace.model(), curves.result()?);
        let curves = curves.first().ok_or(Absence::Loading)?;
        let Some(disease) = disease.get() else { return Ok(Chart::each_r0(&model, curves, true)) };
        let curve = &curves[disease];
        let numbers = invasion.current().ok().filter(|_| workspace.focus.get() == Some(curve.parameter));
        let numbers = numbers.filter(|numbers| numbers.points.iter().any(|point| point.1.is_finite()));
        let mut chart = r0_chart(&model, curve, Size::Large, Vec::new())?;
        chart.title = title(&model, Some(disease), curve.parameter);
        chart.summary = diseases::curve_summary(&model, curve, numbers.as_deref());
        numbers.inspect(|numbers| add_invasion(&mut chart.panels[0], curve, numbers));
        Ok(chart)
    })
}

fn add_invasion(panel: &mut Panel, curve: &Curve, InvasionNumbers { points, thresholds }: &InvasionNumbers) {
    let (ink, top) = (Ink::Series(3), r0_top(curve));
    let now = points.iter().find(|point| point.0 >= curve.present.0).map_or(0.0, |point| point.1);
    let top = top.max(1.1 * now).min(4.0 * top);
    panel.y.extent = Extent::Around(0.0, top);
    for layer in &mut panel.layers {
        if let Layer::Zone { ink: Ink::Safe, label, .. } = layer {
            *label = "alone, a few cases die\u{a0}out".into();
        }
    }
    let seen: Vec<_> = points.iter().filter(|point| point.1 <= top).collect();
    let note = seen.get(seen.len() * 2 / 3).map(|&&at| Layer::Note { at, ink, label: "invasion number".into() });
    let mark = |&at: &f64| Layer::Mark { at: (at, 1.0), ink, filled: false, label: significant(at, THRESHOLD_DIGITS) };
    panel.layers.push(Line { stroke: Stroke::Dashed, ..Line::new("Invasion number", ink, points.clone()) }.into());
    panel.layers.extend(note.into_iter().chain(thresholds.iter().map(mark)));
}

fn title(model: &Description, disease: Option<usize>, parameter: ParameterId) -> String {
    format!("{} against {}", diseases::r0_of(model, disease), shown(&model.parameters[parameter].quantity.name))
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
    let is_shaded = !layers.is_empty();
    layers.push(Layer::Level { at: 1.0, label: when_large("R₀ = 1") });
    let pole = |&at: &f64| Layer::Upright { at, ink: Ink::Danger, label: format!("pole {}", place(at)) };
    layers.extend(curve.poles.iter().map(pole));
    let highest = extra
        .iter()
        .filter_map(|layer| if let Layer::Mark { at, .. } = layer { Some(1.05 * at.1) } else { None })
        .fold(0.0, f64::max);
    let has_others = extra.iter().any(|layer| matches!(layer, Layer::Line(_)));
    layers.extend(extra);
    let stroke = if curve.is_scattered { Stroke::Dots } else { Stroke::Solid };
    let key = if has_others { "now".into() } else { String::new() };
    layers.push(Line { stroke, key, ..Line::new("R₀", Ink::Text, curve.points.clone()) }.into());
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
    let top = r0_top(curve).max(highest.min(4.0 * r0_top(curve)));
    let threshold = |&at: &f64| Layer::Mark { at: (at, 1.0), ink: Ink::Text, filled: false, label: place(at) };
    layers.push(match curve.present {
        (at, r0) if r0 <= top => Layer::Mark { at: (at, r0), ink: Ink::Danger, filled: true, label: when_large("now") },
        (at, _) => Layer::Upright { at, ink: Ink::Text, label: "now".into() },
    });
    layers.extend(curve.thresholds.iter().map(threshold));
    let (x, y) = (
        Axis::between(when_large(&words::axis_title(quantity)), range),
        Axis { extent: Extent::Around(0.0, top), ..Axis::default().measuring("R₀") },
    );
    Ok(Chart::new(title(model, None, curve.parameter), curve_summary(model, curve), x, y, layers)
        .with_footnote(if has_others && is_shaded { "The shading is for the solid line." } else { "" })
        .with_rows(Rows::Shared))
}

fn zone_layer(zone: &Zone, size: Size) -> Option<Layer> {
    let (ink, hatched, label) = match (zone.regime, size) {
        (Regime::DiesOut, Size::Large) => (Ink::Safe, false, "a few cases die\u{a0}out"),
        (Regime::DiesOut, Size::Small) => (Ink::Safe, false, "R₀ < 1"),
        (Regime::PastPole, Size::Large) => (Ink::Danger, true, "grows even with no transmission"),
        (Regime::PastPole, Size::Small) => (Ink::Danger, true, "always grows"),
        (Regime::NoVerdict, _) => (Ink::Muted, true, "no R₀"),
        (Regime::TakesHold | Regime::Balanced, _) => return None,
    };
    Some(Layer::Zone { from: zone.from, to: zone.to, ink, hatched, label: label.into() })
}
