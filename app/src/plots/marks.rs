//! Switches, campaigns and a target, as they are marked on a run's chart.

use rnought_api::SeriesId;
use rnought_api::protocol::Marks;
use rnought_api::scenario::{Aim, Change};
use rnought_words as words;

use crate::chart::{Ink, Layer};

/// More lines than this would hide the curves, so the model's own become ticks.
const MOST_LINES: usize = 12;

/// The times that get a line, which can be dragged if an intervention has it, and those that get a tick.
fn lines_and_ticks(marks: &Marks, changes: &[Change]) -> (Vec<f64>, Vec<f64>) {
    let is_added = |time: &f64| changes.iter().any(|change| change.times().contains(&Some(*time)));
    let (mut lines, mut ticks): (Vec<f64>, Vec<f64>) =
        marks.switches.iter().partition(|time| marks.switches.len() <= MOST_LINES || is_added(time));
    lines.extend(marks.events.iter().filter(|time| is_added(time) && !marks.switches.contains(time)));
    ticks.extend(&marks.events);
    (lines, ticks)
}

pub fn layers(marks: &Marks, changes: &[Change]) -> Vec<Layer> {
    let (lines, ticks) = lines_and_ticks(marks, changes);
    let line = |at: f64| {
        // A gradual change has its new value only at its end.
        let is_here =
            |change: &&Change| change.times()[usize::from(matches!(change, Change::Gradual { .. }))] == Some(at);
        let label = changes.iter().filter(is_here).map(words::intervention).collect::<Vec<_>>().join(", ");
        Layer::Upright { at, ink: Ink::Muted, label }
    };
    let spell =
        |&(from, to): &(f64, f64)| Layer::Zone { from, to, ink: Ink::Muted, hatched: false, label: String::new() };
    let ticks = (!ticks.is_empty()).then_some(Layer::Ticks(ticks));
    marks.spells.iter().map(spell).chain(lines.into_iter().map(line)).chain(ticks).collect()
}

/// The chart has new infections for each unit of time, and a target counts them all so far.
pub fn aim(aim: &Aim) -> Option<Layer> {
    let mark = Layer::Mark { at: (aim.at, aim.value), ink: Ink::Text, filled: false, label: "Target".into() };
    (aim.series != SeriesId::NEW_INFECTIONS).then_some(mark)
}

/// What each kind of mark on the chart means.
pub fn key(marks: &Marks, changes: &[Change], is_on_screen: bool) -> Vec<String> {
    let (lines, ticks) = lines_and_ticks(marks, changes);
    let has_switch_ticks = ticks.len() > marks.events.len();
    let sentences = [
        (!lines.is_empty(), "Upright dashed lines mark where an intervention starts or ends."),
        (
            is_on_screen && !lines.is_empty() && changes.iter().any(|change| change.times()[0].is_some()),
            "Drag one that you added to move it.",
        ),
        (!marks.spells.is_empty(), "Shading shows when a measure is on."),
        (has_switch_ticks, "Small triangles mark each switch or event."),
        (!ticks.is_empty() && !has_switch_ticks, "Small triangles mark each campaign or other event."),
    ];
    sentences.into_iter().filter(|sentence| sentence.0).map(|sentence| sentence.1.into()).collect()
}
