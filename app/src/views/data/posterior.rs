//! The posterior: asking for it, what it says of each value, and its forecast.

use leptos::prelude::*;
use rnought_api::error::PageError;
use rnought_api::limits;
use rnought_api::number::exact;
use rnought_api::protocol::{Margin, USUAL_DRAWS};
use rnought_api::scenario::{Scenario, Values, keys};
use rnought_words::inference as words;
use rnought_words::number::significant;

use super::free::free;
use super::posterior_charts;
use super::priors::Priors;
use crate::chart::Chart;
use crate::jobs::{Absence, Loaded};
use crate::state::{SEED, Sampled, Workspace};
use crate::widgets::{
    Button, Card, ChartCard, Disclosure, JobBar, NumberOption, Select, caption, cells, file_name, grid, or_reason,
    save_file,
};

#[component]
pub fn PosteriorCards() -> impl IntoView {
    let workspace = Workspace::get();
    let (store, free) = (workspace.store, free(workspace));
    let (is_asked, draws) = (store.watch(Scenario::has_posterior), store.number(keys::DRAWS, USUAL_DRAWS as f64));
    let (hold, seed) = (store.number(keys::HOLD, 0.0), store.number(keys::SEED, SEED));
    let ask = move |count: f64| {
        store.edit(|scenario| (scenario.options.draws, scenario.basis) = (Some(count), scenario.values.clone()));
    };
    let has_moved = store.watch(move |scenario| {
        let others = |values: &Values| {
            let mut values = values.clone();
            values.set.retain(|(name, _)| !free.read().contains(name));
            values
        };
        scenario.has_posterior() && others(&scenario.basis) != others(&scenario.values)
    });
    let has_mixed = Memo::new(move |_| workspace.sampled().map(|sampled| sampled.posterior.has_mixed).ok());
    let can_grow = move || has_mixed.get() == Some(false) && draws.get() < limits::DRAWS.1 as f64;
    let grow = move || store.set_option(keys::DRAWS, Some((4.0 * draws.get()).min(limits::DRAWS.1 as f64)));
    let remove = move || store.edit(|scenario| (scenario.options.draws, scenario.basis) = (None, Values::default()));
    let save = move || {
        let name = file_name(&[&rnought_words::model_title(&workspace.model()), "Posterior draws"], "csv");
        _ = workspace.sampled().inspect(|sampled| save_file(&name, "text/csv", csv(sampled).as_bytes()));
    };
    let bar = move || workspace.posterior.get().map(|job| view! { <JobBar progress=job.progress /> });
    view! {
        <Card title="How sure, and what comes next?" id="posterior" tools=move || bar>
            <Show when=move || is_asked.get() fallback=|| caption("Many sets of values fit the data almost as well as the best. Draw them (the posterior) to see how sure R₀ is, and to make a forecast.")>
                <div class="stack" aria-live="polite">{move || or_reason(workspace.sampled().map(|sampled| report(&sampled)))}</div>
            </Show>
            <Show when=move || has_moved.get()>
                <p class="remark">"Other values have changed since these draws were asked for. The draws and the forecast are for the values of that time."</p>
            </Show>
            <div class="options">
                <Show when=move || !is_asked.get()><Button class="primary" run=move || ask(USUAL_DRAWS as f64)>"Draw and forecast"</Button></Show>
                <Show when=move || has_moved.get()><Button run=move || ask(draws.get())>"Draw again"</Button></Show>
                <Show when=can_grow><Button class="primary" run=grow>"Take more draws"</Button></Show>
                <Show when=move || has_mixed.get() == Some(true)><Button run=save>"Save the draws"</Button></Show>
                <Show when=move || is_asked.get()><Button class="quiet" run=remove>"Remove the draws"</Button></Show>
            </div>
            <Disclosure summary="Priors and seed">
                <Priors />
                <div class="options"><NumberOption key=keys::SEED label="Seed" value=seed /></div>
            </Disclosure>
        </Card>
        <Show when=move || is_asked.get()>
            <ChartCard title="The forecast" id="forecast" class="wide" chart=chart(workspace, move |sampled| Ok(posterior_charts::forecast(&workspace.model(), sampled))) summarised=true>
                <div class="options"><NumberOption key=keys::HOLD label="To test it, hold back the last points" value=hold /></div>
            </ChartCard>
            <Spread />
            <Show when=move || { workspace.sampled().is_ok_and(|sampled| !sampled.posterior.pairs.is_empty()) }><Pairs /></Show>
        </Show>
    }
}

