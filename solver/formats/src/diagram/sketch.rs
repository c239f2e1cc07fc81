//! Draws the arrows between boxes that have their places, and finds room for each label and each stub.

use std::f64::consts::FRAC_1_SQRT_2;

use super::geometry::{Point, Rect, are_within, cross, direction, distance, moved, segments};
use super::links::Link;
use super::route::Router;
use super::straight::{shortest_first, straight_lines};

/// The length of an arrow that comes from outside, or goes there.
const STUB: f64 = 26.0;
/// Between a label and its own arrow.
const BESIDE: f64 = 5.0;
/// The cost of one thing on top of another. All matters of taste together cost less.
const CLASH: f64 = 1000.0;
/// The cost of a label that nearly touches something.
const DOUBT: f64 = 14.0;
const MANY_WAYS: usize = 8;

/// One link, as it is drawn.
#[derive(Clone, Default)]
pub struct Stroke {
    pub path: Vec<Point>,
    pub label: Option<Rect>,
}

/// What is wrong with a sketch.
#[derive(Clone, Copy)]
pub struct Faults {
    /// The links that touch something.
    pub clashes: usize,
    /// Those whose label is nearly as close to something else as to its own arrow.
    pub doubts: usize,
    crossings: usize,
    bends: usize,
}

impl Faults {
    /// On the scale of an arrangement's cost.
    pub fn cost(self) -> f64 {
        CLASH * self.clashes as f64 + 1.5 * self.doubts as f64 + 3.0 * self.crossings as f64 + 0.6 * self.bends as f64
    }
}

pub struct Sketch<'d> {
    boxes: &'d [Rect],
    links: &'d [Link],
    strokes: Vec<Stroke>,
}

impl<'d> Sketch<'d> {
    pub fn best(boxes: &'d [Rect], links: &'d [Link]) -> (Vec<Stroke>, Faults) {
        let lines = straight_lines(boxes, links);
        let stroke = |line: &Option<[Point; 2]>| Stroke { path: line.map(Vec::from).unwrap_or_default(), label: None };
        let mut winding = shortest_first(boxes, links);
        winding.retain(|&(link, ..)| lines[link].is_none());
        let draw = |labels_first: bool| {
            let mut sketch = Self { boxes, links, strokes: lines.iter().map(stroke).collect() };
            sketch.route(&winding, labels_first);
            (0..3).for_each(|_| sketch.label_all());
            let faults = sketch.faults();
            (sketch.strokes, faults)
        };
        // The ways are neatest if the labels give way to them, but many ways leave the labels no room.
        let first = draw(winding.len() >= MANY_WAYS);
        let second = ((1..MANY_WAYS).contains(&winding.len()) && first.1.clashes > 0).then(|| draw(true));
        second.filter(|second| second.1.cost() < first.1.cost()).unwrap_or(first)
    }

    fn route(&mut self, winding: &[(usize, usize, usize)], labels_first: bool) {
        if winding.is_empty() {
            return;
        } else if labels_first {
            (0..2).for_each(|_| self.label_all());
        }
        let mut router = Router::new(self.boxes);
        let avoid = |router: &mut Router, stroke: &Stroke| {
            segments(&stroke.path).for_each(|line| router.avoid_line(line));
            stroke.label.inspect(|&label| router.avoid_label(label));
        };
        for (link, stroke) in self.links.iter().zip(&self.strokes) {
            avoid(&mut router, stroke);
            // Nothing may cross a stub.
            segments(&stroke.path)
                .filter(|_| link.ends().is_none())
                .for_each(|stub| router.avoid_label(Rect::between(stub)));
        }
        for &(link, from, to) in winding {
            let (from, to) = (self.boxes[from], self.boxes[to]);
            self.strokes[link].path = router.route(from, to).unwrap_or_else(|| {
                let along = direction([from.centre(), to.centre()]);
                vec![from.exit(from.centre(), along), to.exit(to.centre(), (-along.0, -along.1))]
            });
            if labels_first {
                self.label(link);
            }
            avoid(&mut router, &self.strokes[link]);
        }
    }

    /// Stubs come last, since they have the most freedom.
    fn label_all(&mut self) {
        let (joining, stubs): (Vec<usize>, Vec<usize>) =
            (0..self.links.len()).partition(|&link| self.links[link].ends().is_some());
        joining.into_iter().chain(stubs).for_each(|link| self.label(link));
    }

    /// Takes the best choice for one link, given all the others.
    fn label(&mut self, link: usize) {
        let mut choices = if self.links[link].ends().is_some() { self.spots(link) } else { self.stubs(link) };
        choices.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut least = f64::INFINITY;
        for (taste, stroke) in choices {
            if taste >= least {
                break;
            }
            let cost = taste + self.crowding(link, &stroke);
            if cost < least {
                (least, self.strokes[link]) = (cost, stroke);
            }
        }
    }

    /// The places beside an arrow, each with its cost. The best is above or to the right of the middle.
    fn spots(&self, link: usize) -> Vec<(f64, Stroke)> {
        let (path, size) = (&self.strokes[link].path, self.links[link].label.size);
        let longest = segments(path).map(|[from, to]| distance(from, to)).fold(1.0, f64::max);
        let mut spots = Vec::new();
        for [from, to] in segments(path) {
            let (along, length) = (direction([from, to]), distance(from, to));
            let count = (length / 16.0).clamp(3.0, 12.0) as i32;
            for share in (1 - count..count).map(|step| 0.5 + 0.45 * f64::from(step) / f64::from(count)) {
                for out in [(along.1, -along.0), (-along.1, along.0)] {
                    let reach = Rect::around(from, size).reach(out) + BESIDE;
                    let label = Rect::around(moved(moved(from, along, share * length), out, reach), size);
                    let is_second_best = if out.1.abs() > 0.1 { out.1 > 0.0 } else { out.0 < 0.0 };
                    let taste = 12.0 * (share - 0.5).abs() + 4.0 * (1.0 - length / longest) + f64::from(is_second_best);
                    spots.push((taste, Stroke { path: path.clone(), label: Some(label) }));
                }
            }
        }
        spots
    }

