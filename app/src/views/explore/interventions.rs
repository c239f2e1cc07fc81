//! Interventions that are added without typing, and dragged along the time axis.

use leptos::prelude::*;
use rnought_api::error::FieldError;
use rnought_api::number::rounded;
use rnought_api::scenario::{Change, MOST_CHANGES};
use rnought_words as words;

use crate::chart::Pick;
use crate::lists;
use crate::state::{Control, Gesture, Workspace};
use crate::widgets::{Button, Card, NumberField, Select, Toggle, caption, choices};

/// A press takes hold of a line within this share of the time span.
const REACH: f64 = 0.06;

#[component]
pub fn AddIntervention() -> impl IntoView {
    let workspace = Workspace::get();
    let add = move || {
        let Some(parameter) = workspace.focus.get() else { return };
        let ((start, end), scales) = (workspace.span(), workspace.value(Control::Parameter(parameter)) != 0.0);
        let amount = if scales { 2.0 } else { 0.5 * workspace.reach(parameter).1 };
        let change = Change {
            parameter: workspace.parameter_name(parameter),
            amount,
            scales,
            from: start + rounded(0.1 * (end - start), 1),
            to: None,
        };
        workspace.store.edit(|scenario| scenario.values.changes.push(change));
    };
    let disabled = workspace
        .store
        .watch(move |scenario| scenario.values.changes.len() >= MOST_CHANGES || workspace.featured.is_none());
    view! { <Button class="quiet" disabled run=add>"+ Intervention"</Button> }
}

pub fn dragging(workspace: Workspace) -> Callback<Pick> {
    // An intervention, and whether it is its end that is held.
    let held = StoredValue::new(None::<(usize, bool)>);
    Callback::new(move |Pick { at: (time, _), first, .. }| {
        if first {
            let (changes, (start, end)) = (workspace.store.now().values.changes, workspace.span());
            let lines = changes
                .iter()
                .enumerate()
                .flat_map(|(index, change)| [(index, false, Some(change.from)), (index, true, change.to)]);
            let near = lines
                .filter_map(|(index, is_end, at)| Some(((index, is_end), (at? - time).abs())))
                .filter(|line| line.1 <= REACH * (end - start));
            held.set_value(near.min_by(|a, b| a.1.total_cmp(&b.1)).map(|line| line.0));
        }
        let Some((index, is_end)) = held.get_value() else { return };
        workspace.store.adjust(Gesture::Drag, "intervention", |scenario| {
            match scenario.values.changes.get_mut(index) {
                Some(change) if is_end && time > change.from => change.to = Some(time),
                Some(change) if !is_end && change.to.is_none_or(|to| time < to) => change.from = time,
                _ => {}
            }
        });
    })
}

#[component]
pub fn Interventions() -> impl IntoView {
    let count = Workspace::get().store.watch(|scenario| scenario.values.changes.len());
    view! {
        <Card title="Interventions" id="interventions">
            {move || (0..count.get()).map(|index| view! { <Row index /> }).collect_view()}
            {caption("Each changes a parameter from its slider’s value. Where two overlap on one parameter, the later in this list holds.")}
        </Card>
    }
}

#[component]
fn Row(index: usize) -> impl IntoView {
    let workspace = Workspace::get();
    let (store, model) = (workspace.store, workspace.model());
    let change = store.watch(move |scenario| scenario.values.changes.get(index).cloned());
    let number = move |read: fn(&Change) -> f64| Signal::derive(move || change.read().as_ref().map_or(0.0, read));
    let edit = move |edit: &dyn Fn(&mut Change)| {
        let Some(mut change) = change.get_untracked() else { return Ok(()) };
        edit(&mut change);
        if change.to.is_some_and(|to| to <= change.from) {
            return Err(FieldError::EmptyIntervention);
        }
        store.adjust(Gesture::Typing, "intervention", |scenario| scenario.values.changes[index] = change);
        Ok(())
    };
    let ends = Memo::new(move |_| change.read().as_ref().is_some_and(|change| change.to.is_some()));
    let set_ends = move |on: bool| {
        let (start, end) = workspace.span();
        _ = edit(&|change| change.to = on.then(|| change.from + rounded(0.2 * (end - start), 1)));
    };
    let parameters = lists::quantities(model.parameters.iter().map(|parameter| &parameter.quantity));
    let (parameter, way) = (
        move || change.get().map(|change| change.parameter).unwrap_or_default(),
        move || change.get().is_some_and(|change| change.scales).to_string(),
    );
    view! {
        <div class="options" role="group" aria-label=format!("Intervention {}", index + 1)>
            <NumberField label=format!("From {}", words::one_unit(&model)) value=number(|change| change.from) set=move |from| edit(&|change| change.from = from) />
            <Select label="change" choices=parameters chosen=Signal::derive(parameter) set=move |name: String| _ = edit(&|change| change.parameter = name.clone()) />
            <Select label="by" choices=choices(&[("true", "multiplying it"), ("false", "replacing it")]) chosen=Signal::derive(way) set=move |way: String| _ = edit(&|change| change.scales = way == "true") />
            <NumberField label="with" value=number(|change| change.amount) set=move |amount| edit(&|change| change.amount = amount) />
            <Toggle on=ends set=set_ends>"and end it"</Toggle>
            <Show when=move || ends.get()><NumberField label="at" value=number(|change| change.to.unwrap_or(0.0)) set=move |to| edit(&|change| change.to = Some(to)) /></Show>
            <Button class="quiet" label=format!("Remove intervention {}", index + 1) run=move || store.edit(|scenario| _ = scenario.values.changes.remove(index))>"Remove"</Button>
        </div>
    }
}
