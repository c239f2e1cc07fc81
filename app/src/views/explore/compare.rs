//! The present run beside those that are pinned or varied: what differs, and what comes of it.

use leptos::prelude::*;
use rnought_api::ParameterId;
use rnought_api::name::shown;
use rnought_api::number::rounded;
use rnought_api::protocol::Exploration;
use rnought_api::scenario::form::Rows;
use rnought_api::scenario::{MOST_PINS, Values, keys};
use rnought_words as words;
use rnought_words::number::{percent, significant};

use crate::state::{Control, Gesture, Store, Workspace};
use crate::widgets::{Button, Card, NumberField, TextField, cells, grid};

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
    let workspace = Workspace::get();
    let store = workspace.store;
    let table = move || {
        let (model, present, others) = (workspace.model(), workspace.exploration.answer(), workspace.other_runs());
        let (labels, differences) =
            store.with(|scenario| (words::run_labels(&model, scenario), scenario.differences(&model)));
        let runs: Vec<Option<&Exploration>> =
            [present.as_deref()].into_iter().chain(others.iter().map(Option::as_ref)).take(labels.len()).collect();
        let row = |name: &str, read: &dyn Fn(&Exploration) -> Option<String>| {
            cells([name.to_owned()].into_iter().chain(runs.iter().map(|run| run.and_then(read).unwrap_or("–".into()))))
        };
        let course = |run: &Exploration| run.paths.as_ref().ok()?.course.clone();
        // A pin is what would have happened anyway.
        let base = usize::from(store.with(|scenario| !scenario.pins.is_empty()));
        let base_run = runs.get(base).copied().flatten();
        let unaverted = base_run.and_then(course);
        let people = |run: &Exploration, count: f64| Some(words::signed_amount(count, course(run)?.start.population));
        let values = differences.into_iter().map(|(name, values)| {
            cells([shown(&name)].into_iter().chain(values.iter().map(|value| significant(*value, 6))))
        });
        let changes: Vec<String> = store.with(|scenario| {
            [words::interventions(&scenario.values)]
                .into_iter()
                .chain(scenario.other_runs().iter().map(|run| words::interventions(&run.values)))
                .collect()
        });
        let values = values.chain(
            changes
                .iter()
                .any(|own| *own != changes[0])
                .then(|| cells(["Interventions".into()].into_iter().chain(changes))),
        );
        let outcomes = [
            row("R₀", &|run| Some(words::r0(run.verdict.r0.clone().unwrap_or(f64::NAN)))),
            row("Most infected at once", &|run| people(run, course(run)?.peak.infected)),
            row("Prevalence at the end", &|run| Some(percent(course(run)?.end.share, 3))),
            row("New infections in all", &|run| people(run, course(run)?.infections)),
            row(&format!("Infections prevented, compared with {}", labels[base]), &|run| {
                let is_base = base_run.is_some_and(|base| std::ptr::eq(base, run));
                people(run, unaverted.as_ref()?.infections - course(run)?.infections).filter(|_| !is_base)
            }),
        ];
        grid(["Run"].into_iter().chain(labels.iter().map(String::as_str)), values.chain(outcomes))
    };
    let pins = store.watch(|scenario| scenario.pins.len());
    let varied =
        store.watch(|scenario| scenario.options.vary.first().map(|(name, values)| (name.to_string(), values.len())));
    view! {
        <Card title="Runs compared" id="comparison">
            {table}
            {move || (0..pins.get()).map(|index| view! { <PinControls index /> }).collect_view()}
            {move || varied.get().map(|(name, count)| view! { <VaryControls name count /> })}
        </Card>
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
            <Button class="quiet" label=format!("Remove pin {}", index + 1) run=move || store.edit(|scenario| _ = scenario.pins.remove(index))>"Remove"</Button>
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
