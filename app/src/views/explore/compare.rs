//! The present run beside those that are pinned or varied: what differs, and what comes of it.

use leptos::prelude::*;
use rnought_api::ParameterId;
use rnought_api::description::Description;
use rnought_api::name::shown;
use rnought_api::number::rounded;
use rnought_api::protocol::Explore;
use rnought_api::scenario::form::Rows;
use rnought_api::scenario::{Baseline, MOST_PINS, Scenario, Values, keys};
use rnought_words as words;
use rnought_words::number::{percent, significant};

use super::outcomes::{Runs, reckon};
use super::sureness::Sureness;
use crate::jobs::{Case, Resource};
use crate::state::{Control, Gesture, Stage, Store, Workspace};
use crate::widgets::{
    Accounts, AccountsEditor, AccountsNote, Button, Card, Choices, Disclosure, NumberField, Select, TextField, Toggle,
    Years, caption, cells, grid, why_absent,
};

#[component]
pub fn VaryButton() -> impl IntoView {
    let workspace = Workspace::get();
    let button = move |parameter: ParameterId| {
        let name = workspace.parameter_name(parameter);
        let (text, label) =
            (format!("Vary {}", shown(&name)), format!("Vary {}: draw several values of it at once", shown(&name)));
        let vary = move || {
            let (low, high) = workspace.reach(parameter);
            let values = [0.25, 0.5, 0.75].map(|share| rounded(low + share * (high - low), 2));
            let present = workspace.value(Control::Parameter(parameter));
            workspace.store.edit(|scenario| {
                scenario.options.vary = Rows::default();
                scenario
                    .options
                    .vary
                    .put(&name, &values.into_iter().filter(|value| *value != present).collect::<Vec<_>>());
            });
        };
        view! { <Button class="quiet" label run=vary>{text}</Button> }
    };
    move || workspace.focus.get().map(button)
}

#[component]
pub fn Comparison() -> impl IntoView {
    let (workspace, stage) = (Workspace::get(), Stage::get());
    let (store, accounts) = (workspace.store, Accounts::new(workspace));
    let runs = store.watch(move |scenario| {
        let compared = scenario.compared()?;
        let mut names = names(&workspace.model(), scenario);
        names.truncate(compared.runs.len());
        Some(Runs { compared, names })
    });
    let reckoned = reckon(workspace, runs, accounts);
    let stale = Signal::derive(move || workspace.moving.get() || reckoned.stale.get());
    let headline = move || {
        let sentence = reckoned.result().and_then(|reckoned| reckoned.headline(&workspace.model()));
        sentence.unwrap_or_else(|absence| why_absent(&absence))
    };
    let cautions = Memo::new(move |_| {
        let (deaths, prices) = (accounts.deaths.get(), accounts.prices.get());
        let of = |runs: Runs| words::outcomes::cautions(&workspace.model(), &deaths, &prices, &runs.compared.runs);
        runs.get()
            .map(of)
            .unwrap_or_default()
            .into_iter()
            .chain(words::pooled(&workspace.model()).map(String::from))
            .collect::<Vec<_>>()
    });
    let caution = |text: String| view! { <p class="remark" role="status">{text}</p> };
    let failures =
        move || reckoned.answer().map(|reckoned| reckoned.failures().into_iter().map(caption).collect_view());
    let pins = store.watch(|scenario| scenario.pins.len());
    let varied =
        store.watch(|scenario| scenario.options.vary.first().map(|(name, values)| (name.to_string(), values.len())));
    let is_sure = store.option(keys::SURE);
    let ask_how_sure = move |on: bool| {
        store.set_option(keys::SURE, on);
        stage.tapped.set(Some(if on { "sureness" } else { "comparison" }));
    };
    view! {
        <Card title="Runs compared" id="comparison" stale>
            <p class="headline">{headline}</p>
            {move || cautions.get().into_iter().map(caution).collect_view()}
            <div class="options">
                <BaselineSelect />
                <Years />
                <Toggle on=is_sure set=ask_how_sure>"Show how sure this is"</Toggle>
            </div>
            <div class="tables">
                {move || reckoned.answer()?.table(&workspace.model(), accounts)}
                <Differences runs />
            </div>
            {failures}
            {move || reckoned.answer()?.ladder(&workspace.model())}
            <AccountsNote accounts from=move || accounts.over().0 />
            <Disclosure summary="Deaths and prices"><AccountsEditor accounts /></Disclosure>
            {move || (0..pins.get()).map(|index| view! { <PinControls index /> }).collect_view()}
            {move || varied.get().map(|(name, count)| view! { <VaryControls name count /> })}
        </Card>
        <Show when=move || is_sure.get()><Sureness runs accounts /></Show>
    }
}

/// Of the present run, the others, and last the present one without its interventions.
fn names(model: &Description, scenario: &Scenario) -> Vec<String> {
    let added = if scenario.values.changes.len() == 1 { "the intervention" } else { "the interventions" };
    if scenario.other_runs().is_empty() {
        vec![format!("with {added}"), format!("without {added}")]
    } else {
        [words::run_labels(model, scenario), vec![format!("now, without {added}")]].concat()
    }
}

