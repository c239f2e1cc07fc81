//! The best plan, and the classes under it.

use rnought_solver::internal::name::shown;
use rnought_solver::internal::number::{percent, significant};
use rnought_solver::internal::protocol::{Assessment, Description, Effort, Plan};

use super::Solved;
use crate::chart::{Axis, Chart, Ink, Layer, Line, Panel, Stroke, zipped};
use crate::words;

const MOST_PANELS: usize = 8;

pub fn effort_chart(model: &Description, Solved { yardsticks, optimum, .. }: &Solved, own: Option<Plan>) -> Chart {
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
        summary: yardsticks.efforts.iter().zip(&best.plan).map(course).collect::<Vec<_>>().join(" "),
        x: Axis::over_time(model, &best.times),
        panels: yardsticks.efforts.iter().enumerate().map(panel).collect(),
        is_plane: false,
    }
}

pub fn classes_chart(model: &Description, Solved { yardsticks, optimum, .. }: &Solved) -> Chart {
    let (none, best) = (&yardsticks.none, &optimum.best);
    let panel = |class: usize| {
        let quantity = &model.classes[class].quantity;
        let line = |label: &str, ink, stroke, run: &Assessment| {
            Line {
                label: label.into(),
                stroke,
                ..Line::new(
                    format!("{} {label} control", shown(&quantity.name)),
                    ink,
                    zipped(&run.times, &run.states[class]),
                )
            }
            .into()
        };
        Panel {
            y: Axis::titled(words::label(quantity)),
            layers: vec![
                line("without", Ink::Muted, Stroke::Dashed, none),
                line("with", Ink::Series(class), Stroke::Solid, best),
            ],
        }
    };
    let averted = none.infections - best.infections;
    let (verb, amount, share) =
        (if averted < 0.0 { "adds" } else { "averts" }, significant(averted.abs(), 3), averted.abs() / none.infections);
    let summary = if share.is_finite() {
        format!("The best plan {verb} {amount} new infections: {} of those with no effort.", percent(share, 2))
    } else {
        "There are no new infections.".into()
    };
    let panels = (0..model.classes.len().min(MOST_PANELS)).map(panel).collect();
    Chart {
        title: "Each class with and without control".into(),
        summary,
        x: Axis::over_time(model, &best.times),
        panels,
        is_plane: false,
    }
}
