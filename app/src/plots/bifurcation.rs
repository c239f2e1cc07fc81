//! The equilibria along one parameter, drawn against it or against R₀.

use leptos::prelude::*;
use rnought_api::description::{Description, Headcount};
use rnought_api::error::{AnalysisError, PageError};
use rnought_api::name::shown;
use rnought_api::protocol::{Bifurcate, Bifurcation, EachR0, Regime};
use rnought_api::tally::sorted;
use rnought_words::{self as words, bifurcation, diseases};

use crate::chart::{Axis, Chart, Extent, Ink, Layer, Line, Point, Stroke};
use crate::jobs::{Loaded, Resource};
use crate::state::{Control, Workspace};

/// The axis of R₀ goes at least so far, where R₀ does. Towards a pole it would flatten all else.
const R0_IN_SIGHT: f64 = 5.0;

/// Along the parameter in focus, as it follows the sliders, with the answer that it shows.
pub fn bifurcation_chart(workspace: Workspace, by_r0: Signal<bool>) -> (Memo<Loaded<Chart>>, Resource<Bifurcation>) {
    let diagram = Resource::ask(move || {
        let parameter = workspace.focus.get()?;
        Some((workspace.case_along(parameter)?, Bifurcate(parameter)))
    });
    let each = workspace.query(move || (by_r0.get() && workspace.model().diseases.len() > 1).then_some(EachR0));
    let chart = Memo::new(move |_| {
        workspace.focus.get().ok_or(PageError::NoParameters)?;
        let (model, diagram) = (workspace.model(), diagram.result()?);
        if model.headcount == Headcount::Unknown {
            return Err(AnalysisError::NoShares.into());
        }
        let across = if by_r0.get() {
            let r0 = match diagram.disease {
                Some(disease) => each.answer().and_then(|each| each[disease].number.clone().ok()),
                None => workspace.exploration.answer().and_then(|answer| answer.verdict.r0.clone().ok()),
            };
            Across::r0(&model, &diagram, r0.unwrap_or(f64::NAN))?
        } else {
            Across::parameter(&model, &diagram, workspace.value(Control::Parameter(diagram.parameter)))?
        };
        Ok(chart(&model, &diagram, across))
    });
    (chart, diagram)
}

/// For a chapter, with whether it is against R₀. It is not where another infection keeps R₀ above 1 all along.
pub fn chapter_bifurcation(model: &Description, diagram: &Bifurcation, value: f64, r0: f64) -> Loaded<(Chart, bool)> {
    if model.headcount == Headcount::Unknown {
        return Err(AnalysisError::NoShares.into());
    }
    let by_r0 = diagram.has_monotone_r0() || diagram.r0.iter().any(|point| point.1 < 1.0);
    let across = if by_r0 { Across::r0(model, diagram, r0)? } else { Across::parameter(model, diagram, value)? };
    let summary = bifurcation::summary(model, diagram, by_r0, false);
    Ok((Chart { summary, ..chart(model, diagram, across) }, by_r0))
}

/// All that depends on what the horizontal axis is.
struct Across {
    is_r0: bool,
    axis: Axis,
    present: f64,
    /// Each stretch of the disease-free state, and whether it is stable there.
    free: Vec<(f64, f64, bool)>,
}

impl Across {
    fn parameter(model: &Description, diagram: &Bifurcation, present: f64) -> Loaded<Self> {
        let range = diagram.range().ok_or(PageError::EmptyRange)?;
        let zones = diagram.zones.iter().filter(|zone| zone.regime.is_verdict());
        let free = zones.map(|zone| (zone.from, zone.to, zone.regime == Regime::DiesOut)).collect();
        let axis = Axis::between(words::axis_title(&model.parameters[diagram.parameter].quantity), range);
        Ok(Self { is_r0: false, axis, present, free })
    }

