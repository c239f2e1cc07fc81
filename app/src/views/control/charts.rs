//! The best plan.

use rnought_api::description::Description;
use rnought_api::name::shown;
use rnought_api::protocol::{Effort, Plan};
use rnought_words as words;
use rnought_words::number::significant;

use crate::chart::{Axis, Chart, Ink, Layer, Line, Panel, Stroke, zipped};
use crate::plots::Solved;

pub fn effort_chart(model: &Description, Solved { baselines, optimum, .. }: &Solved, own: Option<Plan>) -> Chart {
    let (best, quantity) = (&optimum.best, |effort: &Effort| &model.parameters[effort.parameter].quantity);
    let panel = |(index, effort): (usize, &Effort)| {
        let line = |label: &str, ink, plan: &Plan| Line {
            label: label.into(),
            ..Line::new(format!("{}, {label}", shown(&quantity(effort).name)), ink, zipped(&best.times, &plan[index]))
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
        is_plane: false,
    }
}
