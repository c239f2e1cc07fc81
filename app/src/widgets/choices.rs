//! Buttons, check boxes, lists and number fields, most of them tied to an option of the scenario.

use leptos::prelude::*;
use rnought_solver::internal::number::{exact, significant};
use rnought_solver::internal::protocol::ALL_INFECTED;
use rnought_solver::internal::scenario::Key;

use super::NumberBox;
use crate::state::{Gesture, Store, Workspace};
use crate::words;

#[component]
pub fn Button(
    #[prop(into)] run: Callback<()>,
    #[prop(optional)] class: &'static str,
    /// For a screen reader and as a tip, where the button's own text says too little.
    #[prop(optional, into)]
    label: Option<String>,
    #[prop(optional, into)] disabled: Signal<bool>,
    children: Children,
) -> impl IntoView {
    view! { <button class=class title=label.clone() aria-label=label disabled=disabled on:click=move |_| run.run(())>{children()}</button> }
}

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
pub fn Flag(key: Key, label: &'static str) -> impl IntoView {
    let store = Store::get();
    view! { <Toggle on=store.flag(key) set=move |on| store.edit(|s| s.options.put_flag(key, on))>{label}</Toggle> }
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

/// Picks an option's value. The first choice is the default.
#[component]
pub fn Choice(key: Key, label: &'static str, choices: Choices) -> impl IntoView {
    let (store, first) = (Store::get(), choices.first().map(|choice| choice.0.clone()).unwrap_or_default());
    let chosen = store.watch(move |scenario| scenario.options.get(key).unwrap_or(&first).to_owned());
    view! { <Select label choices chosen set=move |value: String| store.set_option(key, value) /> }
}

/// Picks the parameter that an option names.
#[component]
pub fn ParameterSelect(key: Key, label: &'static str, #[prop(into)] chosen: Signal<Option<usize>>) -> impl IntoView {
    let workspace = Workspace::get();
    let choices = words::choices(workspace.model().parameters.iter().map(|parameter| &parameter.quantity));
    let chosen = Signal::derive(move || chosen.get().map(|index| workspace.parameter_name(index)).unwrap_or_default());
    view! { <Select label choices chosen set=move |value: String| workspace.store.set_option(key, value) /> }
}

/// Ticks the items of an option that is a list. The last one ticked stays.
#[component]
pub fn Ticks(
    key: Key,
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
            store.set_option(key, kept.chain(on.then(|| name.get_value())).collect::<Vec<_>>().join(","));
        };
        view! { <Toggle on disabled=move || on() && chosen.read().len() == 1 set>{label}</Toggle> }
    };
    view! { <fieldset class="ticks"><legend>{legend}</legend>{choices.into_iter().map(toggle).collect_view()}</fieldset> }
}

/// Picks the series that many runs are shown of.
#[component]
pub fn SeriesSelect() -> impl IntoView {
    let model = Workspace::get().model();
    let all = model.has_infected().then(|| (ALL_INFECTED.into(), words::series(&model, ALL_INFECTED)));
    view! { <Choice key=Key::Of label="Show" choices=all.into_iter().chain(words::choices(model.series())).collect() /> }
}

#[component]
pub fn NumberOption(key: Key, #[prop(into)] label: String, #[prop(into)] value: Signal<f64>) -> impl IntoView {
    let store = Store::get();
    let set = move |number: f64| {
        let (low, high) = key.bounds().unwrap_or_default();
        if !key.accepts(&exact(number)) {
            let kind = if (low..=high).contains(&number) { "a whole number " } else { "" };
            return Err(format!("It must be {kind}from {} to {}.", significant(low, 3), significant(high, 3)));
        }
        store.adjust(Gesture::Typing, key.name(), |scenario| scenario.options.put(key, exact(number)));
        Ok(())
    };
    view! { <NumberField label value set /> }
}

#[component]
pub fn NumberField(
    #[prop(into)] label: String,
    #[prop(into)] value: Signal<f64>,
    #[prop(into)] set: Callback<(f64,), Result<(), String>>,
) -> impl IntoView {
    let text = label.clone();
    view! { <div class="field"><span aria-hidden="true">{text}</span><NumberBox label value set /></div> }
}
