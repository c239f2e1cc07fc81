//! Links, check boxes, lists and number fields, most of them tied to an option of the scenario.

use leptos::prelude::*;
use rnought_api::error::FieldError;
use rnought_api::scenario::{Key, Named, Options, TimeUnit, form, keys};
use rnought_api::{ParameterId, SeriesId};

use super::NumberBox;
use crate::lists;
use crate::state::{Gesture, Store, Workspace};

/// Following it changes the address, which the store then opens.
#[component]
pub fn ScenarioLink(link: String, children: Children) -> impl IntoView {
    view! { <a href=format!("#{link}")>{children()}</a> }
}

#[component]
pub fn Toggle(
    #[prop(into)] on: Signal<bool>,
    #[prop(into)] set: Callback<(bool,)>,
    /// A class that colours it.
    #[prop(optional, into)]
    ink: String,
    #[prop(optional, into)] disabled: Signal<bool>,
    children: Children,
) -> impl IntoView {
    view! {
        <label class=format!("toggle {ink}")>
            <input type="checkbox" prop:checked=on disabled=disabled on:change:target=move |event| set.run((event.target().checked(),)) />
            <span>{children()}</span>
        </label>
    }
}

#[component]
pub fn Flag(key: Key<form::Flag>, label: &'static str) -> impl IntoView {
    let store = Store::get();
    view! { <Toggle on=store.option(key) set=move |on| store.set_option(key, on)>{label}</Toggle> }
}

/// Each choice's value and its text.
pub type Choices = Vec<(String, String)>;

pub fn choices(pairs: &[(&str, &str)]) -> Choices {
    pairs.iter().map(|(value, text)| (value.to_string(), text.to_string())).collect()
}

#[component]
pub fn Select(
    #[prop(into)] label: String,
    choices: Choices,
    #[prop(into)] chosen: Signal<String>,
    #[prop(into)] set: Callback<(String,)>,
) -> impl IntoView {
    let option = move |(value, text): (String, String)| view! { <option value=value.clone() prop:selected=move || *chosen.read() == value>{text}</option> };
    view! {
        <label class="field">
            <span>{label}</span>
            <select on:change:target=move |event| set.run((event.target().value(),))>{choices.into_iter().map(option).collect_view()}</select>
        </label>
    }
}

/// Picks an option's value, from these and their texts.
#[component]
pub fn Choice<T: Named>(
    key: Key<form::OneOf<T>>,
    label: &'static str,
    choices: &'static [(T, &'static str)],
) -> impl IntoView {
    let store = Store::get();
    let choices = choices.iter().map(|(value, text)| (value.name().into(), text.to_string())).collect();
    let chosen = store.watch(move |scenario| (key.get)(&scenario.options).name().to_owned());
    view! { <Select label choices chosen set=move |name: String| store.set_option(key, T::named(&name).unwrap_or_default()) /> }
}

#[component]
pub fn UnitSelect(
    label: &'static str,
    /// What stands there until a unit is chosen.
    none: &'static str,
    #[prop(into)] chosen: Signal<Option<TimeUnit>>,
    #[prop(into)] set: Callback<(Option<TimeUnit>,)>,
) -> impl IntoView {
    let is_open = Memo::new(move |_| chosen.read().is_none());
    move || {
        let units = TimeUnit::ALL.iter().rev().map(|unit| (unit.name().into(), unit.name().into()));
        let choices = is_open.get().then(|| (String::new(), none.into())).into_iter().chain(units).collect();
        view! { <Select label choices chosen=move || chosen.get().map_or("", TimeUnit::name).to_owned() set=move |name: String| set.run((TimeUnit::named(&name),)) /> }
    }
}

/// Picks the parameter that an option names.
#[component]
pub fn ParameterSelect(
    key: Key<form::Name>,
    label: &'static str,
    #[prop(into)] chosen: Signal<Option<ParameterId>>,
) -> impl IntoView {
    let workspace = Workspace::get();
    let offered = Memo::new(move |_| lists::offered_with(&workspace.model(), chosen.get()));
    let chosen = Signal::derive(move || chosen.get().map(|index| workspace.parameter_name(index)).unwrap_or_default());
    move || {
        let choices = lists::parameters(&workspace.model(), offered.get());
        view! { <Select label choices chosen set=move |value: String| workspace.store.set_option(key, Some(value)) /> }
    }
}

/// Ticks the items of an option that is a list. The last one ticked stays.
#[component]
pub fn Ticks(
    key: Key<form::List>,
    legend: &'static str,
    choices: Choices,
    #[prop(into)] chosen: Signal<Vec<String>>,
) -> impl IntoView {
    let store = Store::get();
    let toggle = move |(name, label): (String, String)| {
        let name = StoredValue::new(name);
        let on = move || chosen.read().contains(&name.read_value());
        let set = move |on: bool| {
            let kept = chosen.get().into_iter().filter(|other| *other != *name.read_value());
            store.set_option(key, kept.chain(on.then(|| name.get_value())).collect());
        };
        view! { <Toggle on disabled=move || on() && chosen.read().len() == 1 set>{label}</Toggle> }
    };
    view! { <fieldset class="ticks"><legend>{legend}</legend>{choices.into_iter().map(toggle).collect_view()}</fieldset> }
}

/// Picks the series that many runs are shown of. One that only a link can name is listed while it is chosen.
#[component]
pub fn SeriesSelect() -> impl IntoView {
    let workspace = Workspace::get();
    let store = workspace.store;
    let series = store.watch(move |scenario| lists::chosen_series(&workspace.model(), &scenario.options));
    let by_link = Memo::new(move |_| {
        Some(series.get())
            .filter(|series| *series != SeriesId::AllInfected && !workspace.model().offered_series().contains(series))
    });
    move || {
        let model = workspace.model();
        let all = model
            .has_infected()
            .then_some(SeriesId::AllInfected)
            .into_iter()
            .chain(model.offered_series())
            .chain(by_link.get());
        let choices = lists::series(&model, all);
        let chosen = move || workspace.model().series_name(series.get()).to_owned();
        view! { <Select label="Show" choices chosen set=move |name: String| store.set_option(keys::OF, Some(name)) /> }
    }
}

#[component]
pub fn NumberOption(
    key: Key<form::Number>,
    #[prop(into)] label: String,
    #[prop(into)] value: Signal<f64>,
    /// A change that goes with it, and is made first.
    #[prop(default = |_| ())]
    first: fn(&mut Options),
    #[prop(optional)] in_percent: bool,
) -> impl IntoView {
    let store = Store::get();
    let set = move |number: f64| {
        let form::Number { low, high, .. } = key.form;
        match number {
            _ if key.form.accepts(number) => store.adjust(Gesture::Typing, key.name, |scenario| {
                first(&mut scenario.options);
                *(key.get_mut)(&mut scenario.options) = Some(number);
            }),
            _ if (low..=high).contains(&number) => return Err(FieldError::NotWhole { low, high }),
            _ => return Err(FieldError::OutOfBounds { low, high }),
        }
        Ok(())
    };
    view! { <NumberField label value set in_percent /> }
}

#[component]
pub fn NumberField(
    #[prop(into)] label: String,
    #[prop(into)] value: Signal<f64>,
    #[prop(into)] set: Callback<(f64,), Result<(), FieldError>>,
    #[prop(optional)] in_percent: bool,
) -> impl IntoView {
    let text = label.clone();
    view! { <div class="field"><span aria-hidden="true">{text}</span><NumberBox label value set in_percent /></div> }
}
