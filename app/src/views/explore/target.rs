//! A target, and the value of a parameter that meets it.

use leptos::prelude::*;
use rnought_api::SeriesId;
use rnought_api::error::FieldError;
use rnought_api::number::rounded;
use rnought_api::protocol::Meet;
use rnought_api::scenario::{Aim, Change, MOST_CHANGES, NewValue, Pin, Scenario, keys};
use rnought_words as words;

use super::adding::{first_aim, is_charted_class, is_share, part_of_span};
use crate::jobs::{Case, Resource};
use crate::lists;
use crate::state::{Control, Gesture, Stage, Workspace};
use crate::widgets::{Button, Card, NumberField, Select, Toggle, or_reason};

/// Of a value that is applied. It then meets the target as closely as any chart or table shows.
const DIGITS: usize = 6;

#[component]
pub fn Target() -> impl IntoView {
    let workspace = Workspace::get();
    let (store, aim) = (workspace.store, workspace.store.option(keys::TARGET));
    let as_share = Memo::new(move |_| {
        aim.read()
            .as_ref()
            .and_then(|aim| workspace.model().series_named(&aim.series))
            .is_some_and(|series| is_share(workspace, series))
    });
    // The answer keeps its question beside it, so that the sentence is never of two different targets.
    let met = Resource::new(
        move || workspace.case().zip(aim.get()).filter(|_| !workspace.moving.get()),
        async |(case, aim): (Case, Aim), reporter| {
            let met = case.ask(Meet(aim.clone())).await?;
            reporter.show((aim, met), 1.0);
            Ok(())
        },
    );
    let sentence = move || {
        or_reason(met.result().map(|answer| {
            view! { <p class="headline" role="status">{words::target(&workspace.model(), &answer.0, &answer.1, as_share.get())}</p> }.into_any()
        }))
    };
    let planned = move || {
        let answer = met.current().ok().filter(|answer| !answer.1.is_flat)?;
        store.with(|scenario| {
            with_plan(workspace, scenario, &answer.0, rounded(answer.1.parameter, DIGITS))
                .filter(|new| new.values != scenario.values)
        })
    };
    let stage = Stage::get();
    let apply = move || {
        let Some(new) = planned() else { return };
        store.edit(|scenario| *scenario = new);
        stage.reveal("comparison");
    };
    let verb = move || if met.answer().is_some_and(|answer| !answer.1.is_met) { "Use the nearest" } else { "Use this" };
    view! {
        <Card title="Target" id="target" stale=met.stale>
            <Fields aim as_share />
            {sentence}
            <div class="options">
                <Button disabled=Signal::derive(move || planned().is_none()) run=apply>{verb}</Button>
                <Button class="quiet" run=move || store.set_option(keys::TARGET, None)>"Remove the target"</Button>
            </div>
        </Card>
    }
}

/// The scenario with this value for the target's parameter. `None` if there is no room for one more intervention.
fn with_plan(workspace: Workspace, scenario: &Scenario, aim: &Aim, amount: f64) -> Option<Scenario> {
    let mut scenario = scenario.clone();
    let Some(from) = aim.from else {
        // The slider moves, so what the plan is compared with must be kept.
        if scenario.pins.is_empty() {
            scenario.pins.push(Pin { values: scenario.values.clone(), ..Pin::default() });
        }
        workspace.put(&mut scenario, Control::Parameter(workspace.model().parameter(&aim.parameter)?), Some(amount));
        return Some(scenario);
    };
    let changes = &mut scenario.values.changes;
    // One that starts no earlier would be overridden from its first moment.
    changes.retain(|change| !matches!(change, Change::Gradual { value, from: own, .. } if value.parameter == aim.parameter && *own >= from));
    changes.push(Change::Gradual {
        value: NewValue { parameter: aim.parameter.clone(), amount, scales: false },
        from,
        to: aim.at,
    });
    (changes.len() <= MOST_CHANGES).then_some(scenario)
}

#[component]
fn Fields(aim: Memo<Option<Aim>>, as_share: Memo<bool>) -> impl IntoView {
    let workspace = Workspace::get();
    let (store, model) = (workspace.store, workspace.model());
    let edit = move |edit: &dyn Fn(&mut Aim)| {
        let Some(mut aim) = aim.get_untracked() else { return Ok(()) };
        edit(&mut aim);
        if aim.from.is_some_and(|from| from >= aim.at) {
            return Err(FieldError::EmptyIntervention);
        }
        store.adjust(Gesture::Typing, "target", |scenario| {
            let shown = &mut scenario.options.show;
            let is_new = scenario.options.target.as_ref().is_none_or(|old| old.series != aim.series);
            let is_drawn = is_charted_class(&workspace.model(), &aim.series) || aim.series == SeriesId::NEW_INFECTIONS;
            if is_new && !is_drawn && !shown.contains(&aim.series) {
                shown.push(aim.series.clone());
            }
            if let Some(old) = scenario.options.target.as_ref().filter(|_| aim.from.is_none()) {
                // The gradual change that met the target would override any value that is tried.
                scenario.values.changes.retain(|change| {
                    change.times() != [old.from, Some(old.at)]
                        || !matches!(change, Change::Gradual { value, .. } if value.parameter == old.parameter)
                });
            }
            scenario.options.target = Some(aim);
        });
        Ok(())
    };
    let text = move |part: fn(Aim) -> String| Signal::derive(move || aim.get().map(part).unwrap_or_default());
    let number = move |part: fn(Aim) -> Option<f64>| Signal::derive(move || aim.get().and_then(part).unwrap_or(0.0));
    let derived = [SeriesId::AllInfected, SeriesId::ShareInfected, SeriesId::NewInfections];
    let series = model.offered_series().into_iter().chain(derived.into_iter().filter(|_| model.has_infected()));
    let series = lists::series(&model, series);
    let set_series = move |name: String| {
        let Some(series) = workspace.model().series_named(&name) else { return };
        _ = edit(&|aim| (aim.series, aim.value) = (name.clone(), first_aim(workspace, series, aim.at)));
    };
    let value = move || {
        let (label, scale) = if as_share.get() { ("reaches (%)", 100.0) } else { ("reaches", 1.0) };
        let value = move || rounded(scale * aim.get().map_or(0.0, |aim| aim.value), 15);
        view! { <NumberField label value in_percent=as_share.get() set=move |value: f64| edit(&|aim| aim.value = rounded(value / scale, 15)) /> }
    };
    let is_gradual = Memo::new(move |_| aim.read().as_ref().is_some_and(|aim| aim.from.is_some()));
    let set_gradual = move |on: bool| _ = edit(&|aim| aim.from = on.then(|| aim.at - part_of_span(workspace, 0.2)));
    let (parameters, unit) =
        (lists::parameters(&model, model.offered_parameters()), words::one_unit(&model).to_owned());
    view! {
        <div class="options" role="group" aria-label="Target">
            <Select label="Series" choices=series chosen=text(|aim| aim.series) set=set_series />
            {value}
            <NumberField label=format!("by {unit}") value=number(|aim| Some(aim.at)) set=move |at| edit(&|aim| aim.at = at) />
            <Select label="by changing" choices=parameters chosen=text(|aim| aim.parameter) set=move |name: String| _ = edit(&|aim| aim.parameter = name.clone()) />
            <Toggle on=is_gradual set=set_gradual>"gradually"</Toggle>
            <Show when=move || is_gradual.get()>
                <NumberField label=format!("from {unit}") value=number(|aim| aim.from) set=move |from| edit(&|aim| aim.from = Some(from)) />
            </Show>
        </div>
    }
}
