//! The best plan, and what comes of each strategy.

use rnought_api::description::Description;
use rnought_api::name::shown;
use rnought_api::protocol::{Effort, Plan, Pursuit, between_knots};
use rnought_api::tally::sorted;
use rnought_api::times::round_times;
use rnought_words as words;
use rnought_words::number::significant;

use super::ratios::{Gain, gains};
use super::strategies::{Compared, Strategy};
use crate::chart::{Axis, Chart, Ink, Layer, Line, Panel, Rows, Stroke, zipped};
use crate::plots::Solved;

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
        Panel { y: Axis::between(words::label(quantity(effort)), effort.range), layers }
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

pub fn strategies_chart(model: &Description, compared: &Compared) -> Chart {
    let Compared { strategies, pursuits } = compared;
    let panel = |title: String, first: usize, values: &dyn Fn(&Pursuit) -> Vec<f64>| {
        let line = |(index, (strategy, pursuit)): (usize, (&Strategy, &Pursuit))| {
            let (ink, stroke) =
                if index == 0 { (Ink::Muted, Stroke::Dashed) } else { (Ink::Series(index - 1), Stroke::Solid) };
            let name = format!("{title}: {}", strategy.name);
            Line {
                label: strategy.label.clone(),
                key: strategy.name.clone(),
                stroke,
                ..Line::new(name, ink, zipped(&pursuit.times, &values(pursuit)))
            }
            .into()
        };
        let layers = strategies.iter().zip(pursuits).enumerate().skip(first).map(line).collect();
        Panel { y: Axis::titled(title), layers }
    };
    let so_far = |pursuit: &Pursuit, of: Gain| {
        pursuit.so_far.iter().zip(&pursuits[0].so_far).map(|(own, base)| of(&own.less(base))).collect()
    };
    // In the later panels, no effort is the zero.
    let mut panels = vec![panel("Infected".into(), 0, &|pursuit| pursuit.infected.clone())];
    for (noun, gain) in gains(model, compared) {
        panels.push(panel(format!("{}s averted", words::capitalised(noun)), 1, &|pursuit| so_far(pursuit, gain)));
    }
    if compared.baseline().cost.is_some() {
        panels.push(panel("Extra cost".into(), 1, &|pursuit| so_far(pursuit, |more| more.cost.unwrap_or(0.0))));
    }
    Chart {
        title: "Each strategy over time".into(),
        summary: "The number infected under each strategy. Below it, the difference from no effort, added up so far."
            .into(),
        x: Axis::over_time(model, &pursuits[0].times),
        panels,
        ..Chart::default()
    }
}
