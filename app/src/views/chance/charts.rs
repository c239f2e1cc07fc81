//! What many random runs look like.

use rnought_solver::internal::number::{percent, significant};
use rnought_solver::internal::protocol::Description;
use rnought_solver::internal::tally::{quantile, share_interval};

use super::Gathered;
use crate::chart::{Axis, Chart, Ink, Layer, Line, Stroke, fan, zipped};
use crate::words;

const SAMPLE_PATHS: usize = 5;

pub fn paths_chart(model: &Description, Gathered { series, times, smooth, tally, remarks, .. }: &Gathered) -> Chart {
    let [outer, inner, median] = fan(times, tally, Ink::Series(0));
    let sample = |(index, run): (usize, &Vec<f64>)| {
        Line { stroke: Stroke::Thin, ..Line::new(format!("Run {}", index + 1), Ink::Muted, zipped(times, run)) }.into()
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
        Axis::titled(words::series(model, series)),
        layers,
    )
}

pub fn died_out_chart(model: &Description, gathered: &Gathered) -> Result<Chart, String> {
    model.has_infected().then_some(()).ok_or("The model has no infected class.")?;
    let Gathered { times, tally, take_off, returns, .. } = gathered;
    let count = |share: f64| (share * tally.runs as f64).round() as usize;
    let [early, late] = [1, 2].map(|series| {
        let shares = tally.mean[series * times.len()..][..times.len()].iter().take_while(|share| share.is_finite());
        shares.map(|&share| count(share) as f64 / tally.runs as f64).collect::<Vec<f64>>()
    });
    let interval = |(time, share): (f64, f64)| {
        let (low, high) = share_interval(count(share), tally.runs);
        (time, low, high)
    };
    let points: Vec<_> = zipped(times, &early).into_iter().map(interval).collect();
    let &(time, low, high) = points.last().ok_or("No run could be started.")?;
    let (never, finished) = (early[points.len() - 1], late[points.len() - 1]);
    let going = (tally.runs - count(never + finished)) as f64 / tally.runs as f64;
    let [never, finished, going, low, high] = [never, finished, going, low, high].map(|share| percent(share, 3));
    let again = if *returns { " Infection can come back in this model, so these shares can fall again." } else { "" };
    let summary = format!(
        "At {}, infection has never taken off and is gone in {never} of runs (95% interval {low} to {high}). In {finished} it took off and has run its course, and in {going} it is still there. To take off is to reach {} cases at one time.{again}",
        words::moment(model, time),
        significant(*take_off, 3),
    );
    let layers = vec![
        Layer::Band { name: "95% interval".into(), ink: Ink::Series(0), points },
        Line {
            label: "Never\u{a0}took\u{a0}off".into(),
            ..Line::new("Never took off", Ink::Series(0), zipped(times, &early))
        }
        .into(),
        Line {
            label: "Ran\u{a0}its\u{a0}course".into(),
            stroke: Stroke::Dashed,
            ..Line::new("Ran its course", Ink::Series(1), zipped(times, &late))
        }
        .into(),
    ];
    Ok(Chart::new(
        "How often it dies out",
        summary,
        Axis::over_time(model, times),
        Axis { percent: true, ..Axis::between("Share of runs", (0.0, 1.0)) },
        layers,
    ))
}

pub fn spread_chart(
    model: &Description,
    Gathered { series, times, smooth, tally, .. }: &Gathered,
    at: f64,
) -> Result<Chart, String> {
    let row = times.partition_point(|time| *time < at - 0.5 * (times[1] - times[0])).min(times.len() - 1);
    let values =
        Some(tally.sorted(row)).filter(|_| tally.mean[row].is_finite()).ok_or("Some runs stopped before this time.")?;
    let [low, median, high] = [0.025, 0.5, 0.975].map(|share| significant(quantile(&values, share), 3));
    let summary = format!(
        "At {} the median is {median}, and 95% of runs lie from {low} to {high}.",
        words::moment(model, times[row])
    );
    let mark =
        smooth.get(row).map(|point| Layer::Upright { at: point.1, ink: Ink::Danger, label: "deterministic".into() });
    Ok(Chart::histogram(
        "The spread at one time",
        summary,
        words::series(model, series),
        &values,
        values.len(),
        mark.into_iter().collect(),
    ))
}
