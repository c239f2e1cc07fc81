//! A fit's curve and its residuals, in the model's time and the data's own units.

use crate::plots::data_layers;
use rnought_api::protocol::{Evidence, Fit};
use rnought_api::scenario::Series;

use crate::chart::{Axis, Chart, Extent, Ink, Layer, Line, Panel, Stroke};

fn chart(title: &str, summary: String, evidence: &Evidence, layers: impl Fn(usize, &Series) -> Vec<Layer>) -> Chart {
    let panel =
        |(index, series): (usize, &Series)| Panel { y: Axis::titled(&series.label), layers: layers(index, series) };
    let times = || {
        evidence
            .data
            .iter()
            .flat_map(|series| series.points.iter().map(|point| evidence.clock.model_time(series, point.time)))
    };
    let x = Axis {
        extent: Extent::Around(times().fold(f64::INFINITY, f64::min), times().fold(f64::NEG_INFINITY, f64::max)),
        ..Axis::titled("The model’s time")
    };
    Chart {
        title: title.into(),
        summary,
        x,
        panels: evidence.data.iter().enumerate().map(panel).collect(),
        is_plane: false,
    }
}

pub fn fitted(evidence: &Evidence, fit: &Fit) -> Chart {
    chart("The fitted curve", rnought_words::misfit(&fit.misfit, evidence), evidence, |index, series| {
        let data =
            data_layers(series, |row, value| (evidence.clock.model_time(series, series.points[row].time), value));
        [Line::new(format!("Fit: {}", series.label), Ink::Series(0), fit.curves[index].clone()).into()]
            .into_iter()
            .chain(data)
            .collect()
    })
}

pub fn residuals(evidence: &Evidence, fit: &Fit) -> Chart {
    let all = || fit.misfit.residuals.iter().flatten();
    let summary = format!(
        "The data less the model: {} points lie above it and {} below. Long runs on one side mean that the model misses something.",
        all().filter(|point| point.1 > 0.0).count(),
        all().filter(|point| point.1 < 0.0).count()
    );
    chart("Residuals", summary, evidence, |index, series| {
        let points = fit.misfit.residuals[index]
            .iter()
            .map(|&(time, residual)| (evidence.clock.model_time(series, time), residual))
            .collect();
        vec![
            Layer::Level { at: 0.0, label: String::new() },
            Line { stroke: Stroke::Dots, ..Line::new(format!("Residual: {}", series.label), Ink::Text, points) }.into(),
        ]
    })
}
