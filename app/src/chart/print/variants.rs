//! Which lines of a figure would differ by colour alone, and what else is to tell them apart.

use crate::chart::styles::Variant;
use crate::chart::{Chart, Ink, Line, Panel, Stroke};

/// More patterns than these are too much alike.
const MOST_DASHED: usize = 5;

/// For each panel. They are dashes where those have no other meaning in the chart, and otherwise markers.
pub fn variants(chart: &Chart) -> Vec<Vec<(Ink, Variant)>> {
    let alike: Vec<Vec<Ink>> = chart.panels.iter().map(|panel| alike(panel, chart.is_plane)).collect();
    let takes_dashes = |(panel, inks): (&Panel, &Vec<Ink>)| {
        let is_free =
            |line: &Line| line.stroke == Stroke::Solid || (line.stroke.is_dotted() && !inks.contains(&line.ink));
        inks.len() <= MOST_DASHED && panel.lines().all(is_free)
    };
    let variant = if chart.panels.iter().zip(&alike).all(takes_dashes) { Variant::Dashes } else { Variant::Marker };
    alike.into_iter().map(|inks| inks.into_iter().zip((0..).map(variant)).collect()).collect()
}

/// The inks of the lines that have the same stroke as one of another ink. On a plane, lines are named where they lie.
fn alike(panel: &Panel, is_plane: bool) -> Vec<Ink> {
    let lines = || panel.lines().filter(|line| !line.name.is_empty() && (!is_plane || line.stroke.is_dotted()));
    let mut inks = Vec::new();
    for line in lines() {
        if !inks.contains(&line.ink) && lines().any(|other| other.stroke == line.stroke && other.ink != line.ink) {
            inks.push(line.ink);
        }
    }
    inks
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chart::Axis;

    fn of(lines: &[(usize, Stroke)]) -> Vec<Variant> {
        let line = |&(ink, stroke): &_| Line { stroke, ..Line::new("line", Ink::Series(ink), Vec::new()) }.into();
        let chart = Chart::new("", String::new(), Axis::default(), Axis::default(), lines.iter().map(line).collect());
        variants(&chart)[0].iter().map(|own| own.1).collect()
    }

    #[test]
    fn dashes_tell_lines_apart_unless_they_tell_runs_apart() {
        let (solid, pinned) = (Stroke::Solid, Stroke::Faint(0));
        assert_eq!(of(&[(0, solid), (1, solid)]), [Variant::Dashes(0), Variant::Dashes(1)]);
        assert_eq!(of(&[(0, pinned), (0, solid), (1, pinned), (1, solid)]), [Variant::Marker(0), Variant::Marker(1)]);
        assert_eq!(of(&[(0, solid), (1, Stroke::Dashed)]), []);
    }
}