    /// The same for a stub, whose label is at its free end. People arrive from the left, and leave downwards.
    fn stubs(&self, link: usize) -> Vec<(f64, Stroke)> {
        let Link { from, to, label, .. } = &self.links[link];
        let (own, slant) = (self.boxes[from.or(*to).unwrap_or(0)], FRAC_1_SQRT_2);
        let ways = [
            ((0.0, 1.0), [0.0, 3.0]),
            ((0.0, -1.0), [1.5, 1.5]),
            ((1.0, 0.0), [3.0, 5.0]),
            ((-1.0, 0.0), [4.0, 0.0]),
            ((slant, slant), [6.0, 8.0]),
            ((-slant, slant), [6.5, 7.0]),
            ((slant, -slant), [7.0, 7.5]),
            ((-slant, -slant), [7.5, 6.0]),
        ];
        let mut stubs = Vec::new();
        for (out, tastes) in ways {
            let (is_square, sideways, (width, height)) = (out.0 * out.1 == 0.0, (-out.1, out.0), own.size());
            let most = if is_square { (own.reach(sideways) / 8.0) as i32 - 1 } else { 0 };
            for (offset, length) in (-most..=most).flat_map(|offset| [(offset, STUB), (offset, 2.0 * STUB)]) {
                let root = match is_square {
                    true => moved(own.exit(own.centre(), out), sideways, 8.0 * f64::from(offset)),
                    // On the rounded corner.
                    false => moved(own.centre(), ((width - 3.0).copysign(out.0), (height - 3.0).copysign(out.1)), 0.5),
                };
                let tip = moved(root, out, length);
                let (beyond, reach) =
                    if is_square { (out, 0.0) } else { ((0.0, out.1.signum()), 0.3 * label.size.0 * out.0) };
                let centre =
                    moved((tip.0 + reach, tip.1), beyond, Rect::around(tip, label.size).reach(beyond) + BESIDE);
                let aside = if offset == 0 { 0.0 } else { 4.0 + 0.2 * f64::from(offset.abs()) };
                let taste = tastes[usize::from(from.is_none())] + aside + (length - STUB) / 3.0;
                let path = if from.is_some() { vec![root, tip] } else { vec![tip, root] };
                stubs.push((taste, Stroke { path, label: Some(Rect::around(centre, label.size)) }));
            }
        }
        stubs
    }

    /// What it costs to draw a link so. A label near another arrow could be taken for that one's.
    fn crowding(&self, link: usize, stroke: &Stroke) -> f64 {
        let Some(label) = stroke.label else { return 0.0 };
        let Link { from, to, .. } = self.links[link];
        let stub = segments(&stroke.path).next().filter(|_| from.is_none() || to.is_none());
        let graded = |touches: &dyn Fn(Rect) -> bool| match () {
            _ if !touches(label.grown(16.0)) => 0.0,
            _ if touches(label.grown(3.0)) => CLASH,
            _ if touches(label.grown(9.0)) => DOUBT,
            _ => 3.0,
        };
        let clash = |is_so: bool| if is_so { CLASH } else { 0.0 };
        let mut cost = 0.0;
        for (class, own) in self.boxes.iter().enumerate() {
            let is_end = from == Some(class) || to == Some(class);
            cost += if is_end { clash(own.grown(3.0).overlaps(label)) } else { graded(&|room| room.overlaps(*own)) };
            cost += clash(!is_end && stub.is_some_and(|stub| own.grown(8.0).is_cut_by(stub)));
        }
        cost += clash(segments(&stroke.path).any(|line| label.grown(2.0).is_cut_by(line)));
        for other in self.strokes.iter().enumerate().filter(|(other, _)| *other != link).map(|(_, other)| other) {
            for line in segments(&other.path) {
                cost += graded(&|room| room.is_cut_by(line));
                if let Some(stub) = stub.filter(|&stub| are_within(stub, line, 15.0)) {
                    cost += 5.0 + clash(are_within(stub, line, 7.0));
                }
            }
            if let Some(theirs) = other.label {
                cost += graded(&|room| room.overlaps(theirs));
                // Two labels on one line would read as one product.
                let in_line = Rect { left: label.left - 16.0, right: label.right + 16.0, ..label };
                cost += if in_line.overlaps(theirs) { DOUBT / 2.0 } else { 0.0 };
                cost += stub.map_or(0.0, |stub| {
                    clash(theirs.grown(3.0).is_cut_by(stub)) + 8.0 * f64::from(theirs.grown(10.0).is_cut_by(stub))
                });
            }
        }
        cost
    }

    fn faults(&self) -> Faults {
        let mut faults = Faults { clashes: 0, doubts: 0, crossings: 0, bends: 0 };
        for (link, stroke) in self.strokes.iter().enumerate() {
            let crowding = self.crowding(link, stroke);
            let cuts_box =
                segments(&stroke.path).any(|line| self.boxes.iter().any(|own| own.grown(-3.0).is_cut_by(line)));
            faults.clashes += usize::from(crowding >= CLASH || cuts_box);
            faults.doubts += usize::from(crowding >= DOUBT);
            faults.bends += stroke.path.len().saturating_sub(2);
            for other in self.strokes[..link].iter().flat_map(|other| segments(&other.path)) {
                faults.crossings += segments(&stroke.path).filter(|&line| cross(line, other)).count();
            }
        }
        faults
    }
}
