//! A chart as a list of shapes, so that a drag need draw again only where two frames differ.

use super::Point;
use super::labels::Rect;
use super::pen::{Font, Paint, Pen};
use super::theme::Rgb;

/// Smoothing reaches so many CSS pixels past an edge.
const BLUR: f64 = 1.5;

#[derive(PartialEq)]
enum Shape {
    Line(Vec<Point>, Paint),
    Dashes(Vec<Point>, Paint, [f64; 4]),
    Fill(Vec<Point>, Paint),
    Disc(Point, f64, Paint),
    Text(String, Point, Font, Rgb),
}

pub struct Picture {
    /// Each with a box that holds it.
    shapes: Vec<(Rect, Shape)>,
    measure: fn(&str, Font) -> f64,
}

impl Picture {
    pub fn new(measure: fn(&str, Font) -> f64) -> Self {
        Self { shapes: Vec::new(), measure }
    }

    /// A box outside which the two look the same. `None` if they are the same.
    pub fn difference(&self, other: &Self) -> Option<Rect> {
        let (ours, theirs) = (&self.shapes, &other.shapes);
        let same_end = ours.iter().rev().zip(theirs.iter().rev()).take_while(|(a, b)| a == b).count();
        let [ours, theirs] = [ours, theirs].map(|shapes| &shapes[..shapes.len() - same_end]);
        let places = (0..ours.len().max(theirs.len())).map(|place| [ours.get(place), theirs.get(place)]);
        places.filter(|[a, b]| a != b).flatten().flatten().map(|(bounds, _)| *bounds).reduce(Rect::union)
    }

    /// Draws the shapes that reach into `area`.
    pub fn replay(&self, area: Rect, pen: &mut impl Pen) {
        for (_, shape) in self.shapes.iter().filter(|(bounds, _)| bounds.overlaps(area)) {
            match shape {
                Shape::Line(points, paint) => pen.line(points, *paint),
                Shape::Dashes(points, paint, pattern) => pen.dashes(points, *paint, *pattern),
                Shape::Fill(points, paint) => pen.fill(points, *paint),
                Shape::Disc(centre, radius, paint) => pen.disc(*centre, *radius, *paint),
                Shape::Text(text, at, font, colour) => pen.text(text, *at, *font, *colour),
            }
        }
    }

    /// The shape lies within `reach` of the box around `points`.
    fn add(&mut self, points: &[Point], reach: f64, shape: Shape) {
        let side = 2.0 * (reach + BLUR);
        let bounds = points.iter().map(|&point| Rect::around(point, (side, side))).reduce(Rect::union);
        self.shapes.extend(bounds.map(|bounds| (bounds, shape)));
    }
}

impl Pen for Picture {
    fn line(&mut self, points: &[Point], paint: Paint) {
        self.add(points, 0.5 * paint.width, Shape::Line(points.into(), paint));
    }

    fn dashes(&mut self, points: &[Point], paint: Paint, pattern: [f64; 4]) {
        self.add(points, 0.5 * paint.width, Shape::Dashes(points.into(), paint, pattern));
    }

    fn fill(&mut self, points: &[Point], paint: Paint) {
        self.add(points, 0.0, Shape::Fill(points.into(), paint));
    }

    fn disc(&mut self, centre: Point, radius: f64, paint: Paint) {
        self.add(&[centre], radius, Shape::Disc(centre, radius, paint));
    }

    fn text(&mut self, text: &str, (x, y): Point, font: Font, colour: Rgb) {
        let (length, half) = (self.measure(text, font), 0.6 * font.size);
        let corners = if font.is_turned {
            [(x - half, y), (x + half, y - length)]
        } else {
            [(x, y - half), (x + length, y + half)]
        };
        self.add(&corners, 0.1 * font.size, Shape::Text(text.into(), (x, y), font, colour));
    }

    fn measure(&self, text: &str, font: Font) -> f64 {
        (self.measure)(text, font)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn dots(places: &[f64]) -> Picture {
        let mut picture = Picture::new(|_, _| 0.0);
        places.iter().for_each(|&x| picture.disc((x, 0.0), 0.5, Paint { colour: (0, 0, 0), opacity: 1.0, width: 0.0 }));
        picture
    }

    #[test]
    fn the_difference_holds_what_moved_came_or_went() {
        let across = |a: &[f64], b: &[f64]| dots(a).difference(&dots(b)).map(|rect| (rect.left, rect.right));
        assert_eq!(across(&[0.0, 50.0, 100.0], &[0.0, 50.0, 100.0]), None);
        assert_eq!(across(&[0.0, 50.0, 100.0], &[0.0, 60.0, 100.0]), Some((48.0, 62.0)));
        assert_eq!(across(&[0.0, 100.0], &[0.0, 60.0, 100.0]), Some((58.0, 62.0)));
        assert_eq!(across(&[0.0, 60.0, 100.0], &[0.0, 100.0]), Some((58.0, 62.0)));
    }
}
