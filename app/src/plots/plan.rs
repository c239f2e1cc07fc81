//! The search for the best plan, and its charts.

use std::ops::Range;

use rnought_api::Error;
use rnought_api::description::{Description, Quantity};
use rnought_api::name::shown;
use rnought_api::protocol::{
    Assess, Assessment, BaselinePlans, Baselines, Effort, Optimize, Optimum, Plan, Prices, Trace, between_knots,
};
use rnought_api::tally::sorted;
use rnought_api::times::{round_count, round_times};
use rnought_words as words;
use rnought_words::number::{percent, significant};

use crate::chart::{Axis, Chart, Ink, Layer, Line, Panel, Rows, Stroke, zipped};
use crate::jobs::{Case, Priority};

const MOST_PANELS: usize = 8;

#[derive(Clone)]
pub struct Solved {
    pub baselines: BaselinePlans,
    pub optimum: Optimum,
    /// With no effort and with the best, at round times. It is there once the search has ended, if the plan's own are not round.
    pub traced: Option<[Assessment; 2]>,
}

/// Improves a plan for the `active` controls for as long as that helps, or until `go_on` says to stop.
pub async fn optimize(
    case: &Case,
    prices: &Prices,
    active: Vec<usize>,
    mut go_on: impl FnMut(&Optimum) -> bool,
) -> Result<Optimum, Error> {
    let mut from = None;
    loop {
        let optimum =
            case.ask_with(Priority::Bulk, Optimize { prices: prices.clone(), active: active.clone(), from }).await?;
        if !go_on(&optimum) || optimum.finished {
            return Ok(optimum);
        }
        from = Some(optimum);
    }
}

pub async fn solve(case: &Case, prices: Prices, mut show: impl FnMut(Solved) -> bool) -> Result<(), Error> {
    let baselines = case.ask(Baselines(prices.clone())).await?;
    let go_on =
        |optimum: &Optimum| show(Solved { baselines: baselines.clone(), optimum: optimum.clone(), traced: None });
    let optimum = optimize(case, &prices, (0..baselines.efforts.len()).collect(), go_on).await?;
    let times = &optimum.best.times;
    let points = round_count((times[0], times[times.len() - 1]));
    if optimum.finished && points != times.len() {
        let trace =
            |run: &Assessment| case.ask(Trace(Assess { prices: prices.clone(), plan: run.plan.clone() }, points));
        let (none, best) = (trace(&baselines.none), trace(&optimum.best));
        let traced = none.await.ok().zip(best.await.ok()).map(Into::into);
        show(Solved { baselines, optimum, traced });
    }
    Ok(())
}

pub fn effort_chart(model: &Description, Solved { baselines, optimum, .. }: &Solved, own: Option<Plan>) -> Chart {
    let (best, quantity) = (&optimum.best, |effort: &Effort| &model.parameters[effort.parameter].quantity);
    // A plan is straight between its knots, so it is known exactly at the table's round times too.
    let (start, end) = (best.times[0], best.times[best.times.len() - 1]);
    let times = sorted(round_times((start, end)).into_iter().chain(best.times.iter().copied()));
    let points =
        |knots: &[f64]| times.iter().map(|&t| (t, between_knots(knots, (t - start) / (end - start)))).collect();
    let panel = |(index, effort): (usize, &Effort)| {
        let line = |label: &str, ink, plan: &Plan| Line {
            label: label.into(),
            key: if label == "best" { "The best plan" } else { "Your schedule" }.into(),
            ..Line::new(format!("{}, {label}", shown(&quantity(effort).name)), ink, points(&plan[index]))
        };
        let mut layers = vec![
            Layer::Level { at: effort.idle, label: "no effort".into() },
            line("best", Ink::Series(0), &best.plan).into(),
        ];
        layers
            .extend(own.iter().map(|plan| Line { stroke: Stroke::Dashed, ..line("yours", Ink::Danger, plan) }.into()));
        Panel { y: Axis::between(words::axis_title(quantity(effort)), effort.range), layers }
    };
    let course = |(effort, knots): (&Effort, &Vec<f64>)| {
        let unit = 1e-4 * (effort.range.1 - effort.range.0);
        let [first, middle, last] =
            [0, knots.len() / 2, knots.len() - 1].map(|knot| significant((knots[knot] / unit).round() * unit, 2));
        format!("{} starts at {first}, is {middle} half way, and ends at {last}.", shown(&quantity(effort).name))
    };
    Chart {
        title: "The best effort over time".into(),
        summary: baselines.efforts.iter().zip(&best.plan).map(course).collect::<Vec<_>>().join(" "),
        x: Axis::over_time(model, &best.times),
        panels: baselines.efforts.iter().enumerate().map(panel).collect(),
        rows: Rows::Round,
        ..Chart::default()
    }
}

pub fn classes_chart(model: &Description, Solved { baselines, optimum, traced }: &Solved) -> Chart {
    let [none, best] = traced.as_ref().map_or([&baselines.none, &optimum.best], <[_; 2]>::each_ref);
    let panel = |(place, (quantity, elements)): (usize, (&Quantity, Range<usize>))| {
        let sum = |run: &Assessment| -> Vec<f64> {
            (0..run.times.len()).map(|row| run.states[elements.clone()].iter().map(|class| class[row]).sum()).collect()
        };
        let line = |label: &str, ink, stroke, run: &Assessment| {
            Line {
                label: label.into(),
                key: format!("{} control", words::capitalised(label)),
                stroke,
                ..Line::new(format!("{} {label} control", shown(&quantity.name)), ink, zipped(&run.times, &sum(run)))
            }
            .into()
        };
        Panel {
            y: Axis::titled(words::label(quantity)).measuring(words::class_measure(model)),
            layers: vec![
                line("without", Ink::Muted, Stroke::Dashed, none),
                line("with", Ink::Series(place), Stroke::Solid, best),
            ],
        }
    };
    let averted = baselines.none.infections - optimum.best.infections;
    let (verb, amount, share) =
        (if averted < 0.0 { "adds" } else { "averts" }, significant(averted.abs(), 3), averted.abs() / none.infections);
    let summary = if share.is_finite() {
        format!("The best plan {verb} {amount} new infections: {} of those with no effort.", percent(share, 2))
    } else {
        "There are no new infections.".into()
    };
    let panels = model.gathered_classes().into_iter().enumerate().take(MOST_PANELS).map(panel).collect();
    Chart {
        title: "Each class with and without control".into(),
        summary,
        x: Axis::over_time(model, &best.times),
        panels,
        ..Chart::default()
    }
}
