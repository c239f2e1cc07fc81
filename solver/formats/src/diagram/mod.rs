//! Lays out the flow diagram, and writes it as SVG and TikZ.
//!
//! The boxes get places first, from a grid or from the user. The rest follows from those places alone, so a diagram
//! does not change when its boxes are pinned where they stand.

mod arrange;
mod boxes;
mod geometry;
mod layout;
mod links;
mod places;
mod print;
mod route;
mod sketch;
mod straight;
mod svg;
mod tikz;
mod typeset;
mod widths;

use rnought_api::name::same;
use rnought_api::protocol::{Arrow, Diagram, DrawDiagram, Label};
use rnought_model::Compiled;
use rnought_model::folded::Folded;

use geometry::{Point, Rect, direction, moved, segments};
use links::{Flows, Link};
pub use print::print_diagram;
use sketch::Stroke;

const MOST_CLASSES: usize = 40;
const MOST_ARROWS: usize = 120;
const MARGIN: f64 = 8.0;
/// Of an arrow's head: its length, and half its width.
const HEAD: Point = (10.0, 4.2);

/// `None` if the model is too large to draw.
pub fn diagram(model: &Compiled, DrawDiagram { places, is_narrow }: &DrawDiagram) -> Option<Diagram> {
    let folded = Some(Folded::new(model)).filter(|folded| (1..=MOST_CLASSES).contains(&folded.classes.len()))?;
    let flows = Flows { model, folded: &folded };
    let (links, mut notes) = flows.links(flows.gathered(MOST_ARROWS)?);
    let (mut boxes, box_size) = boxes::boxes(&folded.classes);
    let place_of = |name: &str| places.iter().find(|(own, _)| same(own, name)).map(|(_, place)| *place);
    let wanted: Vec<Option<Point>> = boxes.iter().map(|class| place_of(&class.name)).collect();
    let (rects, strokes) = layout::lay_out(&wanted, &links, box_size, *is_narrow);
    boxes.iter_mut().zip(&rects).for_each(|(class, rect)| class.centre = rect.centre());

    let drawn = strokes.iter().flat_map(|stroke| segments(&stroke.path).map(Rect::between).chain(stroke.label));
    let mut frame = drawn.chain(rects).reduce(Rect::union)?;
    frame.bottom += if notes.is_empty() { 0.0 } else { 12.0 };
    for note in &mut notes {
        note.centre = (frame.left + note.size.0 / 2.0, frame.bottom + 5.0 + note.size.1 / 2.0);
        frame = frame.union(Rect::around(note.centre, note.size));
    }
    let frame = frame.grown(MARGIN);
    let arrows = links.into_iter().zip(strokes).map(arrow).collect();
    let has_events = folded.strands.iter().any(|strand| flows.is_event(strand));
    Some(Diagram { corner: (frame.left, frame.top), size: frame.size(), box_size, boxes, arrows, notes, has_events })
}

fn arrow((link, Stroke { mut path, label }): (Link, Stroke)) -> Arrow {
    let last = segments(&path).last().unwrap_or_default();
    let (tip, along) = (last[1], direction(last));
    let neck = moved(tip, along, -HEAD.0);
    let head = [tip, moved(neck, (-along.1, along.0), HEAD.1), moved(neck, (along.1, -along.0), HEAD.1)];
    path.pop();
    path.push(moved(neck, along, 1.0));
    let label = Label { centre: label.map_or(tip, Rect::centre), ..link.label };
    Arrow { path, head, flows: link.flows, new_infection: link.new_infection, label }
}
