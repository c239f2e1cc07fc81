//! Many random runs: with the model's noise, or as whole individuals.

mod charts;
mod exponent;

use leptos::prelude::*;
use rnought_solver::internal::protocol::{
    Describe, Description, Ensemble, FEWEST_PEOPLE, Method, NEVER_TOOK_OFF, RAN_ITS_COURSE, Runs, Smooth,
};
use rnought_solver::internal::scenario::{Key, Options};
use rnought_solver::internal::tally::Tally;

use crate::chart::Point;
use crate::jobs::{Case, Job, Reporter};
use crate::state::{Control, Workspace};
use crate::widgets::{ChartCard, Choice, NumberOption, SeriesSelect, caption, choices};
use crate::words;
pub use charts::paths_chart;

const RUNS_AT_ONCE: usize = 16;
const FEW_CLASSES: usize = 8;

#[derive(Clone, Default)]
pub struct Gathered {
    series: String,
    times: Vec<f64>,
    smooth: Vec<Point>,
    /// Each run is the series, then whether it has died out without taking off, and then whether it has after that.
    tally: Tally,
    take_off: f64,
    /// Whether infection has come back in a run in which it was gone.
    returns: bool,
    remarks: String,
}

/// All the runs that the options ask for. `people` is the sum of the starting classes.
pub fn ensemble(model: &Description, options: &Options, people: f64) -> Ensemble {
    let usual = Ensemble::usual(model.has_noise && options.get(Key::Method) != Some("gillespie"), people);
    Ensemble {
        population: options.number(Key::Population).or(usual.population),
        seed: options.number(Key::Seed).map_or(usual.seed, |seed| seed as u64),
        runs: 0..options.number(Key::Runs).map_or(usual.runs.end, |runs| runs as usize),
        series: vec![words::chosen_series(model, options), NEVER_TOOK_OFF.into(), RAN_ITS_COURSE.into()],
        ..usual
    }
}

pub async fn gather(
    case: &Case,
    ensemble: Ensemble,
    mut show: impl FnMut(&Gathered, f64) -> bool,
) -> Result<(), String> {
    let series = ensemble.series[0].clone();
    let mut gathered = Gathered {
        smooth: case.ask(Smooth { series: series.clone(), points: ensemble.points }).await?,
        series,
        ..Gathered::default()
    };
    // Larger batches save on messages, but one run of a large model can take seconds.
    let classes = case.ask(Describe).await?.classes.len();
    let size = match ensemble.method {
        Method::Individuals { .. } if classes > FEW_CLASSES => 1,
        _ if classes > FEW_CLASSES => RUNS_AT_ONCE,
        _ => RUNS_AT_ONCE * (ensemble.runs.end / 400).clamp(1, 4),
    };
    let take = |Runs { times, runs, stopped, take_off, note }, share| {
        for run in &runs {
            gathered.tally.add(run);
            let is_gone = |row: usize| run[times.len() + row] + run[2 * times.len() + row];
            gathered.returns |= (1..times.len()).any(|row| is_gone(row) < is_gone(row - 1));
        }
        gathered.take_off = take_off;
        let whole = stopped.is_none();
        (gathered.times, gathered.remarks) = (times, note.into_iter().chain(stopped).collect::<Vec<_>>().join(" "));
        // A run that stops ends the work, so this result is the last.
        show(&gathered, if whole { share } else { 1.0 }) && whole
    };
    case.share_out(ensemble.runs.end, size, |runs| Ensemble { runs, ..ensemble.clone() }, take).await.map(drop)
}

#[component]
pub fn ChanceView() -> impl IntoView {
    let workspace = Workspace::get();
    let (store, model) = (workspace.store, workspace.model());
    let people = Memo::new(move |_| {
        (0..workspace.model().classes.len()).map(|class| workspace.value(Control::Start(class))).sum::<f64>()
    });
    let ensemble = store.watch(move |scenario| ensemble(&workspace.model(), &scenario.options, people.get()));
    let job = Job::new(
        move || Some((workspace.case()?, ensemble.get())),
        async |(case, ensemble): (Case, Ensemble), reporter: Reporter<Gathered>| {
            gather(&case, ensemble, |gathered, share| reporter.show_sometimes(gathered, share)).await
        },
    );
    let at = store.watch(move |scenario| {
        scenario.options.number(Key::At).unwrap_or(f64::MAX).clamp(workspace.span().0, workspace.span().1)
    });
    let paths = Memo::new(move |_| Ok(paths_chart(&workspace.model(), &*job.result()?)));
    let died_out = Memo::new(move |_| charts::died_out_chart(&workspace.model(), &*job.result()?));
    let spread = Memo::new(move |_| charts::spread_chart(&workspace.model(), &*job.result()?, at.get()));
    let (stale, has_noise) = (job.progress.stale, model.has_noise);
    let method = has_noise.then(|| view! { <Choice key=Key::Method label="Run" choices=choices(&[("sde", "with the model’s noise"), ("gillespie", "as whole individuals")]) /> });
    let question = move || {
        let unknown =
            people.get() < FEWEST_PEOPLE && store.with(|scenario| scenario.options.get(Key::Population).is_none());
        unknown.then(|| view! { <p class="remark">"The classes look like shares or millions. How many people are they? Chance matters less the more there are."</p> })
    };
    let how = move || match ensemble.read().method {
        Method::Noise(_) => caption("Each run adds the model’s random swings to its flows (an Itô equation)."),
        Method::Individuals { .. } => caption(
            "Each run moves whole individuals at random times (Gillespie’s method, leaping where counts are large). The chart keeps the model’s units.",
        ),
    };
    view! {
        <div class="view pair">
            <ChartCard title="Many possible epidemics" id="paths" class="wide" chart=paths progress=job.progress summarised=true>
                {question}
                <div class="options">
                    <SeriesSelect />
                    {method}
                    <NumberOption key=Key::Population label="People at the start" value=move || ensemble.read().population.unwrap_or(people.get()) />
                    <NumberOption key=Key::Runs label="Runs" value=move || ensemble.read().runs.end as f64 />
                    <NumberOption key=Key::Seed label="Seed" value=store.number(Key::Seed, 1.0) />
                </div>
                {how}
            </ChartCard>
            <ChartCard title="How often it dies out" id="died-out" chart=died_out stale summarised=true />
            <ChartCard title="The spread at one time" id="spread" chart=spread stale summarised=true>
                <div class="options"><NumberOption key=Key::At label=format!("At {}", words::one_unit(&model)) value=at /></div>
            </ChartCard>
            {has_noise.then(|| view! { <exponent::ExponentCard /> })}
        </div>
    }
}
