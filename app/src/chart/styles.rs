//! How a line is stroked. In a file, lines that would differ by colour alone get dashes or markers of their own.

use std::f64::consts::TAU;

use super::brush::Brush;
use super::{Ink, Line, Point, Stroke};

/// Dash, gap, dash and gap, in sizes of type.
pub const DASHES: [[f64; 4]; 7] = [
    [0.5, 0.32, 0.5, 0.32],
    [0.13, 0.22, 0.13, 0.22],
    [0.8, 0.25, 0.13, 0.25],
    [1.3, 0.35, 1.3, 0.35],
    [0.13, 0.2, 0.13, 0.7],
    [1.3, 0.25, 0.4, 0.25],
    [0.4, 0.2, 0.4, 0.9],
];
/// Each marker's number of corners, the turn to the first of them, and its radius in sizes of type.
const MARKERS: [(usize, f64, f64); 6] =
    [(20, 0.0, 0.31), (4, 0.125, 0.39), (3, 0.75, 0.44), (4, 0.0, 0.41), (3, 0.25, 0.44), (3, 0.0, 0.44)];

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Variant {
    Dashes(usize),
    Marker(usize),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Style {
    pub ink: Ink,
    pub stroke: Stroke,
    pub variant: Option<Variant>,
}

impl Stroke {
    pub fn is_dotted(self) -> bool {
        matches!(self, Self::Dots | Self::Rings)
    }
}

impl Style {
    pub fn of(line: &Line, variants: &[(Ink, Variant)]) -> Self {
        let variant = variants.iter().find(|own| own.0 == line.ink).map(|own| own.1);
        Self { ink: line.ink, stroke: line.stroke, variant }
    }

    pub fn line(self, brush: &mut Brush, pixels: &[Point]) {
        // Past the last distinct colour, lines differ by their dashes too.
        let repeats_colour = matches!(self.ink, Ink::Series(index) if index / Ink::SERIES_COLOURS % 2 == 1);
        let width = if brush.look.standalone { 1.7 } else { 2.25 };
        let (opacity, width, dashes) = match (self.stroke, self.variant) {
            (Stroke::Faint(run), _) => (0.65, 0.62 * width, Some(run)),
            (Stroke::Thin, _) => (0.6, 0.44 * width, None),
            (Stroke::Dashed, _) => (1.0, width, Some(0)),
            (_, Some(Variant::Dashes(place))) => (1.0, width, place.checked_sub(1)),
            (_, None) if repeats_colour => (1.0, width, Some(0)),
            _ => (1.0, width, None),
        };
        let paint = brush.paint(self.ink, opacity, width);
        match dashes {
            Some(kind) => brush.pen.dashes(pixels, paint, DASHES[kind % DASHES.len()].map(|ems| ems * brush.look.em)),
            None => brush.pen.line(pixels, paint),
        }
    }

    /// The dots of a line that has only those, or else its markers.
    pub fn points(self, brush: &mut Brush, centres: &[Point]) {
        let discs: &[_] = match (self.stroke, self.variant) {
            (Stroke::Rings, _) => &[(0.48, self.ink), (0.35, Ink::Paper)],
            (_, Some(Variant::Marker(place))) => return centres.iter().for_each(|&at| self.marker(brush, at, place)),
            (Stroke::Dots, _) => &[(0.27, self.ink)],
            _ => &[],
        };
        for &(radius, ink) in discs {
            centres.iter().for_each(|&at| brush.pen.disc(at, radius * brush.look.em, brush.paint(ink, 1.0, 0.0)));
        }
    }

    /// The first on lines are hollow, so that they do not pass for data.
    fn marker(self, brush: &mut Brush, (x, y): Point, place: usize) {
        let (corners, first, radius) = MARKERS[place % MARKERS.len()];
        let radius = radius * brush.look.em * if matches!(self.stroke, Stroke::Faint(_)) { 0.75 } else { 1.0 };
        let corner = |index: usize| {
            let (up, across) = (TAU * (first + index as f64 / corners as f64)).sin_cos();
            (x + radius * across, y + radius * up)
        };
        let outline: Vec<Point> = (0..corners + 2).map(corner).collect();
        let is_filled = (place / MARKERS.len() % 2 == 1) != (self.stroke == Stroke::Dots);
        brush.pen.fill(&outline, brush.paint(if is_filled { self.ink } else { Ink::Paper }, 1.0, 0.0));
        brush.pen.line(&outline, brush.paint(self.ink, 1.0, 1.0));
    }

    /// Where its markers go along a line from left to right. Those of different lines take turns.
    pub fn marker_places(self, pixels: &[Point], left: f64, gap: f64) -> Vec<Point> {
        let Some(Variant::Marker(place)) = self.variant else { return Vec::new() };
        let origin = left + gap * (0.25 + 0.382 * place as f64).fract();
        let along = |&[a, b]: &[Point; 2]| {
            let [first, last] = [a.0, b.0].map(|x| ((x - origin) / gap).ceil() as i32);
            let across = (first..last).map(move |count| origin + f64::from(count) * gap);
            across.map(move |x| (x, a.1 + (b.1 - a.1) * (x - a.0) / (b.0 - a.0)))
        };
        pixels.array_windows().flat_map(along).collect()
    }
}
