//! What each series measures, in which unit, and when the model starts.

use leptos::prelude::*;
use rnought_api::description::Description;
use rnought_api::name::shown;
use rnought_api::number::{exact, rounded};
use rnought_api::scenario::{Series, keys};
use rnought_api::{SeriesId, calendar};
use rnought_words::number::significant;
use rnought_words::{Words, data::assumed_unit};

use crate::lists;
use crate::state::{Control, Workspace};
use crate::widgets::{Button, Card, Choices, NumberOption, Select, UnitSelect, choices};

const UNITS: [(&str, &str); 7] = [
    ("1", "the model’s own unit"),
    ("0.01", "percent"),
    ("0.001", "per 1,000"),
    ("0.00001", "per 100,000, as a share"),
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
        .chain(lists::series(model, model.offered_series()))
        .collect()
}

/// With a first guess at what it measures, if its heading allows one.
pub fn guessed(workspace: Workspace, series: &Series) -> Series {
    aimed(workspace, series, series.likely_target(&workspace.model()).unwrap_or(""))
}

fn people(workspace: Workspace) -> f64 {
    let model = workspace.model();
    let classes = model.class_ids().filter(|&class| model.classes[class].holds_people);
    untrack(|| classes.map(|class| workspace.value(Control::Start(class))).sum())
}

/// In the unit that goes with that target.
fn aimed(workspace: Workspace, series: &Series, target: &str) -> Series {
    let series = Series { target: target.into(), ..series.clone() };
    let unit = series.likely_unit(people(workspace));
    // No share is above 1, so such values are in percent.
    let is_percent = (target == SeriesId::SHARE_INFECTED || target == "prevalence")
        && series.points.iter().any(|point| point.value > Some(1.0));
    Series { unit: if is_percent && unit == 1.0 { 0.01 } else { unit }, ..series }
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
    let workspace = Workspace::get();
    let units = Memo::new(move |_| {
        let (mut units, own, people) = (choices(&UNITS), series.read().unit, people(workspace));
        let rate = (rounded(people / 1e5, 12), format!("per 100,000 of the model’s {} people", significant(people, 3)));
        for (unit, text) in [rate, (own, format!("units of {}", significant(own, 6)))] {
            units.extend((unit > 0.0 && units.iter().all(|known| known.0 != exact(unit))).then(|| (exact(unit), text)));
        }
        units
    });
    let is_open = Memo::new(move |_| workspace.model().series_named(&series.read().target).is_none());
    // A heading may name one element of many.
    let unlisted = Memo::new(move |_| {
        let is_unlisted =
            |name: &String| !is_open.get() && targets(&workspace.model()).iter().all(|own| own.0 != *name);
        Some(series.read().target.clone()).filter(is_unlisted)
    });
    let measures = move || {
        let choices = is_open
            .get()
            .then(|| (String::new(), "Pick one…".into()))
            .into_iter()
            .chain(targets(&workspace.model()))
            .chain(unlisted.get().map(|name| (name.clone(), shown(&name))))
            .collect();
        let chosen = move || if is_open.get() { String::new() } else { series.get().target };
        view! { <Select label="Measures" choices chosen set=move |target: String| set.run((aimed(workspace, &series.get(), &target),)) /> }
    };
    let doubt = move || {
        let named = series.read().named_unit().filter(|named| *named != series.read().unit)?;
        let text = format!(
            "The heading says that 1 stands for {}. Change “In”, unless the model counts in that way too.",
            significant(named, 7)
        );
        Some(view! { <p class="remark">{text}</p> })
    };
    view! {
        {measures}
        {move || view! { <Select label="In" choices=units.get() chosen=move || exact(series.read().unit) set=move |unit: String| set.run((Series { unit: unit.parse().unwrap_or(1.0), ..series.get() },)) /> }}
        {doubt}
    }
}

#[component]
pub fn SeriesCard() -> impl IntoView {
    let workspace = Workspace::get();
    let store = workspace.store;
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
    view! {
        <Card title="The series" id="series">
            {move || (0..count.get()).map(row).collect_view()}
            <Alignment />
        </Card>
    }
}

#[component]
pub fn ModelUnit() -> impl IntoView {
    let workspace = Workspace::get();
    let unit = workspace.store.watch(move |scenario| scenario.clock(&workspace.model()).unit);
    view! { <UnitSelect label="The model counts" none="Pick one…" chosen=unit set=move |unit| workspace.store.set_option(keys::UNIT, unit) /> }
}

/// The model's unit and its start, where the data's times need them.
#[component]
fn Alignment() -> impl IntoView {
    let workspace = Workspace::get();
    let store = workspace.store;
    let any = |is: fn(&Series) -> bool| store.watch(move |scenario| scenario.data.iter().any(is));
    let (has_unit, is_dated) =
        (any(|series| series.calendar || series.time_unit.is_some()), any(|series| series.calendar));
    let has_days = any(|series| series.calendar && !series.is_yearly());
    let year = store.watch(move |scenario| scenario.clock(&workspace.model()).year);
    let origin = store.watch(move |scenario| scenario.clock(&workspace.model()).origin);
    let assumed = store.watch(move |scenario| assumed_unit(scenario.clock(&workspace.model()), &scenario.data));
    let date = move || match calendar::when(year.get()) {
        calendar::When::Number(year) => format!("{year:04}-01-01"),
        day => day.words(),
    };
    let set_date = move |event| {
        calendar::iso_date(&event_target_value(&event))
            .filter(|year| *year >= 1000.0)
            .into_iter()
            .for_each(|year| store.set_option(keys::YEAR, Some(year)))
    };
    view! {
        <Show when=move || has_unit.get()>
            <div class="options">
                <ModelUnit />
                {move || match (is_dated.get(), has_days.get()) {
                    (_, true) => view! { <label class="field"><span>"It starts on"</span><input type="date" max="9999-12-30" prop:value=date on:change=set_date /></label> }.into_any(),
                    (true, _) => view! { <NumberOption key=keys::YEAR label="It starts in the year" value=year /> }.into_any(),
                    _ => view! { <NumberOption key=keys::ORIGIN label="It starts at the table’s time" value=origin /> }.into_any(),
                }}
            </div>
            {move || assumed.get().map(|note| view! { <p class="doubt">{note}</p> })}
        </Show>
    }
}
