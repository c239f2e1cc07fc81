//! The search for the best plan, and the classes under it.

use std::ops::Range;

use rnought_api::Error;
use rnought_api::description::{Description, Quantity};
use rnought_api::name::shown;
use rnought_api::protocol::{Assess, Assessment, BaselinePlans, Baselines, Optimize, Optimum, Prices, Trace};
use rnought_api::times::round_count;
use rnought_words as words;
use rnought_words::number::{percent, significant};

use crate::chart::{Axis, Chart, Ink, Line, Panel, Stroke, zipped};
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
