//! What comes of each strategy.

use rnought_api::description::Description;
use rnought_api::protocol::Pursuit;
use rnought_words as words;

use super::ratios::{Gain, gains};
use super::strategies::{Compared, Strategy};
use crate::chart::{Axis, Chart, Ink, Line, Panel, Stroke, zipped};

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
