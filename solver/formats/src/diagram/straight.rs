//! The arrows that can go straight from box to box.

use super::geometry::{Point, Rect, Segment, cross, direction, distance, moved, nearest_end};
use super::links::Link;

/// Between arrows that join the same two boxes.
const APART: f64 = 16.0;

/// For each link, its line if that keeps clear of the other boxes and runs along no other. Short ones come first.
pub fn straight_lines(boxes: &[Rect], links: &[Link]) -> Vec<Option<Segment>> {
    let mut lines: Vec<Option<Segment>> = vec![None; links.len()];
    for (link, from, to) in shortest_first(boxes, links) {
        let joins = |other: &usize| links[*other].ends().is_some_and(|ends| ends == (from, to) || ends == (to, from));
        let twins: Vec<usize> = (0..links.len()).filter(joins).collect();
        let place = twins.iter().filter(|&&other| other < link).count() as f64 - (twins.len() - 1) as f64 / 2.0;
        let offset = place * APART.min(1.5 * APART / (twins.len() - 1).max(1) as f64);
        let mut line = line(boxes[from.min(to)], boxes[from.max(to)], offset);
        if from > to {
            line.reverse();
        }
        let is_blocked =
            (0..boxes.len()).any(|class| class != from && class != to && boxes[class].grown(8.0).is_cut_by(line));
        let is_crowded = lines.iter().flatten().any(|&other| nearest_end(line, other) < 7.0);
        let crossings = lines.iter().flatten().filter(|&&other| cross(line, other)).count();
        lines[link] = (!is_blocked && !is_crowded && crossings < 2).then_some(line);
    }
    lines
}

/// The links between two classes, with their ends.
pub fn shortest_first(boxes: &[Rect], links: &[Link]) -> Vec<(usize, usize, usize)> {
    let ends = links.iter().enumerate().filter_map(|(place, link)| Some((place, link.from?, link.to?)));
    let length = |&(_, from, to): &(usize, usize, usize)| distance(boxes[from].centre(), boxes[to].centre());
    let mut ends: Vec<_> = ends.collect();
    ends.sort_by(|a, b| length(a).total_cmp(&length(b)));
    ends
}

/// Level or upright if the boxes face each other, and `offset` to one side of the middle.
fn line(from: Rect, to: Rect, offset: f64) -> Segment {
    let ((a, b), (width, height)) = ((from.centre(), to.centre()), from.size());
    let middle = ((a.0 + b.0) / 2.0, (a.1 + b.1) / 2.0);
    let ends: [Point; 2] = if (a.1 - b.1).abs() <= height - 2.0 * APART {
        [(a.0, middle.1), (b.0, middle.1)]
    } else if (a.0 - b.0).abs() <= width - 3.0 * APART {
        [(middle.0, a.1), (middle.0, b.1)]
    } else {
        [a, b]
    };
    let along = direction(ends);
    let [start, end] = ends.map(|end| moved(end, (-along.1, along.0), offset));
    [from.exit(start, along), to.exit(end, (-along.0, -along.1))]
}
