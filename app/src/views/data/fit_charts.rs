//! A fit's curve and its residuals, in the model's time and the data's own units.

use crate::plots::data_layers;
use rnought_api::description::Description;
use rnought_api::protocol::{Evidence, Fit, Profile};
use rnought_api::scenario::Series;
use rnought_words::inference;

use crate::chart::{Axis, Chart, Extent, Ink, Layer, Line, Panel, Stroke};

pub fn chart(
    model: &Description,
    title: &str,
    summary: String,
    evidence: &Evidence,
    layers: impl Fn(usize, &Series) -> Vec<Layer>,
) -> Chart {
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
        ..Axis::titled(rnought_words::time_title(model))
    };
    Chart {
        title: title.into(),
        summary,
        x,
        panels: evidence.data.iter().enumerate().map(panel).collect(),
        ..Chart::default()
    }
}

pub fn fitted(model: &Description, evidence: &Evidence, fit: &Fit) -> Chart {
    chart(model, "The fitted curve", rnought_words::misfit(&fit.misfit, evidence), evidence, |index, series| {
        let data =
            data_layers(series, |row, value| (evidence.clock.model_time(series, series.points[row].time), value));
        [Line::new(format!("Fit: {}", series.label), Ink::Series(0), fit.curves[index].clone()).into()]
            .into_iter()
            .chain(data)
            .collect()
    })
}

pub fn residuals(model: &Description, evidence: &Evidence, fit: &Fit) -> Chart {
    let all = || fit.misfit.residuals.iter().flatten();
    let summary = format!(
        "The data less the model: points above it, {}; below it, {}. Long runs on one side mean that the model misses something.",
        all().filter(|point| point.1 > 0.0).count(),
        all().filter(|point| point.1 < 0.0).count()
    );
    let mut chart = chart(model, "Residuals", summary, evidence, |index, series| {
        let points = fit.misfit.residuals[index]
            .iter()
            .map(|&(time, residual)| (evidence.clock.model_time(series, time), residual))
            .collect();
        vec![
            Layer::Level { at: 0.0, label: String::new() },
            Line { stroke: Stroke::Dots, ..Line::new(format!("Residual: {}", series.label), Ink::Text, points) }.into(),
        ]
    });
    chart.panels.iter_mut().for_each(|panel| panel.y.measure = "Data less model".into());
    chart
}

pub fn profile(profile: &Profile) -> Chart {
    let points: Vec<_> = profile.points.iter().copied().filter(|point| point.1.is_finite()).collect();
    let (from, to) = profile.interval;
    let layers = vec![
        Layer::Zone { from, to, ink: Ink::Series(0), hatched: false, label: "fits the data".into() },
        Layer::Level { at: profile.level, label: "95% limit".into() },
        Line::new("Loss of fit (deviance)", Ink::Text, points.clone()).into(),
    ];
    let ends = points.iter().fold((from, to), |(low, high), point| (low.min(point.0), high.max(point.0)));
    let x = Axis { extent: Extent::Around(ends.0, ends.1), ..Axis::titled(inference::value_label(&profile.name)) };
    let y = Axis::between("How much worse the best fit is", (0.0, 1.6 * profile.level));
    Chart::new("What the data can tell", inference::profile_summary(profile), x, y, layers)
}
