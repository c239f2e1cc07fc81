//! One series of a table, as it would be used.

use std::sync::Arc;

use leptos::prelude::*;
use rnought_api::description::Description;
use rnought_api::error::PageError;
use rnought_api::number::rounded;
use rnought_api::protocol::Sheet;
use rnought_api::scenario::{Clock, Counting, Datum, Loss, Scenario, Series};
use rnought_api::{SeriesId, limits};
use rnought_words::number::significant;
use rnought_words::{Words, data as data_words};

use super::matching::{Matching, ModelUnit, extent, guessed, time_text};
use crate::state::{Control, Files, Workspace};
use crate::widgets::{Button, Select, Toggle, cells, choices, grid};

const MOST_ROWS_SHOWN: usize = 400;
const PERIODS: [(&str, &str); 3] = [
    ("starts", "the period that starts then"),
    ("ends", "the period that ends then"),
    ("cumulative", "all so far (cumulative)"),
];

#[component]
pub fn Candidates(sheet: Arc<Sheet>) -> impl IntoView {
    let (workspace, table) = (Workspace::get(), Files::get().table);
    let store = workspace.store;
    let choices: Vec<_> =
        sheet.series.iter().enumerate().map(|(index, series)| (index.to_string(), series.label.clone())).collect();
    // A column of those tested is no series of its own.
    let tested = sheet.series.iter().position(Series::looks_tested).filter(|_| choices.len() > 1);
    let first = usize::from(tested == Some(0)).to_string();
    let has_more =
        choices.len() > 1 + usize::from(tested.is_some()) || sheet.places.len() > 1 || sheet.sheets.len() > 1;
    let (chosen, out_of) = (RwSignal::new(first.clone()), RwSignal::new(tested));
    let totals: Vec<_> =
        [(String::new(), "nothing: it is a share".into())].into_iter().chain(choices.clone()).collect();
    let sheet = StoredValue::new(sheet);
    let candidate = move |index: &str| {
        let sheet = sheet.read_value();
        let mut series = guessed(workspace, &sheet.series[index.parse().unwrap_or(0)]);
        if tested.is_some() && series.looks_positive() && workspace.model().has_infected() {
            series.target = SeriesId::SHARE_INFECTED.into();
        }
        let place = sheet.place.as_ref().filter(|place| **place != series.label);
        Series { label: place.map_or(series.label.clone(), |place| format!("{place}: {}", series.label)), ..series }
    };
    let (series, picked) = (RwSignal::new(candidate(&first)), RwSignal::new(None::<Counting>));
    let choose = move |index: String| {
        series.set(candidate(&index));
        picked.set(None);
        chosen.set(index);
    };
    let unit = store.watch(move |scenario| scenario.clock(&workspace.model()).unit);
    let counting = Memo::new(move |_| {
        let likely = || sheet.read_value().counting(&series.read(), unit.get());
        workspace.model().accumulates(&series.read().target).then(|| picked.get().unwrap_or_else(likely))
    });
    let may_be_survey = Memo::new(move |_| {
        let (series, model) = (series.read(), workspace.model());
        let is_whole = series.points.iter().all(|point| point.value.is_none_or(|value| value.fract() == 0.0));
        let is_output = matches!(model.series_named(&series.target), Some(SeriesId::Output(_)))
            && !model.accumulates(&series.target);
        is_whole
            && sheet.read_value().series.len() > 1
            && (series.target == SeriesId::SHARE_INFECTED || (is_output && tested.is_some()))
    });
    let ready = Memo::new(move |_| {
        let ready = match out_of.get().filter(|_| may_be_survey.get()) {
            Some(column) => series.read().out_of(&sheet.read_value().series[column]),
            None => series.read().counted(counting.get().unwrap_or_default()),
        };
        Series { loss: ready.likely_loss(&workspace.model()), ..ready }
    });
    let clock = store.watch(move |scenario| with_series(scenario.clone(), ready.get()).clock(&workspace.model()));
    let lacks_unit = Memo::new(move |_| clock.get().lacks_unit_for(&ready.read()));
    let asks_unit = lacks_unit.get_untracked();
    let refusal = store.watch(move |scenario| match series.read().points.len() {
        count if count > limits::SERIES_POINTS => Some(PageError::SeriesTooLong.words()),
        _ if scenario.data.len() >= limits::SERIES => Some(PageError::TooManySeries.words()),
        _ if ready.read().points.is_empty() => Some(PageError::NoRise.words()),
        _ if series.read().target.is_empty() => Some(PageError::NoTarget.words()),
        _ => lacks_unit.get().then(|| data_words::unit_question(&workspace.model())),
    });
    let add = move || {
        store.edit(|scenario| add(workspace, scenario, ready.get()));
        table.maybe_update(|table| table.take_if(|_| !has_more).is_some());
        document().query_selector("main").ok().flatten().inspect(|main| main.set_scroll_top(0));
    };
    let summary = move || {
        let counted = counting.get().map(|counting| data_words::counting(&series.read(), counting)).unwrap_or_default();
        series.with(|series| format!("{}: {}. Missing values are left out. {counted}", series.label, extent(series)))
    };
    let doubts = move || {
        let doubts = data_words::counting_doubts(&series.read(), counting.get()?);
        Some(doubts.into_iter().map(|doubt| view! { <p class="doubt">{doubt}</p> }).collect_view())
    };
    let has_counts = Memo::new(move |_| counting.read().is_some());
    view! {
        <div class="options">
            {(choices.len() > 1).then(|| view! { <Select label="Series" choices chosen set=choose /> })}
            <Matching series set=move |new| series.set(new) />
            <Show when=move || may_be_survey.get()>
                <Select label="Out of" choices=totals.clone() chosen=move || out_of.get().map(|column| column.to_string()).unwrap_or_default() set=move |column: String| out_of.set(column.parse().ok()) />
            </Show>
            <Show when=move || has_counts.get()><Periods series counting=move || counting.get().unwrap_or_default() picked /></Show>
            <Show when=move || asks_unit || lacks_unit.get()><ModelUnit /></Show>
            <Button class="primary" disabled=move || refusal.read().is_some() run=add>"Use this series"</Button>
        </div>
        {move || refusal.get().map(|refusal| view! { <p class="doubt">{refusal}</p> })}
        {doubts}
        <p>{summary}</p>
        <div class="preview">{move || rows(&ready.read(), Some(clock.get()).filter(|_| !lacks_unit.get()), &workspace.model())}</div>
    }
}

