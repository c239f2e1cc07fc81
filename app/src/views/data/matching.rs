//! What each series measures, in which unit, and when the model starts.

use leptos::prelude::*;
use rnought_api::description::Description;
use rnought_api::number::exact;
use rnought_api::scenario::{Series, keys};
use rnought_api::{SeriesId, calendar, name};
use rnought_words::Words;
use rnought_words::number::significant;

use crate::lists;
use crate::state::Workspace;
use crate::widgets::{Button, Card, Choices, NumberOption, Select, caption, choices};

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
        (SeriesId::ALL_INFECTED, "All infected"),
        (SeriesId::SHARE_INFECTED, "Share infected"),
        (SeriesId::NEW_INFECTIONS, "New infections per period"),
    ];
    choices(if model.has_infected() { &derived } else { &[] })
        .into_iter()
        .chain(lists::quantities(model.series()))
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
        None if label.contains("new ") || label.contains("incidence") => SeriesId::NEW_INFECTIONS,
        None if series.unit == 0.01 || label.contains("prevalence") => SeriesId::SHARE_INFECTED,
        None => SeriesId::ALL_INFECTED,
    };
    // No share is above 1, so such values are in percent.
    let is_percent = (target == SeriesId::SHARE_INFECTED || target == "prevalence")
        && series.points.iter().any(|point| point.value > Some(1.0));
    Series { target: target.into(), unit: if is_percent { 0.01 } else { series.unit }, ..series.clone() }
}

pub fn time_text(series: &Series, time: f64) -> String {
    if series.calendar { calendar::when(time).words() } else { significant(time, 6) }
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
                    <div class="options"><NumberOption key=keys::YEAR label="The model starts in the year" value=year /></div>
                    {move || caption(format!("{unit} Its start is {}.", calendar::when(year.get()).words()))}
                }
            })}
        </Card>
    }
}
