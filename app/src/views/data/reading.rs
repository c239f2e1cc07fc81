//! How a table is read: each guess where it can be changed, and a question where there is no guess.

use std::sync::Arc;

use leptos::prelude::*;
use rnought_api::error::FieldError;
use rnought_api::protocol::{Doubt, Reading, Sheet, TimeForm};
use rnought_api::scenario::{Named, RowsAre, TimeUnit, WeekSystem};
use rnought_words::data::week_system;

use crate::widgets::{Button, Choices, NumberField, Select, choices};

const ROWS: [(RowsAre, &str); 3] = [
    (RowsAre::Values, "the values for one time"),
    (RowsAre::CasesByDay, "one case: count by day"),
    (RowsAre::CasesByWeek, "one case: count by week"),
];

/// One list of choices. It is hidden if there is only one.
#[derive(Clone, Copy)]
struct List {
    label: &'static str,
    choices: fn(&Sheet) -> Choices,
    chosen: fn(&Sheet, &Reading) -> Option<String>,
    choose: fn(&mut Reading, String),
}

fn names(names: &[String]) -> Choices {
    names.iter().map(|name| (name.clone(), name.clone())).collect()
}

fn named<T: Named>(all: impl IntoIterator<Item = (T, &'static str)>) -> Choices {
    all.into_iter().map(|(choice, text)| (choice.name().into(), text.into())).collect()
}

const LISTS: [List; 6] = [
    List {
        label: "Sheet",
        choices: |sheet| names(&sheet.sheets),
        chosen: |sheet, reading| reading.sheet.clone().or(sheet.sheet.clone()),
        choose: |reading, sheet| *reading = Reading { sheet: Some(sheet), ..Reading::default() },
    },
    List {
        label: "Place or group",
        choices: |sheet| {
            let none = if sheet.timing.rows == RowsAre::Values { "Pick one…" } else { "All" };
            let places = names(&sheet.places).into_iter().filter(|place| sheet.places.len() > 1 && !place.0.is_empty());
            choices(&[("", none)]).into_iter().chain(places).collect()
        },
        chosen: |_, reading| reading.place.clone(),
        choose: |reading, place| reading.place = Some(place).filter(|place| !place.is_empty()),
    },
    List {
        label: "Column of times",
        choices: |sheet| names(&sheet.timing.headings),
        chosen: |sheet, reading| reading.time_column.clone().or(sheet.timing.column.clone()),
        choose: |reading, column| (reading.time_column, reading.time_unit, reading.place) = (Some(column), None, None),
    },
    List {
        label: "Times are in",
        choices: |sheet| {
            let units = match sheet.timing.form {
                TimeForm::Dates => &[],
                TimeForm::YearAnd(_) => &[TimeUnit::Months, TimeUnit::Weeks][..],
                TimeForm::Years | TimeForm::Numbers(_) => TimeUnit::ALL,
            };
            let own =
                (sheet.timing.form == TimeForm::Numbers(None)).then(|| (String::new(), "the model’s own time".into()));
            own.into_iter().chain(named(units.iter().rev().map(|unit| (*unit, unit.name())))).collect()
        },
        chosen: |sheet, reading| {
            let found = match sheet.timing.form {
                TimeForm::Numbers(unit) => unit,
                TimeForm::YearAnd(unit) => Some(unit),
                TimeForm::Years | TimeForm::Dates => Some(TimeUnit::Years),
            };
            reading.time_unit.or(found).map(|unit| unit.name().into())
        },
        choose: |reading, unit| reading.time_unit = TimeUnit::named(&unit),
    },
    List {
        label: "Weeks start on",
        choices: |sheet| {
            named(
                WeekSystem::ALL
                    .iter()
                    .filter(|_| sheet.timing.weeks.is_some())
                    .map(|system| (*system, week_system(*system))),
            )
        },
        chosen: |sheet, reading| reading.weeks.or(sheet.timing.weeks).map(|system| system.name().into()),
        choose: |reading, system| reading.weeks = WeekSystem::named(&system),
    },
    List {
        label: "Each row is",
        choices: |sheet| {
            named(ROWS.into_iter().filter(|_| sheet.timing.form == TimeForm::Dates && sheet.timing.column.is_some()))
        },
        chosen: |sheet, reading| Some(reading.rows.unwrap_or(sheet.timing.rows).name().into()),
        choose: |reading, rows| reading.rows = RowsAre::named(&rows),
    },
];

#[component]
pub fn ReadingChoices(reading: RwSignal<Reading>, sheet: Memo<Option<Arc<Sheet>>>) -> impl IntoView {
    let list = move |List { label, choices, chosen, choose }: List| {
        let choices = Memo::new(move |_| sheet.read().as_deref().map(choices).filter(|choices| choices.len() > 1));
        let chosen =
            move || sheet.read().as_deref().and_then(|sheet| chosen(sheet, &reading.read())).unwrap_or_default();
        move || {
            choices.get().map(|choices| view! { <Select label choices chosen set=move |choice: String| reading.update(|reading| choose(reading, choice)) /> })
        }
    };
    let has_year = Memo::new(move |_| reading.read().first_year.is_some());
    let set_year = move |year: f64| {
        let (low, high) = (1500.0, 2199.0);
        let is_sound = (low..=high).contains(&year) && year.fract() == 0.0;
        reading.write().first_year = Some(is_sound.then_some(year as i32).ok_or(FieldError::NotWhole { low, high })?);
        Ok(())
    };
    view! {
        <div class="options">
            {LISTS.map(list)}
            <Show when=move || has_year.get()><NumberField label="First year" value=move || f64::from(reading.read().first_year.unwrap_or(0)) set=set_year /></Show>
        </div>
    }
}

#[component]
pub fn Question(doubt: Doubt, reading: RwSignal<Reading>) -> impl IntoView {
    type Answer = (&'static str, fn(&mut Reading));
    let (cell, answers): (_, [Answer; 2]) = match doubt {
        Doubt::DecimalMark(cell) => (
            cell,
            [
                ("Decimal point: 1,234.5", |reading| reading.decimal_comma = Some(false)),
                ("Decimal comma: 1.234,5", |reading| reading.decimal_comma = Some(true)),
            ],
        ),
        Doubt::DayOrder(cell) => (
            cell,
            [
                ("Month first", |reading| reading.day_first = Some(false)),
                ("Day first", |reading| reading.day_first = Some(true)),
            ],
        ),
        Doubt::NoYear(cell) => (
            cell,
            [
                ("A day and a month", |reading| {
                    reading.first_year = Some(js_sys::Date::new_0().get_full_year() as i32)
                }),
                ("A month and a year", |reading| reading.time_unit = Some(TimeUnit::Years)),
            ],
        ),
    };
    let answer = |(text, give): Answer| view! { <Button run=move || reading.update(give)>{text}</Button> };
    view! { <div class="options"><strong>{format!("How is “{cell}” to be read?")}</strong>{answers.map(answer)}</div> }
}
