//! Tries arrangements and gaps, and keeps the tidiest drawing.

use super::arrange::arrange;
use super::geometry::{Point, Rect};
use super::links::Link;
use super::places::{settled, spaced};
use super::sketch::{Sketch, Stroke};

/// What is added to the gaps between columns and between rows, in turn, until nothing clashes.
const WIDENINGS: [Point; 10] = [
    (0.0, 0.0),
    (0.0, 16.0),
    (24.0, 16.0),
    (24.0, 40.0),
    (48.0, 56.0),
    (80.0, 72.0),
    (112.0, 96.0),
    (144.0, 128.0),
    (192.0, 160.0),
    (256.0, 208.0),
];
/// The cost of each, on the scale of an arrangement's.
const WIDER: f64 = 0.6;
/// So many of them are tried for the sake of labels that are only close.
const FOR_DOUBTS: usize = 3;
/// How many links may be drawn in all, over the arrangements that are tried.
const EFFORT: usize = 120;

/// The boxes, and a stroke for each link.
pub fn lay_out(wanted: &[Option<Point>], links: &[Link], box_size: Point, is_narrow: bool) -> (Vec<Rect>, Vec<Stroke>) {
    let draw = |centres: Vec<Point>| {
        let boxes: Vec<Rect> = centres.into_iter().map(|centre| Rect::around(centre, box_size)).collect();
        let (strokes, faults) = Sketch::best(&boxes, links);
        ((boxes, strokes), faults)
    };
    if wanted.iter().any(Option::is_some) {
        return draw(settled(wanted, links, box_size)).0;
    }
    let (mut best, mut least) = (Default::default(), f64::INFINITY);
    let tries = (EFFORT / links.len().max(1)).clamp(1, 5);
    for (own_cost, mut cells) in arrange(wanted.len(), links, box_size.0).into_iter().take(tries) {
        if is_narrow && cells.iter().map(|cell| cell.0).max() > cells.iter().map(|cell| cell.1).max() {
            cells.iter_mut().for_each(|cell| *cell = (cell.1, cell.0));
        }
        let mut widening = 0;
        while own_cost + WIDER * (widening as f64) < least {
            let (drawing, faults) = draw(spaced(&cells, links, box_size, WIDENINGS[widening]));
            let cost = own_cost + WIDER * widening as f64 + faults.cost();
            if cost < least {
                (best, least) = (drawing, cost);
            }
            let needs_room = faults.clashes > 0 || (faults.doubts > 0 && widening < FOR_DOUBTS);
            if !needs_room || widening + 1 == WIDENINGS.len() {
                break;
            }
            // Many clashes need much more.
            widening = (widening + 1 + faults.clashes / 5).min(WIDENINGS.len() - 1);
        }
    }
    best
}
