//! Takes a table, and shows what was read before it is used.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use rnought_api::error::PageError;
use rnought_api::limits;
use rnought_api::number::rounded;
use rnought_api::protocol::{Doubt, ReadTable, Reading, Sheet};
use rnought_api::scenario::{Datum, Scenario, Series};
use rnought_catalog::catalog;
use rnought_words::Words;
use rnought_words::number::significant;

use super::matching::{Matching, extent, guessed, time_text};
use crate::jobs::Resource;
use crate::state::{Control, Files, Workspace, read_file};
use crate::widgets::{Button, Card, FileButton, Select, caption, cells, grid, or_reason};

#[component]
pub fn ReaderCard() -> impl IntoView {
    let (store, table) = (Workspace::get().store, Files::get().table);
    let pick = move |file: web_sys::File| {
        spawn_local(store.activity.during(async move {
            read_file(&file)
                .await
                .map_or_else(|reason| store.notify(reason), |bytes| table.set(Some((file.name(), bytes))));
        }));
    };
    let example = move || {
        store.open(Scenario::from_link(&catalog().example_link).0);
        table.set(Some(("The simulated example".into(), catalog().example.as_bytes().into())));
    };
    let paste = move |event| {
        table.set(
            Some(("The pasted table".into(), Arc::from(event_target_value(&event).as_bytes())))
                .filter(|(_, bytes): &(_, Arc<[u8]>)| !bytes.is_empty()),
        )
    };
    view! {
        <Card title="Add data" id="reader" class="wide">
            <p class="lead">"Drop a table anywhere on this page, pick one, or paste it. Downloads from the World Bank, Our World in Data, UNAIDS and the WHO read as they are, and so does a sheet of your own. It stays on this device."</p>
            <div class="options">
                <FileButton class="primary" take=pick>"Pick a file"</FileButton>
                <Button run=example>"Try a simulated example"</Button>
                <textarea rows="1" aria-label="Paste a table" placeholder="Paste cells here" on:input=paste></textarea>
            </div>
            {move || table.get().map(|(name, bytes)| view! { <Preview name bytes /> })}
        </Card>
    }
}

#[component]
fn Preview(name: String, bytes: Arc<[u8]>) -> impl IntoView {
    let reading = RwSignal::new(Reading::default());
    let sheet = Resource::ask_alone(move || Some(ReadTable { bytes: bytes.clone(), reading: reading.get() }));
    // The list stays when one place cannot be read, so that another can be picked.
    let places = Memo::new(move |last: Option<&Vec<String>>| {
        sheet.answer().map(|sheet| sheet.places.clone()).or(last.cloned()).unwrap_or_default()
    });
    let place_list = move || {
        let choices: Vec<_> = [(String::new(), "Pick one…".to_owned())]
            .into_iter()
            .chain(places.get().into_iter().map(|place| (place.clone(), place)))
            .collect();
        let set = move |place: String| {
            reading.update(|reading| reading.place = Some(place).filter(|place| !place.is_empty()))
        };
        (choices.len() > 2).then(
            || view! { <Select label="Place" choices chosen=move || reading.get().place.unwrap_or_default() set /> },
        )
    };
    view! {
        <h3>{name}</h3>
        <div class="options">{place_list}</div>
        <div class="stack" aria-live="polite">{move || or_reason(sheet.current().map(|sheet| found(sheet, reading)))}</div>
    }
}