    fn r0(model: &Description, diagram: &Bifurcation, present: f64) -> Loaded<Self> {
        let parameter = model.parameters[diagram.parameter].quantity.name.clone();
        let defined = || diagram.r0.iter().map(|point| point.1).filter(|r0| r0.is_finite());
        let Some((low, high)) = defined().reduce(f64::min).zip(defined().reduce(f64::max)) else {
            return Err(PageError::NoR0Along { parameter, but_now: present.is_finite() }.into());
        };
        if high - low <= 1e-9 * high {
            return Err(PageError::R0StaysPut(parameter).into());
        }
        let marked = diagram.events.iter().map(|event| 1.2 * event.r0).chain([2.5 * present, 2.5 * low]);
        let top = high.min(marked.fold(R0_IN_SIGHT, f64::max));
        // With another disease, the disease-free state may be unstable below 1 too.
        let stretch = |stable: bool| {
            let zones = || diagram.zones.iter().filter(|zone| (zone.regime == Regime::DiesOut) == stable);
            let own = diagram.r0.iter().filter(|point| zones().any(|zone| (zone.from..=zone.to).contains(&point.0)));
            let own = sorted(own.map(|point| point.1));
            Some((*own.first()?, *own.last()?, stable))
        };
        let axis = Axis {
            extent: Extent::Around(low.min(0.9), top.max(1.1)),
            ..Axis::titled(diseases::r0_of(model, diagram.disease))
        };
        Ok(Self { is_r0: true, axis, present, free: [true, false].into_iter().filter_map(stretch).collect() })
    }

    fn of(&self, value: f64, r0: f64) -> f64 {
        if self.is_r0 { r0 } else { value }
    }
}

fn branch(name: &str, ink: Ink, stable: bool, points: Vec<Point>) -> Layer {
    let (word, stroke) = if stable { ("stable", Stroke::Solid) } else { ("unstable", Stroke::Dashed) };
    Line { stroke, kind: words::capitalised(word), ..Line::new(format!("{name}, {word}"), ink, points) }.into()
}

fn chart(model: &Description, diagram: &Bifurcation, across: Across) -> Chart {
    let mut layers = vec![Layer::Upright { at: across.present, ink: Ink::Muted, label: "now".into() }];
    let free = |&(from, to, stable): &_| branch("Disease-free", Ink::Series(0), stable, vec![(from, 0.0), (to, 0.0)]);
    layers.extend(across.free.iter().map(free));
    for points in &diagram.branches {
        let pairs: Vec<_> = points.array_windows::<2>().collect();
        for run in pairs.chunk_by(|a, b| a[1].stable == b[1].stable) {
            let points = [&run[0][0]].into_iter().chain(run.iter().map(|pair| &pair[1]));
            let points = points.map(|point| (across.of(point.value, point.r0), point.prevalence));
            layers.push(branch("Endemic", Ink::Danger, run[0][1].stable, points.collect()));
        }
    }
    let mark = |at: Point, kind: &str| {
        let place = if across.is_r0 { bifurcation::at_r0(at.0) } else { bifurcation::place(diagram, at.0) };
        Layer::Mark { at, ink: Ink::Text, filled: false, label: format!("{kind} {place}") }
    };
    if across.is_r0 {
        layers.push(Layer::Upright { at: 1.0, ink: Ink::Text, label: "R₀ = 1".into() });
    } else {
        layers.extend(diagram.thresholds.iter().map(|threshold| mark((threshold.0, 0.0), "branch point")));
    }
    for event in &diagram.events {
        layers.push(mark((across.of(event.value, event.r0), event.prevalence), bifurcation::event(event.kind).0));
    }
    let name = shown(&model.parameters[diagram.parameter].quantity.name);
    let title = if across.is_r0 {
        format!("Equilibria against {}, as {name} changes", across.axis.title)
    } else {
        format!("Equilibria along {name}")
    };
    let percent = diagram.branches.iter().flatten().all(|point| point.prevalence <= 1.0 + 1e-9);
    let edge = if let Extent::Around(_, top) = across.axis.extent { 1.25 * top } else { f64::INFINITY };
    let in_sight = diagram.branches.iter().flatten().filter(|point| across.of(point.value, point.r0) <= edge);
    let top = Some(in_sight.map(|point| point.prevalence).fold(0.0, f64::max)).filter(|top| *top > 0.0).unwrap_or(1.0);
    // On the axis itself, the dashes of the disease-free line would not show.
    let y = Axis { percent, ..Axis::between("Prevalence at equilibrium", (-0.04 * top, 1.06 * top)) };
    Chart::new(title, bifurcation::summary(model, diagram, across.is_r0, true), across.axis, y, layers)
        .with_footnote(bifurcation::footnote(model, diagram, across.is_r0))
        .plane()
}
