//! What each series measures, in which unit, and when the model starts.

use leptos::prelude::*;
use rnought_solver::internal::number::{exact, significant};
use rnought_solver::internal::protocol::{ALL_INFECTED, Description, NEW_INFECTIONS, SHARE_INFECTED};
use rnought_solver::internal::scenario::{Key, Series};
use rnought_solver::internal::{calendar, name};

use crate::state::Workspace;
use crate::widgets::{Button, Card, Choices, NumberOption, Select, caption, choices};
use crate::words;

const UNITS: [(&str, &str); 7] = [
    ("1", "the model’s own unit"),
    ("0.01", "percent"),
    ("0.001", "per 1,000"),
    ("0.00001", "per 100,000"),
    ("1000", "thousands"),
    ("1000000", "millions"),
    ("1e-6", "people, for a model in millions"),
];

fn targets(model: &Description) -> Choices {
    let derived = [
        (ALL_INFECTED, "All infected"),
        (SHARE_INFECTED, "Share infected"),
        (NEW_INFECTIONS, "New infections per period"),
    ];
    choices(if model.has_infected() { &derived } else { &[] })
        .into_iter()
        .chain(words::choices(model.series()))
        .collect()
}

/// With a first guess at what it measures.
pub fn guessed(model: &Description, series: &Series) -> Series {
    let label = series.label.to_lowercase();
    let named =
        model.series().find(|own| name::same(&own.name, &series.label) || (own.description.to_lowercase() == label));
    let target = match named {
        Some(own) => &own.name,
        None if !model.has_infected() => &model.classes[0].quantity.name,
        None if label.contains("new ") || label.contains("incidence") => NEW_INFECTIONS,
        None if series.unit == 0.01 || label.contains("prevalence") => SHARE_INFECTED,
        None => ALL_INFECTED,
    };
    // No share is above 1, so such values are in percent.
    let is_percent = (target == SHARE_INFECTED || target == "prevalence")
        && series.points.iter().any(|point| point.value > Some(1.0));
    Series { target: target.into(), unit: if is_percent { 0.01 } else { series.unit }, ..series.clone() }
}

pub fn time_text(series: &Series, time: f64) -> String {
    if series.calendar { calendar::shown(time) } else { significant(time, 6) }
}

/// `31 points, from 1990 to 2020`.
pub fn extent(series: &Series) -> String {
    let [first, last] = [series.points.first(), series.points.last()]
        .map(|point| point.map(|point| time_text(series, point.time)).unwrap_or_default());
    if first == last {
        format!("1 point, at {first}")
    } else {
        format!("{} points, from {first} to {last}", significant(series.points.len() as f64, 6))
    }
}

#[component]
pub fn Matching(#[prop(into)] series: Signal<Series>, #[prop(into)] set: Callback<(Series,)>) -> impl IntoView {
    let (mut units, own) = (choices(&UNITS), exact(series.read_untracked().unit));
    if units.iter().all(|unit| unit.0 != own) {
        units.push((own.clone(), format!("units of {own}")));
    }
    view! {
        <Select label="Measures" choices=targets(&Workspace::get().model()) chosen=move || series.get().target set=move |target: String| set.run((Series { target, ..series.get() },)) />
        <Select label="In" choices=units chosen=move || exact(series.read().unit) set=move |unit: String| set.run((Series { unit: unit.parse().unwrap_or(1.0), ..series.get() },)) />
    }
}

#[component]
pub fn SeriesCard() -> impl IntoView {
    let workspace = Workspace::get();
    let (store, model) = (workspace.store, workspace.model());
    let count = store.watch(|scenario| scenario.data.len());
    let row = move |index: usize| {
        let series = store.watch(move |scenario| scenario.data.get(index).cloned().unwrap_or_default());
        let put = move |new: Option<Series>| {
            store.edit(|scenario| {
                scenario.data = scenario
                    .data
                    .iter()
                    .enumerate()
                    .filter_map(|(place, old)| if place == index { new.clone() } else { Some(old.clone()) })
                    .collect()
            });
        };
        view! {
            <p><strong>{move || series.get().label}</strong><span class="note">{move || format!(" {}", extent(&series.read()))}</span></p>
            <div class="options">
                <Matching series set=move |series| put(Some(series)) />
                <Button class="quiet" label=format!("Remove series {}", index + 1) run=move || put(None)>"Remove"</Button>
            </div>
        }
    };
    let year = store.watch(move |scenario| scenario.clock(&workspace.model()).year);
    let is_dated = store.watch(|scenario| scenario.data.iter().any(|series| series.calendar));
    let unit = if model.unit.is_empty() {
        "The model names no unit of time, so it is taken to be years.".into()
    } else {
        format!("The model counts {}.", model.unit)
    };
    view! {
        <Card title="The series" id="series">
            {move || (0..count.get()).map(row).collect_view()}
            {move || is_dated.get().then(|| {
                let unit = unit.clone();
                view! {
                    <div class="options"><NumberOption key=Key::Year label="The model starts in the year" value=year /></div>
                    {move || caption(format!("{unit} Its start is {}.", calendar::shown(year.get())))}
                }
            })}
        </Card>
    }
}