fn found(sheet: Arc<Sheet>, reading: RwSignal<Reading>) -> AnyView {
    let ask = |cell: &String, answers: [&'static str; 2], field: fn(&mut Reading) -> &mut Option<bool>| {
        let answer = |second: bool| view! { <Button run=move || reading.update(|reading| *field(reading) = Some(second))>{answers[usize::from(second)]}</Button> };
        view! { <div class="options"><strong>{format!("How is “{cell}” to be read?")}</strong>{[false, true].map(answer)}</div> }.into_any()
    };
    let body = match &sheet.doubt {
        Some(Doubt::DecimalMark(cell)) => {
            ask(cell, ["Decimal point: 1,234.5", "Decimal comma: 1.234,5"], |reading| &mut reading.decimal_comma)
        }
        Some(Doubt::DayOrder(cell)) => ask(cell, ["Month first", "Day first"], |reading| &mut reading.day_first),
        None if sheet.place.is_none() && !sheet.places.is_empty() => {
            caption(format!("It has {} places.", sheet.places.len()))
        }
        None if sheet.series.is_empty() => {
            caption("There are no values here: every cell is empty or marked as missing.")
        }
        None => view! { <Candidates sheet=sheet.clone() /> }.into_any(),
    };
    view! { {caption(sheet.notes.iter().map(Words::words).collect::<Vec<_>>().join(" "))}{body} }.into_any()
}

#[component]
fn Candidates(sheet: Arc<Sheet>) -> impl IntoView {
    let (workspace, table) = (Workspace::get(), Files::get().table);
    let choices: Vec<_> =
        sheet.series.iter().enumerate().map(|(index, series)| (index.to_string(), series.label.clone())).collect();
    let (has_more, chosen) = (choices.len() > 1 || sheet.places.len() > 1, RwSignal::new("0".to_owned()));
    let candidate = move |index: &str| {
        let series = guessed(&workspace.model(), &sheet.series[index.parse().unwrap_or(0)]);
        Series {
            label: sheet
                .place
                .as_ref()
                .filter(|place| **place != series.label)
                .map_or(series.label.clone(), |place| format!("{place}: {}", series.label)),
            ..series
        }
    };
    let series = RwSignal::new(candidate("0"));
    let choose = move |index: String| {
        series.set(candidate(&index));
        chosen.set(index);
    };
    let refusal = workspace.store.watch(move |scenario| match series.read().points.len() {
        count if count > limits::SERIES_POINTS => Some(PageError::SeriesTooLong),
        _ if scenario.data.len() >= limits::SERIES => Some(PageError::TooManySeries),
        _ => None,
    });
    let add = move || {
        workspace.store.edit(|scenario| {
            scenario.data = scenario.data.iter().cloned().chain([series.get()]).collect();
            // The time span is fitted to the data, so that all of them show and fill the chart.
            let (clock, (start, end)) = (scenario.clock(&workspace.model()), workspace.span());
            let length = scenario
                .data
                .iter()
                .filter_map(|series| Some(clock.periods(series).last()?.1 - start))
                .fold(0.0, f64::max);
            if length > end - start || (length > 0.0 && length < 0.5 * (end - start)) {
                workspace.put(scenario, Control::Until, Some(start + rounded(1.1 * length, 2)));
            }
        });
        table.maybe_update(|table| table.take_if(|_| !has_more).is_some());
        document().query_selector("main").ok().flatten().inspect(|main| main.set_scroll_top(0));
    };
    let rows = move || {
        let series = series.read();
        let number = |value: Option<f64>| value.map_or("–".into(), |value| significant(value, 9));
        let columns = if series.points.iter().any(Datum::has_bound) { 4 } else { 2 };
        let row = |point: &Datum| {
            let value = match (point.value, point.lower, point.upper) {
                (None, None, upper) => format!("below {}", number(upper)),
                (None, lower, None) => format!("above {}", number(lower)),
                (value, ..) => number(value),
            };
            cells(
                [time_text(&series, point.time), value, number(point.lower), number(point.upper)]
                    .into_iter()
                    .take(columns),
            )
        };
        grid(["Time", "Value", "From", "To"].into_iter().take(columns), series.points.iter().take(400).map(row))
    };
    view! {
        <div class="options">
            {(choices.len() > 1).then(|| view! { <Select label="Series" choices chosen set=choose /> })}
            <Matching series set=move |new| series.set(new) />
            <Button class="primary" disabled=move || refusal.get().is_some() run=add>"Use this series"</Button>
        </div>
        <p>{move || refusal.get().map_or_else(|| series.with(|series| format!("{}: {}. Missing values are left out.", series.label, extent(series))), |refusal| refusal.words())}</p>
        <div class="preview">{rows}</div>
    }
}
