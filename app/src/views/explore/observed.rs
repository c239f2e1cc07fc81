//! Data on a chart over time.

use rnought_solver::internal::protocol::{Description, NEW_INFECTIONS, Paths, SHARE_INFECTED};
use rnought_solver::internal::scenario::{Clock, Series};

use crate::chart::{Ink, Layer, Line, Stroke};

/// The model's own values of what a series measures.
pub fn modelled(model: &Description, paths: &Paths, target: &str) -> Vec<f64> {
    match model.series().position(|series| series.name == target) {
        Some(index) => paths.classes.iter().chain(&paths.outputs).nth(index).cloned().unwrap_or_default(),
        None if target == NEW_INFECTIONS => paths.new_infections.clone(),
        None if target == SHARE_INFECTED => paths.prevalence.clone(),
        None => {
            let infected =
                || model.classes.iter().zip(&paths.classes).filter(|(class, _)| class.infected && class.holds_people);
            (0..paths.times.len()).map(|row| infected().map(|(_, values)| values[row]).sum()).collect()
        }
    }
}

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
pub fn on_run(series: &Series, clock: Clock, window: f64) -> [Layer; 2] {
    let periods = clock.periods(series);
    data_layers(series, |row, value| match periods[row] {
        (from, to) if series.target == NEW_INFECTIONS => {
            (from + 0.5 * (to - from - window).max(0.0), value * series.unit / (to - from))
        }
        (time, _) => (time, value * series.unit),
    })
}
