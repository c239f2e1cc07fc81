//! The charts of a posterior.

use rnought_api::description::Description;
use rnought_api::protocol::{Posterior, SHARES};
use rnought_api::tally::{quantile, sorted};
use rnought_words::inference as words;
use rnought_words::number::significant;

use super::fit_charts;
use crate::chart::{Axis, Chart, Extent, Ink, Layer, Line, Stroke, zipped};
use crate::state::Sampled;

/// More dots would only fill the plane.
const DOTS: usize = 600;

pub fn forecast(model: &Description, Sampled { inquiry, posterior }: &Sampled) -> Chart {
    let (evidence, held_from) = (&inquiry.evidence, inquiry.evidence.held_from());
    let mut chart = fit_charts::chart(
        model,
        "The forecast",
        words::forecast_summary(&posterior.forecasts),
        evidence,
        |index, series| {
            let own = &posterior.forecasts[index];
            let band = |name: &str, all: &[[f64; 3]]| Layer::Band {
                name: format!("{name}: {}", series.label),
                ink: Ink::Series(0),
                points: own.times.iter().zip(all).map(|(time, points)| (*time, points[0], points[2])).collect(),
            };
            let data = series
                .points
                .iter()
                .filter_map(|point| Some((evidence.clock.model_time(series, point.time), point.value?)));
            let (held, fitted): (Vec<_>, Vec<_>) = data.partition(|point| point.0 >= held_from);
            let end = fitted.last().map(|last| Layer::Upright {
                at: last.0,
                ink: Ink::Muted,
                label: "last point fitted".into(),
            });
            let medians: Vec<f64> = own.model.iter().map(|points| points[1]).collect();
            let dots = |name: &str, stroke, points| Line {
                stroke,
                ..Line::new(format!("{name}: {}", series.label), Ink::Text, points)
            };
            let rings = (!held.is_empty()).then(|| dots("Held back", Stroke::Rings, held));
            let lines = [
                Line::new(format!("Median: {}", series.label), Ink::Series(0), zipped(&own.times, &medians)),
                dots("Data", Stroke::Dots, fitted),
            ];
            let bands = [band("95% of reported values", &own.observed), band("95% of the model’s curves", &own.model)];
            bands.into_iter().chain(end).chain(lines.into_iter().chain(rings).map(Layer::Line)).collect()
        },
    );
    if let Extent::Around(_, last) = &mut chart.x.extent {
        *last = posterior.forecasts.iter().filter_map(|own| own.times.last()).fold(*last, |last, time| time.max(last));
    }
    chart
}

/// R₀ if it has any, and then each margin: a label, with the draws.
pub fn columns(posterior: &Posterior) -> Vec<(String, Vec<f64>)> {
    let r0 = posterior.r0.iter().any(|r0| r0.is_finite()).then(|| ("R₀".into(), posterior.r0.clone()));
    let margins = posterior.margins.iter().enumerate();
    let margins = margins.map(|(place, margin)| {
        (words::value_label(&margin.name), posterior.draws.iter().map(|draw| draw[place]).collect())
    });
    r0.into_iter().chain(margins).collect()
}

pub fn spread(posterior: &Posterior, column: usize) -> Option<Chart> {
    let (label, draws) = columns(posterior).into_iter().nth(column)?;
    let (total, draws) = (draws.len(), sorted(draws.into_iter()));
    let [low, median, high] = SHARES.map(|share| quantile(&draws, share));
    let summary = format!(
        "{label}: the median is {}, and 95% of the draws lie from {}, between the dashed lines.",
        significant(median, 4),
        words::interval(low, high)
    );
    let ends = [low, high].map(|at| Layer::Upright { at, ink: Ink::Muted, label: String::new() });
    let mut chart = Chart::histogram("The values that fit", summary, label, &draws, total, ends.into())
        .with_footnote("95% of the draws lie between the dashed lines.");
    chart.panels[0].y.title = "Share of draws".into();
    Some(chart)
}

pub fn pair(posterior: &Posterior, place: usize) -> Option<Chart> {
    let pair = *posterior.pairs.get(place)?;
    let draws = || posterior.draws.iter().take(DOTS);
    let axis = |part: usize| {
        let (low, high) = draws()
            .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), draw| (draw[part].min(low), draw[part].max(high)));
        Axis { extent: Extent::Around(low, high), ..Axis::titled(words::value_label(&posterior.margins[part].name)) }
    };
    let dots = Line {
        stroke: Stroke::Dots,
        ..Line::new("Draws", Ink::Series(0), draws().map(|draw| (draw[pair.0], draw[pair.1])).collect())
    };
    Some(
        Chart::new(
            "Values that trade off",
            words::pair(posterior, pair),
            axis(pair.0),
            axis(pair.1),
            vec![dots.into()],
        )
        .plane(),
    )
}
