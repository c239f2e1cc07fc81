//! Adds an intervention or a target without typing, and drags an intervention along the time axis.

use leptos::prelude::*;
use rnought_api::description::Description;
use rnought_api::name::is_scale;
use rnought_api::number::rounded;
use rnought_api::scenario::{Aim, Change, MOST_CHANGES, NewValue};
use rnought_api::{OutputId, ParameterId, SeriesId};

use super::reach;
use crate::chart::Pick;
use crate::plots::Charted;
use crate::state::{Control, Gesture, Stage, Workspace};
use crate::widgets::Button;

/// A press takes hold of a line within this share of the time span.
const REACH: f64 = 0.06;

/// A round length of time, of about this share of the span.
pub fn part_of_span(workspace: Workspace, share: f64) -> f64 {
    let (start, end) = workspace.span();
    rounded(share * (end - start), 1)
}

/// Half the slider's value if more of it raises R₀, and otherwise twice, unless the value is zero.
pub fn helpful(workspace: Workspace, parameter: ParameterId) -> NewValue {
    let raises_r0 = workspace.curve(parameter).is_ok_and(|curve| {
        let (value, r0) = curve.present;
        curve.points.iter().rfind(|point| point.0 < 0.99 * value).is_some_and(|below| below.1 < r0)
    });
    let model = workspace.model();
    // Multiplying a table of zeros would do nothing.
    if let Some(family) = model.scaled_by(parameter).filter(|&family| workspace.is_all_zero(family)) {
        let family = &model.groups.families[family];
        let amount = 0.5 * model.parameters[family.elements.start].range.1;
        return NewValue { parameter: family.pattern(&model.groups, None), amount, scales: false };
    }
    let scales = workspace.value(Control::Parameter(parameter)) != 0.0;
    let amount = match (scales, raises_r0) {
        (true, true) => 0.5,
        (true, false) => 2.0,
        (false, _) => 0.5 * workspace.reach(parameter).1,
    };
    NewValue { parameter: changed_name(workspace, parameter, scales), amount, scales }
}

/// Multiplying a scale is multiplying each element, which can then be narrowed to one group.
pub fn changed_name(workspace: Workspace, parameter: ParameterId, multiplies: bool) -> String {
    let name = workspace.parameter_name(parameter);
    if multiplies && is_scale(&name) { reach::everyone(&workspace.model(), &name) } else { name }
}

#[component]
pub fn AddIntervention() -> impl IntoView {
    let (workspace, stage) = (Workspace::get(), Stage::get());
    let add = move || {
        let Some(parameter) = workspace.focus.get() else { return };
        let from = workspace.span().0 + part_of_span(workspace, 0.1);
        let change = Change::Sudden { value: helpful(workspace, parameter), from, to: None };
        workspace.store.edit(|scenario| scenario.values.changes.push(change));
        stage.reveal("interventions");
    };
    let disabled = workspace
        .store
        .watch(move |scenario| scenario.values.changes.len() >= MOST_CHANGES || workspace.featured.is_none());
    view! { <Button class="quiet" disabled run=add>"+ Intervention"</Button> }
}

/// Whether a series of the present run is a share, and so is best given in percent.
pub fn is_share(workspace: Workspace, series: SeriesId) -> bool {
    let stays_within = |output: OutputId| {
        let answer = workspace.exploration.answer()?;
        let values = &answer.paths.as_ref().ok()?.outputs[output];
        Some(!values.is_empty() && values.iter().all(|value| value.is_nan() || (-1e-9..=1.0 + 1e-9).contains(value)))
    };
    match series {
        SeriesId::Output(output) if !workspace.model().total_ids().any(|total| total == output) => {
            stays_within(output).unwrap_or(false)
        }
        _ => series == SeriesId::ShareInfected,
    }
}

/// Something to start from: 95% for a share that is already high, twice a low coverage, and otherwise half of what the
/// run comes to.
pub fn first_aim(workspace: Workspace, series: SeriesId, at: f64) -> f64 {
    let present = workspace.exploration.answer().and_then(|answer| {
        let paths = answer.paths.as_ref().ok()?;
        let row = paths.times.partition_point(|time| *time < at).min(paths.times.len().checked_sub(1)?);
        paths.series(series).get(row).copied().filter(|value| value.is_finite())
    });
    match present.unwrap_or(0.0) {
        0.4..0.95 if is_share(workspace, series) => 0.95,
        present @ ..0.4 if workspace.model().series_name(series).contains("coverage") => rounded(2.0 * present, 1),
        present => rounded(0.5 * present, 2),
    }
}

/// Such a series is drawn unless it is hidden, and any other only if it is shown.
pub fn is_charted_class(model: &Description, name: &str) -> bool {
    Charted::new(model).classes.iter().any(|class| class.quantity.name == name)
}

#[component]
pub fn AddTarget() -> impl IntoView {
    let (workspace, stage) = (Workspace::get(), Stage::get());
    let add = move || {
        let (Some(parameter), model) = (workspace.focus.get(), workspace.model()) else { return };
        let output = (model.outputs.len() > model.totals && model.summed_by(OutputId(0)).is_none())
            .then_some(SeriesId::Output(OutputId(0)));
        let series = output
            .or(model.has_infected().then_some(SeriesId::AllInfected))
            .or(model.leading_series().first().copied());
        let Some(series) = series else { return };
        let half = part_of_span(workspace, 0.2);
        let (from, at) = (model.span.0 + half, model.span.0 + 2.0 * half);
        let (name, value) = (model.series_name(series).to_owned(), first_aim(workspace, series, at));
        let aim =
            Aim { series: name.clone(), value, at, parameter: workspace.parameter_name(parameter), from: Some(from) };
        workspace.store.edit(|scenario| {
            scenario.options.target = Some(aim);
            if !is_charted_class(&model, &name) && !scenario.options.show.contains(&name) {
                scenario.options.show.push(name);
            }
        });
        stage.reveal("target");
    };
    let disabled =
        workspace.store.watch(move |scenario| scenario.options.target.is_some() || workspace.featured.is_none());
    view! { <Button class="quiet" disabled run=add>"+ Target"</Button> }
}

pub fn dragging(workspace: Workspace) -> Callback<Pick> {
    // An intervention, and whether it is its end that is held.
    let held = StoredValue::new(None::<(usize, bool)>);
    Callback::new(move |Pick { at: (time, _), first, .. }| {
        if first {
            let (changes, (start, end)) = (workspace.store.now().values.changes, workspace.span());
            let lines = changes.iter().map(Change::times).enumerate();
            let near = lines
                .flat_map(|(index, [from, to])| [((index, false), from), ((index, true), to)])
                .filter_map(|(line, at)| Some((line, (at? - time).abs())))
                .filter(|line| line.1 <= REACH * (end - start));
            held.set_value(near.min_by(|a, b| a.1.total_cmp(&b.1)).map(|line| line.0));
        }
        let Some((index, is_end)) = held.get_value() else { return };
        workspace.store.adjust(Gesture::Drag, "intervention", |scenario| {
            let Some(change) = scenario.values.changes.get_mut(index) else { return };
            let mut moved = change.clone();
            moved.set_time(is_end, time);
            if moved.fault().is_none() {
                *change = moved;
            }
        });
    })
}