#[component]
fn Periods(
    series: RwSignal<Series>,
    #[prop(into)] counting: Signal<Counting>,
    picked: RwSignal<Option<Counting>>,
) -> impl IntoView {
    let chosen = move || match counting.get() {
        Counting { cumulative: true, .. } => "cumulative".to_owned(),
        Counting { ends, .. } => if ends { "ends" } else { "starts" }.to_owned(),
    };
    let set = move |choice: String| {
        picked.set(Some(Counting { cumulative: choice == "cumulative", ends: choice == "ends", ..counting.get() }))
    };
    view! {
        <Select label="Each value counts" choices=choices(&PERIODS) chosen set />
        <Show when=move || series.read().is_uneven() && !counting.get().cumulative>
            <Toggle on=move || counting.get().widens set=move |widens| picked.set(Some(Counting { widens, ..counting.get() }))>"Longer steps are longer periods"</Toggle>
        </Show>
        <Show when=move || !counting.get().cumulative>
            <Toggle on=move || counting.get().daily set=move |daily| picked.set(Some(Counting { daily, ..counting.get() }))>"It is an average for one day"</Toggle>
        </Show>
    }
}

fn with_series(scenario: Scenario, series: Series) -> Scenario {
    Scenario { data: scenario.data.iter().cloned().chain([series]).collect(), ..scenario }
}

fn add(workspace: Workspace, scenario: &mut Scenario, series: Series) {
    *scenario = with_series(scenario.clone(), series);
    // Otherwise a count would drown a percentage.
    if scenario.data.len() == 2 && scenario.options.loss == Loss::Plain {
        scenario.options.loss = Loss::Balanced;
    }
    // The time span is fitted to the data, so that all of them show and fill the chart.
    let (clock, (start, end)) = (scenario.clock(&workspace.model()), workspace.span());
    let length =
        scenario.data.iter().filter_map(|series| Some(clock.periods(series).last()?.1 - start)).fold(0.0, f64::max);
    if length > end - start || (length > 0.0 && length < 0.5 * (end - start)) {
        workspace.put(scenario, Control::Until, Some(start + rounded(1.1 * length, 2)));
    }
}

/// With a `clock`, it shows where each row lands in the model.
fn rows(series: &Series, clock: Option<Clock>, model: &Description) -> AnyView {
    let number = |value: Option<f64>| value.map_or("–".into(), |value| significant(value, 9));
    let (is_count, time_title) = (model.accumulates(&series.target), rnought_words::time_title(model));
    let periods =
        clock.filter(|_| series.calendar || series.time_unit.is_some() || is_count).map(|clock| clock.periods(series));
    let has_bounds = series.points.iter().any(Datum::has_bound);
    let row = |(index, point): (usize, &Datum)| {
        let value = match (point.value, point.lower, point.upper) {
            (None, None, upper) => format!("below {}", number(upper)),
            (None, lower, None) => format!("above {}", number(lower)),
            (value, ..) => number(value),
        };
        let bounds = [number(point.lower), number(point.upper)].into_iter().filter(|_| has_bounds);
        let landing = periods.as_ref().map(|periods| match periods[index] {
            (from, to) if is_count => format!("{} to {}", significant(from, 5), significant(to, 5)),
            (time, _) => significant(time, 5),
        });
        cells([time_text(series, point.time), value].into_iter().chain(bounds).chain(landing))
    };
    let landing = periods.as_ref().map(|_| format!("In the model: {}", time_title.to_lowercase()));
    let headings = [if is_count { "Period starts" } else { "Time" }, "Value"]
        .into_iter()
        .chain(["From", "To"].into_iter().filter(|_| has_bounds));
    grid(headings.map(String::from).chain(landing), series.points.iter().take(MOST_ROWS_SHOWN).enumerate().map(row))
}
