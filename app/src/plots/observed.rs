//! Data on a chart over time.

use rnought_api::SeriesId;
use rnought_api::description::Description;
use rnought_api::scenario::Series;

use crate::chart::{Ink, Layer, Line, Stroke};

/// The points and their ranges, where `place` turns a point's row and value into the chart's coordinates.
pub fn data_layers(series: &Series, place: impl Fn(usize, f64) -> (f64, f64)) -> [Layer; 2] {
    let (rows, name) = (|| series.points.iter().enumerate(), format!("Data: {}", series.label));
    let ranges = rows().filter(|(_, point)| point.has_bound()).map(|(row, point)| {
        let [(x, low), (_, high)] = [point.lower, point.upper].map(|end| place(row, end.unwrap_or(f64::NAN)));
        (x, low, high)
    });
    let points = rows().filter_map(|(row, point)| Some(place(row, point.value?))).collect();
    let ranges: Vec<_> = ranges.collect();
    [
        Layer::Whiskers { name: name.clone(), ink: Ink::Text, points: ranges },
        Line { stroke: Stroke::Dots, ..Line::new(name, Ink::Text, points) }.into(),
    ]
}

/// In the model's time and units. A count over a period becomes a rate, in the middle of its period.
pub fn on_run(model: &Description, series: &Series, periods: &[(f64, f64)], window: f64) -> [Layer; 2] {
    let window = if series.target == SeriesId::NEW_INFECTIONS { window } else { 0.0 };
    data_layers(series, |row, value| match periods[row] {
        (from, to) if model.accumulates(&series.target) => {
            (from + 0.5 * (to - from - window).max(0.0), value * series.scale() / (to - from))
        }
        (time, _) => (time, value * series.scale()),
    })
}

/// A total's rise for each unit of time, between the rows on either side, to stand beside counts.
pub fn rises(times: &[f64], totals: &[f64]) -> Vec<f64> {
    let rise = |row: usize| {
        let (before, after) = (row.saturating_sub(1), (row + 1).min(times.len() - 1));
        (totals[after] - totals[before]) / (times[after] - times[before])
    };
    (0..times.len()).map(rise).collect()
}
