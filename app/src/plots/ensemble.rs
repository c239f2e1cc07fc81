//! Many random runs, gathered batch by batch, and their chart.

use rnought_api::description::Description;
use rnought_api::error::PageError;
use rnought_api::protocol::{Describe, Ensemble, Method, Runs, Smooth, Tracked};
use rnought_api::scenario::{ChanceMethod, Options};
use rnought_api::tally::Tally;
use rnought_api::{Error, SeriesId};
use rnought_words as words;
use rnought_words::number::significant;
use rnought_words::{Words, rounded_starts};

use crate::chart::{Axis, Chart, Ink, Line, Point, Stroke, fan, zipped};
use crate::jobs::Case;
use crate::lists;

const RUNS_AT_ONCE: usize = 16;
const FEW_CLASSES: usize = 8;
const SAMPLE_PATHS: usize = 5;

#[derive(Clone)]
pub struct Gathered {
    pub series: SeriesId,
    pub times: Vec<f64>,
    pub smooth: Vec<Point>,
    /// Each run is the series, then whether it has died out without taking off, and then whether it has after that.
    pub tally: Tally,
    pub take_off: f64,
    /// Whether infection has come back in a run in which it was gone.
    pub returns: bool,
    pub remarks: String,
}

/// All the runs that the options ask for. `people` is the sum of the starting classes.
pub fn ensemble(model: &Description, options: &Options, people: f64) -> Ensemble {
    let usual = Ensemble::usual(model.has_noise && options.method == ChanceMethod::Noise, people);
    Ensemble {
        population: options.population.or(usual.population),
        seed: options.seed.map_or(usual.seed, |seed| seed as u64),
        runs: 0..options.runs.map_or(usual.runs.end, |runs| runs as usize),
        series: vec![
            Tracked::Series(lists::chosen_series(model, options)),
            Tracked::NeverTookOff,
            Tracked::RanItsCourse,
        ],
        ..usual
    }
}

pub async fn gather(
    case: &Case,
    ensemble: Ensemble,
    mut show: impl FnMut(&Gathered, f64) -> bool,
) -> Result<(), Error> {
    let Some(&Tracked::Series(series)) = ensemble.series.first() else { return Err(PageError::NothingShown.into()) };
    let smooth = case.ask(Smooth { series, points: ensemble.points }).await?;
    let mut gathered = Gathered {
        series,
        smooth,
        times: Vec::new(),
        tally: Tally::default(),
        take_off: 0.0,
        returns: false,
        remarks: String::new(),
    };
    // Larger batches save on messages, but one run of a large model can take seconds.
    let classes = case.ask(Describe).await?.classes.len();
    let size = match ensemble.method {
        Method::Individuals { .. } if classes > FEW_CLASSES => 1,
        _ if classes > FEW_CLASSES => RUNS_AT_ONCE,
        _ => RUNS_AT_ONCE * (ensemble.runs.end / 400).clamp(1, 4),
    };
    let take = |Runs { times, runs, stopped, take_off, rounded }, share| {
        for run in &runs {
            gathered.tally.add(run);
            let is_gone = |row: usize| run[times.len() + row] + run[2 * times.len() + row];
            gathered.returns |= (1..times.len()).any(|row| is_gone(row) < is_gone(row - 1));
        }
        gathered.take_off = take_off;
        let whole = stopped.is_none();
        (gathered.times, gathered.remarks) = (
            times,
            rounded_starts(&rounded).into_iter().chain(stopped.map(|stop| stop.words())).collect::<Vec<_>>().join(" "),
        );
        // A run that stops ends the work, so this result is the last.
        show(&gathered, if whole { share } else { 1.0 }) && whole
    };
    case.share_out(ensemble.runs.end, size, |runs| Ensemble { runs, ..ensemble.clone() }, take).await.map(drop)
}

pub fn paths_chart(model: &Description, Gathered { series, times, smooth, tally, remarks, .. }: &Gathered) -> Chart {
    let [outer, inner, median] = fan(times, tally, Ink::Series(0));
    let sample = |(index, run): (usize, &Vec<f64>)| {
        let line = Line::new(format!("Run {}", index + 1), Ink::Muted, zipped(times, run));
        Line { stroke: Stroke::Thin, kind: "Single runs".into(), ..line }.into()
    };
    let mut layers = vec![outer, inner];
    layers.extend(tally.first(SAMPLE_PATHS).iter().enumerate().map(sample));
    layers.extend([
        median,
        Line { stroke: Stroke::Dashed, ..Line::new("Deterministic", Ink::Danger, smooth.clone()).labelled() }.into(),
    ]);
    let runs = significant(tally.runs as f64, 6);
    let summary = format!(
        "The bands hold 50% and 95% of {runs} runs at each time, and the thin lines are the first few. The dashed curve leaves chance out. {remarks}"
    );
    Chart::new(
        "Many possible epidemics",
        summary,
        Axis::over_time(model, times),
        Axis::titled(words::series_label(model, *series)),
        layers,
    )
}