/// Chains that have not mixed give none.
fn chart(
    workspace: Workspace,
    draw: impl Fn(&Sampled) -> Loaded<Chart> + Send + Sync + 'static,
) -> Memo<Loaded<Chart>> {
    Memo::new(move |_| {
        draw(&*Some(workspace.sampled()?).filter(|sampled| sampled.posterior.has_mixed).ok_or(PageError::NotMixed)?)
    })
}

fn report(Sampled { posterior, .. }: &Sampled) -> AnyView {
    let row = |margin: &Margin| {
        let [median, interval] = margin.points.map_or(["–".into(), "–".into()], |[low, median, high]| {
            [significant(median, 4), words::interval(low, high)]
        });
        let checks = [format!("{:.3}", margin.rhat.min(99.0)), significant(margin.effective.floor(), 2)];
        cells([words::value_label(&margin.name), median, interval].into_iter().chain(checks))
    };
    let (mixing, mut warnings) = (words::mixing(posterior), words::warnings(posterior));
    warnings.extend((!posterior.has_mixed).then(|| mixing.clone()));
    view! {
        {words::r0(posterior).map(|text| view! { <p class="headline">{text}</p> })}
        {grid(["Value", "Median", "95% of draws", "R̂", "Effective draws"], posterior.margins.iter().map(row))}
        {warnings.into_iter().map(|warning| view! { <p class="remark">{warning}</p> }).collect_view()}
        {posterior.has_mixed.then(|| caption(format!("{mixing} Sensitivity, Thresholds and the comparison of plans can now use them.")))}
    }
    .into_any()
}

/// No name has a comma or a quote in it.
fn csv(Sampled { posterior, .. }: &Sampled) -> String {
    let heading = posterior.margins.iter().map(|margin| margin.name.as_str()).collect::<Vec<_>>().join(",");
    let row = |draw: &Vec<f64>| draw.iter().copied().map(exact).collect::<Vec<_>>().join(",");
    [format!("\u{feff}{heading}")]
        .into_iter()
        .chain(posterior.draws.iter().map(row))
        .map(|line| line + "\r\n")
        .collect()
}

/// Picks one of some labels, by its place.
fn picker(label: &'static str, all: Memo<Vec<String>>, picked: RwSignal<usize>) -> impl IntoView {
    move || {
        let choices: Vec<_> =
            all.get().into_iter().enumerate().map(|(place, text)| (place.to_string(), text)).collect();
        picked.maybe_update(|place| *place >= choices.len() && std::mem::take(place) > 0);
        let set = move |place: String| picked.set(place.parse().unwrap_or(0));
        (choices.len() > 1).then(|| view! { <div class="options"><Select label choices chosen=move || picked.get().to_string() set /></div> })
    }
}

#[component]
fn Spread() -> impl IntoView {
    let (workspace, picked) = (Workspace::get(), RwSignal::new(0));
    let labels = Memo::new(move |_| {
        let Ok(sampled) = workspace.sampled() else { return Vec::new() };
        posterior_charts::columns(&sampled.posterior).into_iter().map(|column| column.0).collect()
    });
    let chart = chart(workspace, move |sampled| {
        posterior_charts::spread(&sampled.posterior, picked.get()).ok_or(Absence::Loading)
    });
    view! { <ChartCard title="The values that fit" id="margins" chart summarised=true>{picker("Of", labels, picked)}</ChartCard> }
}

#[component]
fn Pairs() -> impl IntoView {
    let (workspace, picked) = (Workspace::get(), RwSignal::new(0));
    let labels = Memo::new(move |_| {
        let Ok(sampled) = workspace.sampled() else { return Vec::new() };
        let name = |place: usize| words::value_label(&sampled.posterior.margins[place].name);
        sampled.posterior.pairs.iter().map(|pair| format!("{} and {}", name(pair.0), name(pair.1))).collect()
    });
    let chart = chart(workspace, move |sampled| {
        posterior_charts::pair(&sampled.posterior, picked.get()).ok_or(Absence::Loading)
    });
    view! { <ChartCard title="Values that trade off" id="pairs" chart summarised=true>{picker("Pair", labels, picked)}</ChartCard> }
}
