//! What many random runs look like.

use rnought_solver::internal::number::{percent, significant};
use rnought_solver::internal::protocol::Description;
use rnought_solver::internal::tally::{quantile, share_interval};

use super::Gathered;
use crate::chart::{Axis, Chart, Ink, Layer, Line, Stroke, fan, zipped};
use crate::words;

const SAMPLE_PATHS: usize = 5;

pub fn paths_chart(model: &Description, Gathered { series, times, smooth, tally, remarks }: &Gathered) -> Chart {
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

pub fn died_out_chart(model: &Description, Gathered { times, tally, .. }: &Gathered) -> Result<Chart, String> {
    model.has_infected().then_some(()).ok_or("The model has no infected class.")?;
    let shares: Vec<f64> = tally.mean[times.len()..]
        .iter()
        .map_while(|share| share.is_finite().then(|| (share * tally.runs as f64).round() / tally.runs as f64))
        .collect();
    let interval = |(time, share): (f64, f64)| {
        let (low, high) = share_interval((share * tally.runs as f64).round() as usize, tally.runs);
        (time, low, high)
    };
    let points: Vec<_> = zipped(times, &shares).into_iter().map(interval).collect();
    let (&(time, low, high), &share) = points.last().zip(shares.last()).ok_or("No run could be started.")?;
    let [share, low, high] = [share, low, high].map(|share| percent(share, 3));
    let summary = format!(
        "By {} infection has died out in {share} of runs (95% interval {low} to {high}): less than one individual is left who could lead to a new case.",
        words::moment(model, time)
    );
    let layers = vec![
        Layer::Band { name: "95% interval".into(), ink: Ink::Series(0), points },
        Line::new("Died out", Ink::Series(0), zipped(times, &shares)).into(),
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
