//! `rnought ensemble`.

use rnought_api::error::CommandError;
use rnought_api::protocol::{Describe, Ensemble, FEWEST_PEOPLE, Method, Tracked};
use rnought_api::tally::Tally;
use rnought_words::rounded_starts;
use serde_json::{Value, json};

use crate::Failure;
use crate::failure::Outcome;
use crate::input::{Loaded, number};
use crate::output::{note, object};

const RUNS_AT_ONCE: usize = 64;
const QUANTILES: [f64; 5] = [0.025, 0.25, 0.5, 0.75, 0.975];

#[derive(clap::Args)]
pub struct EnsembleArguments {
    /// How many runs to make
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    runs: u32,
    /// The same seed gives the same runs
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    /// How many evenly spaced times to print
    #[arg(long, value_name = "N", default_value_t = 101, value_parser = clap::value_parser!(u16).range(2..=5001))]
    points: u16,
    /// By default sde if the model has noise, and otherwise gillespie
    #[arg(long, value_parser = ["sde", "gillespie"])]
    method: Option<String>,
    /// How many individuals the starting classes stand for, where they are shares or millions
    #[arg(long, value_name = "N", value_parser = number)]
    population: Option<f64>,
}

pub fn ensemble(loaded: &Loaded, arguments: &EnsembleArguments) -> Outcome<Value> {
    let (model, &EnsembleArguments { seed, population, .. }) = (loaded.ask(Describe)?, arguments);
    let noisy = arguments.method.as_ref().map_or(model.has_noise, |method| method == "sde");
    let starts: Vec<f64> = model.classes.iter().map(|class| class.start).collect();
    let counts_shares = starts.iter().sum::<f64>() < FEWEST_PEOPLE && starts.iter().any(|start| start.fract() != 0.0);
    if population.is_some_and(|people| people < 1.0) || (population.is_none() && counts_shares && !noisy) {
        return Err(CommandError::NeedsPopulation.into());
    }
    let method = if noisy { Method::Noise(None) } else { Method::Individuals { leaps: true } };
    let endings = [Tracked::DiedOut, Tracked::NeverTookOff, Tracked::RanItsCourse];
    let series: Vec<Tracked> = model.series_ids().map(Tracked::Series).chain(endings).collect();
    let mut take_off = f64::NAN;
    let (runs, points, mut tally, mut times) =
        (arguments.runs as usize, usize::from(arguments.points), Tally::default(), Vec::new());
    for first in (0..runs).step_by(RUNS_AT_ONCE) {
        let batch = loaded.ask(Ensemble {
            method,
            population,
            seed,
            runs: first..runs.min(first + RUNS_AT_ONCE),
            points,
            series: series.clone(),
        })?;
        if let Some(stop) = batch.stopped {
            return Err(Failure::answer(stop));
        }
        rounded_starts(&batch.rounded).filter(|_| first == 0).into_iter().for_each(note);
        batch.runs.iter().for_each(|run| tally.add(run));
        (times, take_off) = (batch.times, batch.take_off);
    }
    let by_name = |cells: &[f64]| object(model.series().map(|series| &series.name).zip(cells.chunks(points)));
    let endings: Vec<&[f64]> = tally.mean.chunks(points).skip(model.series().count()).collect();
    Ok(json!({
        "t": times,
        "mean": by_name(&tally.mean),
        "sd": by_name(&tally.standard_deviation()),
        "quantiles": object(QUANTILES.iter().map(f64::to_string).zip(tally.quantiles(QUANTILES).map(|cells| by_name(&cells)))),
        "died_out": endings[0],
        "never_took_off": endings[1],
        "ran_its_course": endings[2],
        "take_off_level": take_off,
    }))
}