#[component]
fn BaselineSelect() -> impl IntoView {
    let workspace = Workspace::get();
    let store = workspace.store;
    let choices = store.watch(move |scenario| {
        let names = names(&workspace.model(), scenario);
        let choice = |baseline: Baseline| match baseline {
            Baseline::Run(run) => (baseline.name(), names[run].clone()),
            Baseline::Untouched => (baseline.name(), names[names.len() - 1].clone()),
        };
        scenario.baselines().into_iter().map(choice).collect::<Choices>()
    });
    let chosen = store.watch(|scenario| scenario.compared().map(|compared| compared.choice.name()).unwrap_or_default());
    let set = move |name: String| store.set_option(keys::BASELINE, Baseline::named(&name));
    move || (choices.read().len() > 1).then(|| view! { <Select label="Baseline" choices=choices.get() chosen set /> })
}

/// What differs between the runs, and their R₀ and peak.
#[component]
fn Differences(runs: Memo<Option<Runs>>) -> impl IntoView {
    let workspace = Workspace::get();
    let untouched = Resource::ask(move || {
        let compared = runs.get().filter(|_| !workspace.moving.get())?.compared;
        let values = compared.runs.last().filter(|_| compared.choice == Baseline::Untouched)?.clone();
        Some((Case { values, ..workspace.case()? }, Explore::default()))
    });
    move || {
        let (model, runs) = (workspace.model(), runs.get()?);
        let (present, others, untouched) = (workspace.exploration.answer(), workspace.other_runs(), untouched.answer());
        let (values, is_untouched) = (&runs.compared.runs, runs.compared.choice == Baseline::Untouched);
        let explored = |run: usize| match run {
            0 => present.as_deref(),
            _ if is_untouched && run == runs.compared.baseline => untouched.as_deref(),
            _ => others.get(run - 1)?.as_ref(),
        };
        let row = |name: &str, cell: &dyn Fn(usize) -> Option<String>| {
            cells([name.to_owned()].into_iter().chain((0..values.len()).map(|run| cell(run).unwrap_or("–".into()))))
        };
        // The run without interventions has the present values.
        let differences = workspace.store.with(|scenario| scenario.differences(&model)).into_iter();
        let mut rows: Vec<_> = differences
            .map(|(name, own)| row(&shown(&name), &|run| Some(significant(*own.get(run).or(own.first())?, 6))))
            .collect();
        if values.iter().any(|own| own.changes != values[0].changes) {
            rows.push(row("Interventions", &|run| {
                Some(words::interventions(&values[run])).filter(|text| !text.is_empty())
            }));
        }
        let course = |run: usize| explored(run)?.paths.as_ref().ok()?.course.as_ref();
        let peak =
            |run: usize| course(run).map(|course| words::signed_amount(course.peak.infected, course.start.population));
        rows.extend([
            row("R₀", &|run| Some(words::r0(explored(run)?.verdict.r0.clone().unwrap_or(f64::NAN)))),
            row(&words::pooled_name(&workspace.model(), "Most infected at once"), &peak),
            row(&words::pooled_name(&workspace.model(), "Prevalence at the end"), &|run| {
                Some(percent(course(run)?.end.share, 3))
            }),
        ]);
        Some(grid(["Over the whole run".to_owned()].into_iter().chain(runs.headings()), rows))
    }
}

#[component]
fn PinControls(index: usize) -> impl IntoView {
    let store = Store::get();
    let value = store.watch(move |scenario| scenario.pins.get(index).map(|pin| pin.label.clone()).unwrap_or_default());
    let set = move |text: String| store.adjust(Gesture::Typing, "pin", |scenario| scenario.pins[index].label = text);
    let restore = move || {
        store.edit(|scenario| {
            scenario.values = Values { until: scenario.values.until, ..scenario.pins[index].values.clone() }
        })
    };
    view! {
        <div class="options">
            <TextField label=format!("Name of pin {}", index + 1) value set />
            <Button class="quiet" run=restore>"Set the sliders to it"</Button>
            <Button class="quiet" label=format!("Remove pin {}", index + 1) run=move || store.edit(|scenario| scenario.remove_pin(index))>"Remove"</Button>
        </div>
    }
}

#[component]
fn VaryControls(name: String, count: usize) -> impl IntoView {
    let (store, name) = (Store::get(), StoredValue::new(name));
    let values =
        store.watch(move |scenario| scenario.options.vary.get(&name.read_value()).unwrap_or_default().to_vec());
    let put = move |values: Vec<f64>| {
        store.adjust(Gesture::Typing, "vary", |scenario| scenario.options.vary.put(&name.read_value(), &values))
    };
    let field = move |index: usize| {
        let set = move |value: f64| {
            put(values
                .get()
                .into_iter()
                .enumerate()
                .map(|(place, old)| if place == index { value } else { old })
                .collect());
            Ok(())
        };
        view! { <NumberField label=format!("{}, run {}", shown(&name.read_value()), index + 1) value=move || values.get().get(index).copied().unwrap_or(0.0) set /> }
    };
    view! {
        <div class="options">
            {(0..count).map(field).collect_view()}
            <Button class="quiet" disabled={count >= MOST_PINS} run=move || put([values.get(), vec![rounded(1.25 * values.get()[count - 1], 3)]].concat())>"One more"</Button>
            <Button class="quiet" run=move || put(values.get()[..count - 1].to_vec())>"One fewer"</Button>
            <Button class="quiet" run=move || store.set_option(keys::VARY, Rows::default())>"Stop varying"</Button>
        </div>
    }
}
