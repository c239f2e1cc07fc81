//! Many random runs: with the model's noise, or as whole individuals.

mod charts;
mod exponent;

use leptos::prelude::*;
use rnought_api::protocol::{Ensemble, FEWEST_PEOPLE, Method};
use rnought_api::scenario::{ChanceMethod, Options, keys};
use rnought_words as words;

use crate::jobs::{Case, Reporter, Resource};
use crate::plots::{Gathered, ensemble, gather, paths_chart};
use crate::state::{Control, Workspace};
use crate::widgets::{ChartCard, Choice, Disclosure, NumberOption, SeriesSelect, caption};

const METHODS: [(ChanceMethod, &str); 2] =
    [(ChanceMethod::Noise, "with the model’s noise"), (ChanceMethod::Individuals, "as whole individuals")];

#[component]
pub fn ChanceView() -> impl IntoView {
    let workspace = Workspace::get();
    let (store, model) = (workspace.store, workspace.model());
    let people = Memo::new(move |_| {
        workspace.model().class_ids().map(|class| workspace.value(Control::Start(class))).sum::<f64>()
    });
    let ensemble = store.watch(move |scenario| ensemble(&workspace.model(), &scenario.options, people.get()));
    let job = Resource::new(
        move || Some((workspace.case()?, ensemble.get())),
        async |(case, ensemble): (Case, Ensemble), reporter: Reporter<Gathered>| {
            gather(&case, ensemble, |gathered, share| reporter.show_sometimes(gathered, share)).await
        },
    );
    let at = store
        .watch(move |scenario| scenario.options.at.unwrap_or(f64::MAX).clamp(workspace.span().0, workspace.span().1));
    let paths = Memo::new(move |_| Ok(paths_chart(&workspace.model(), &*job.result()?)));
    let died_out = Memo::new(move |_| charts::died_out_chart(&workspace.model(), &*job.result()?));
    let spread = Memo::new(move |_| charts::spread_chart(&workspace.model(), &*job.result()?, at.get()));
    let (stale, has_noise) = (job.stale, model.has_noise);
    let scaled = move || {
        let model = workspace.model();
        let infected = model.class_ids().filter(|&class| model.classes[class].infected);
        let cases: f64 = infected.map(|class| workspace.value(Control::Start(class))).sum();
        let note = words::scaled_starts(ensemble.read().population? / people.get(), cases)?;
        Some(view! { <p class="caption">{note}</p> })
    };
    let question = move || {
        let unknown = people.get() < FEWEST_PEOPLE && store.with(|scenario| scenario.options.population.is_none());
        unknown.then(|| view! { <p class="remark">"The classes look like shares or millions. How many people are they? Chance matters less the more there are."</p> })
    };
    let how = move || match ensemble.read().method {
        Method::Noise(_) => caption("Each run adds the model’s random swings to its flows (an Itô equation)."),
        Method::Individuals { .. } => caption(
            "Each run moves whole individuals at random times (Gillespie’s method, leaping where counts are large). The chart keeps the model’s units. The same seed gives the same runs.",
        ),
    };
    view! {
        <div class="view pair">
            <ChartCard title="Many possible epidemics" id="paths" class="wide" chart=paths progress=job.progress summarised=true>
                {question}
                <div class="options">
                    <SeriesSelect />
                    <NumberOption key=keys::POPULATION label="People at the start" value=move || ensemble.read().population.unwrap_or(people.get()) />
                    <NumberOption key=keys::RUNS label="Runs" value=move || ensemble.read().runs.end as f64 first=keep_samples />
                </div>
                {scaled}
                <Disclosure summary="More options">
                    <div class="options">
                        {has_noise.then(|| view! { <Choice key=keys::METHOD label="Run" choices=&METHODS /> })}
                        <NumberOption key=keys::SEED label="Seed" value=store.number(keys::SEED, 1.0) />
                    </div>
                    {how}
                </Disclosure>
            </ChartCard>
            <ChartCard title="How often it dies out" id="died-out" chart=died_out stale summarised=true />
            <ChartCard title="The spread at one time" id="spread" chart=spread stale summarised=true>
                <div class="options"><NumberOption key=keys::AT label=format!("At {}", words::one_unit(&model)) value=at /></div>
            </ChartCard>
            {has_noise.then(|| view! { <exponent::ExponentCard /> })}
        </div>
    }
}

/// Otherwise the Sensitivity tab's samples would follow the runs.
fn keep_samples(options: &mut Options) {
    options.samples = Some(options.sample_count());
}
