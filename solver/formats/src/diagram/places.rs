//! Where the boxes stand: from their cells, or where the user has put them.

use rnought_api::protocol::Diagram;

use super::arrange::Cell;
use super::geometry::{Point, distance};
use super::links::Link;

/// The least room between two columns, and between two rows.
const GAP: Point = (64.0, 64.0);

/// Each gap has room for the labels of the arrows across it, and `extra`.
pub fn spaced(cells: &[Cell], links: &[Link], box_size: Point, extra: Point) -> Vec<Point> {
    let count = cells.iter().map(|cell| cell.0.max(cell.1) as usize + 1).max().unwrap_or(0);
    let (mut columns, mut rows) = (vec![GAP.0; count], vec![GAP.1; count]);
    for (link, (from, to)) in links.iter().filter_map(|link| Some((link, link.ends()?))) {
        let (from, to, (width, height)) = (cells[from], cells[to], link.label.size);
        let (column, row) = (from.0.min(to.0) as usize, from.1.min(to.1) as usize);
        match ((from.0 - to.0).abs(), (from.1 - to.1).abs()) {
            (1, 0) => columns[column] = columns[column].max(width + 24.0),
            (_, 1) => rows[row] = rows[row].max(height + 28.0),
            _ => {}
        }
    }
    let start = |gaps: &[f64], place: i32, more: f64| -> f64 {
        gaps[..place as usize].iter().map(|gap| ((gap + more) / Diagram::STEP).ceil() * Diagram::STEP).sum()
    };
    let centre =
        |cell: &Cell| (start(&columns, cell.0, box_size.0 + extra.0), start(&rows, cell.1, box_size.1 + extra.1));
    cells.iter().map(centre).collect()
}

/// A box with no place goes beside a neighbour, and one that would cover another goes to the nearest free place.
pub fn settled(wanted: &[Option<Point>], links: &[Link], box_size: Point) -> Vec<Point> {
    let mut places: Vec<Option<Point>> = vec![None; wanted.len()];
    let (given, new): (Vec<usize>, Vec<usize>) = (0..wanted.len()).partition(|&class| wanted[class].is_some());
    for class in given.into_iter().chain(new) {
        let ends = links.iter().filter_map(Link::ends).filter(|&(from, to)| from == class || to == class);
        let neighbour = ends.filter_map(|(from, to)| places[from + to - class]).next();
        let origin = Diagram::snapped(wanted[class].or(neighbour).unwrap_or_default());
        let pitch = (box_size.0 + GAP.0 + 16.0, box_size.1 + GAP.1 + 16.0);
        let around =
            (-7..=7).rev().flat_map(|row| (-7..=7).rev().map(move |column| (f64::from(column), f64::from(row))));
        let nearby =
            around.map(|(column, row)| Diagram::snapped((origin.0 + column * pitch.0, origin.1 + row * pitch.1)));
        // A place that the user chose may be as tight as a drag allows. Any other needs room for an arrow.
        let room = |place: Point| {
            if wanted[class].is_some() && place == origin { box_size } else { (pitch.0 - 48.0, pitch.1 - 48.0) }
        };
        let free =
            nearby.filter(|&place| places.iter().flatten().all(|&other| Diagram::are_apart(room(place), place, other)));
        places[class] =
            Some(free.min_by(|&a, &b| distance(a, origin).total_cmp(&distance(b, origin))).unwrap_or(origin));
    }
    places.into_iter().flatten().collect()
}
