//! What many random runs look like.

use rnought_api::description::Description;
use rnought_api::error::{NoR0, PageError};
use rnought_api::tally::{quantile, share_interval};
use rnought_words as words;
use rnought_words::Endings;
use rnought_words::number::significant;

use crate::chart::{Axis, Chart, Ink, Layer, Line, Stroke, zipped};
use crate::jobs::Loaded;
use crate::plots::Gathered;

pub fn died_out_chart(model: &Description, gathered: &Gathered) -> Loaded<Chart> {
    model.has_infected().then_some(()).ok_or(NoR0::NoInfected)?;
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
    let &(time, low, high) = points.last().ok_or(PageError::NoRunStarted)?;
    let (never, finished) = (early[points.len() - 1], late[points.len() - 1]);
    let going = (tally.runs - count(never + finished)) as f64 / tally.runs as f64;
    let endings = Endings {
        time,
        never_took_off: never,
        interval: (low, high),
        ran_its_course: finished,
        still_there: going,
        take_off: *take_off,
        returns: *returns,
    };
    let summary = endings.summary(model);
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
) -> Loaded<Chart> {
    let row = times.partition_point(|time| *time < at - 0.5 * (times[1] - times[0])).min(times.len() - 1);
    let values =
        Some(tally.sorted(row)).filter(|_| tally.mean[row].is_finite()).ok_or(PageError::RunsStoppedEarlier)?;
    let [low, median, high] = [0.025, 0.5, 0.975].map(|share| significant(quantile(&values, share), 3));
    let summary = format!(
        "At {} the median is {median}, and 95% of runs lie from {low} to {high}.",
        words::moment(model, times[row])
    );
    let mark =
        smooth.get(row).map(|point| Layer::Upright { at: point.1, ink: Ink::Danger, label: "deterministic".into() });
    Ok(Chart::histogram(
        format!("The spread at {}", words::moment(model, times[row])),
        summary,
        words::series_label(model, *series),
        &values,
        values.len(),
        mark.into_iter().collect(),
    ))
}
